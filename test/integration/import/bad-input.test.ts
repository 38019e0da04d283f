import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import { Node, NodeEntity, Property, type SkippedRow } from 'kithgraph';
import { expect, test } from 'vitest';
import { folderWith } from '../../support/command.js';
import { contentsOf, textStream } from '../../support/graph-contents.js';
import { openGraph } from '../../support/graphs.js';
import { csvImporter } from '../../support/imported.js';
import { refused } from '../../support/refusals.js';
import { sharedGraph } from '../../support/shared-graph.js';

@Node()
class Town extends NodeEntity {
  @Property('string', { unique: true }) name!: string;
}

const emptyGraph = sharedGraph([Town]);
const read = csvImporter(emptyGraph);

/** The next row is on line 4. */
const NODES = ':ID,:LABEL,name,size:int\n1,Town,"Two\nlines",5\n';
const EDGES = '~id,~from,~to,~label\ne5,1,1,X\ne9,1,1,X\n';

test.each([
  [0, '2,Town,B', 'size:int', 'The row has 3 fields, but the header has 4'],
  [0, '2,Town,B,1,2', '5', 'The row has 5 fields'],
  [0, '2,Town,B,1.5', 'size:int', '"1.5" is not an integer'],
  [0, '2,Town,B,1.23E+15', 'size:int', 'lost its last digits'],
  [0, '2,Town,"B"x,1', 'name', 'Text follows the closing quote'],
  [0, '2,Town,B\0,1', 'name', 'U+0000'],
  [0, ',Town,B,1', ':ID', 'The field is empty'],
  [0, '1,Town,B,1', ':ID', 'An earlier node has the id "1"'],
  [0, '2,Town,"Two\nlines",1', 'name', 'it would be a duplicate'],
  [1, 'e7,1,2,X', '~to', 'No node of this import has the id "2"'],
  [1, 'e5,1,1,X', '~id', 'An earlier relationship has the id "e5"'],
])('in table %i, %j stops the import or is skipped', async (at, text, column, cause) => {
  const tables = [NODES, EDGES].map((table, index) => (index === at ? table + text : table));
  const place = { file: `${at + 1}.csv`, line: 4, column };
  const graph = await emptyGraph();
  const intoGraph = csvImporter(() => Promise.resolve(graph));
  expect(await refused(intoGraph(tables), 'BAD_ROW', cause)).toMatchObject(place);
  expect(await graph.nodes.count()).toBe(0);

  const skipped: SkippedRow[] = [];
  const rest = await intoGraph(tables, { skipBadRows: true, onBadRow: (it) => skipped.push(it) });
  expect(skipped).toEqual([{ ...place, text, reason: expect.stringContaining(cause) }]);
  expect([rest.nodes.length, rest.relationships.length]).toEqual([1, 2]);
});

test('a header that only resembles a declared key is warned of, and can be renamed', async () => {
  const text = ':ID,NAME:int\n1,5';
  expect((await read(text)).warnings).toEqual([expect.stringContaining('declare "name"')]);
  const renamed = await read(text, { columns: ['name'] });
  expect(renamed).toMatchObject({ nodes: [': {"name": 5}'], warnings: [] });
});

test('ids of relationships may come in any order and form, but only once', async () => {
  const ids = ['5', '6', '9', '7', '07', 'x', '4', 'e6'];
  const rows = [...ids, ...ids].map((id) => `${id},1,1,X`).join('\n');
  const lines: number[] = [];
  const options = { skipBadRows: true, onBadRow: ({ line }: SkippedRow) => lines.push(line) };
  await read([NODES, `~id,~from,~to,~label\n${rows}`], options);
  expect(lines).toEqual([10, 11, 12, 13, 14, 15, 16, 17]);
});

test('skipped rows are written out as text, with the relationships of skipped nodes', async () => {
  const graph = await emptyGraph();
  const folder = folderWith({ 'n.csv': `${NODES}=2,Town,B,x`, 'e.csv': `${EDGES}e1,1,=2,X` });
  const [nodes, edges, badRowsFile] = ['n.csv', 'e.csv', 'bad.csv'].map((it) => join(folder, it));
  const result = await graph.import([nodes!, edges!], { skipBadRows: true, badRowsFile });
  expect(result).toEqual({ nodes: 1, relationships: 2, skipped: 2, warnings: [] });
  expect(parse(readFileSync(badRowsFile!))).toEqual([
    ['file', 'line', 'column', 'reason', 'text'],
    [nodes, '4', 'size:int', 'The value "x" is not an integer.', "'=2,Town,B,x"],
    [edges, '4', '~to', 'No node of this import has the id "=2".', 'e1,1,=2,X'],
  ]);
});

test('bad rows leave no file after a clean or failed import, and replace no input', async () => {
  const folder = folderWith({ 'in.csv': NODES });
  const to = (name: string) => ({ skipBadRows: true, badRowsFile: join(folder, name) });
  await read(NODES, to('bad.csv'));
  await refused(read([`${NODES}2`, 'a,b'], to('bad.csv')), 'BAD_FILE');
  const graph = await emptyGraph();
  await refused(graph.import(join(folder, 'in.csv'), to('in.csv')), 'INVALID_ARGUMENT', 'replace');
  await refused(graph.import(join(folder, 'in.csv'), to('no/bad.csv')), 'WRITE_FAILED');
  expect(readdirSync(folder)).toEqual(['in.csv']);
  expect((await contentsOf(graph)).nodes).toEqual([]);
});

test.each([
  [`${NODES}2,Town,"B,1\n3,Town,C,1`, 'line 4, column "3": The quote that opens this field'],
  [gzipSync(NODES).subarray(0, -9), 'cut short'],
  [Buffer.from('PK\x03\x04'), 'Excel workbook'],
  [Buffer.concat([Buffer.from(`${NODES}2,é,B,1\n`), Buffer.of(0xe9, 10)]), 'line 5'],
])('a damaged file is refused, even when bad rows are skipped (%#)', async (text, cause) => {
  await refused(read(text, { skipBadRows: true }), 'BAD_FILE', cause);
});

test.each([
  ['1,', 'x', 'longer than'],
  ['1,"', 'x\n', 'may never be closed'],
  ['1', ',', 'more than 10000 fields'],
])('an endless row %s%j is refused', async (start, piece, cause) => {
  const graph = await openGraph([], { limits: { valueBytes: 100_000 } });
  async function* endless() {
    for (yield `:ID,a\n${start}`; ;) yield piece.repeat(4096);
  }
  await refused(graph.import(endless(), { skipBadRows: true }), 'LIMIT_EXCEEDED', cause);
});

test('JSON in a cell is held to the limit of nesting', async () => {
  await refused(read(`:ID,a:json\n1,${'['.repeat(100_000)}`), 'LIMIT_EXCEEDED', 'limits.nesting');
});

test.each([
  [[], {}, 'at least one file'],
  [5, {}, 'a path, a file: URL or a stream'],
  [{ nodes: 'a', file: 'a' }, {}, 'exactly one'],
  [{ nodes: 'a', label: 'A' }, {}, 'no option "label"'],
  [{ nodes: 'a', type: 'A' }, {}, 'takes none of'],
  [{ file: 'a', from: 'Actor=1' }, {}, 'Label.key=COLUMN'],
  ['a', { delimiter: ';;' }, 'one character'],
  ['a', { encoding: 'klingon' }, 'The encoding'],
  ['a', { timeZone: 'Mars' }, 'The time zone'],
  ['a', { badRowsFile: 'b' }, 'need skipBadRows'],
])('the arguments %j, %j are refused', async (files, options, cause) => {
  await refused((await emptyGraph()).import(files as never, options), 'INVALID_ARGUMENT', cause);
});

test('a missing file is refused before any is read', async () => {
  const graph = await emptyGraph();
  const files = [textStream(NODES), join(folderWith(), 'none.csv')];
  await refused(graph.import(files), 'BAD_FILE', 'none.csv: There is no such file');
  expect(graph.log).toEqual([]);
});
