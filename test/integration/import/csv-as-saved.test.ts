import { gzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RowSplitter } from '../../../src/bulk/csv/row-splitter.js';
import { DEFAULT_LIMITS } from '../../../src/core/limits.js';
import { contentsOf, textStream } from '../../support/graph-contents.js';
import { csvImporter } from '../../support/imported.js';
import { refused } from '../../support/refusals.js';
import { sharedGraph } from '../../support/shared-graph.js';

const emptyGraph = sharedGraph();
const read = csvImporter(emptyGraph);

const CLEAN = '~id,~label,name,size:double\n1,town,Zürich €,1.5\n2,town,007,20.25\n';
const NODES = [':town: {"name": "Zürich €", "size": 1.5}', ':town: {"name": "007", "size": 20.25}'];
const utf16 = (text: string) => Buffer.from(text, 'utf16le');

test.each<[string, string | Buffer, string?]>([
  ['a byte-order mark', `\ufeff${CLEAN}`],
  ['UTF-16', utf16(`\ufeff${CLEAN}`)],
  ['big-endian UTF-16 with no mark', utf16(CLEAN).swap16()],
  ['Windows-1252', Buffer.from(CLEAN.replace('€', '\x80'), 'latin1'), 'Windows-1252'],
  ['gzip', gzipSync(utf16(`\ufeff${CLEAN}`))],
  ['CRLF', CLEAN.replaceAll('\n', '\r\n')],
  ['CR', CLEAN.replaceAll('\n', '\r')],
  ['tabs', CLEAN.replaceAll(',', '\t')],
  ['pipes', CLEAN.replaceAll(',', '|')],
  ['semicolons and decimal commas', CLEAN.replaceAll(',', ';').replaceAll('.', ',')],
  ["Excel's sep= line", `sep=;\n${CLEAN.replaceAll(',', ';')}`],
  ['spaces around fields', CLEAN.replaceAll(',', ' , ')],
  ['quotes on every field', CLEAN.replace(/[^,\n]+/g, '"$&"')],
  ['empty rows', `\n${CLEAN.replaceAll('\n', '\n\n,,,\n')}`],
  ['empty columns at the end', CLEAN.replaceAll('\n', ',,\n')],
  ['a title', `Towns, by size\n\n${CLEAN}`, 'line 3: The table starts here'],
  ['capitals', CLEAN.replace('~id,~label', '~ID,~Label').replace(':double', ' : DOUBLE')],
])('a file with %s reads like a clean one', async (_, text, warning) => {
  expect(await read(text)).toEqual({
    nodes: NODES,
    relationships: [],
    warnings: warning === undefined ? [] : [expect.stringContaining(warning)],
  });
});

test('a stream may be cut anywhere, also inside a character', async () => {
  const graph = await emptyGraph();
  await graph.import(textStream(`${'\r\n'.repeat(200)}${CLEAN}`, 1));
  expect((await contentsOf(graph)).nodes).toEqual(NODES);
});

test.each([
  [':ID,a:date\n1,01/02/2024', '--date-order', { dateOrder: 'dmy' }, '2024-02-01'],
  [':ID,a:float\n1,"1,234"', '--decimal', { decimal: 'comma' }, '1.234'],
  [':ID,a:int\n1,1.234', '--decimal', { decimal: 'comma' }, '1234'],
  [
    Buffer.from(':ID,a\n1,\xcc\xee\xf1\xea', 'latin1'),
    '--encoding',
    { encoding: 'cp1251' },
    'Моск',
  ],
] as const)('%j is ambiguous until %s is set', async (text, flag, options, value) => {
  const error = await refused(read(text, { skipBadRows: true }), 'AMBIGUOUS_INPUT', flag);
  expect(error).toMatchObject({ line: 2 });
  expect((await read(text, options)).nodes).toEqual([expect.stringContaining(value)]);
});

test('a column cannot change its decimal sign, or its order of day and month', async () => {
  await refused(read(':ID;a:float\n1;1,5\n2;1.5'), 'AMBIGUOUS_INPUT', 'line 3');
  await refused(read(':ID,a:date\n1,13/01/2024\n2,01/13/2024'), 'AMBIGUOUS_INPUT', 'line 3');
});

test('1.234 is a decimal, with a warning unless commas separate the fields', async () => {
  const nodes = [': {"a": 1.234}'];
  expect(await read(':ID,a:float\n1,1.234')).toMatchObject({ nodes, warnings: [] });
  const warnings = [expect.stringContaining('--decimal comma')];
  expect(await read(':ID;a:float\n1;1.234')).toMatchObject({ nodes, warnings });
});

test('two delimiters that fit equally well are not chosen between', async () => {
  const nodes = 'a,b;c\n1,2;3';
  await refused(read([{ nodes }]), 'AMBIGUOUS_INPUT', '--delimiter');
  expect((await read([{ nodes, delimiter: ';' }])).nodes).toEqual([': {"c": "3", "a,b": "1,2"}']);
});

test('rows are cut as csv-parse cuts them, wherever the chunks end', () => {
  const field = fc.string({ unit: fc.constantFrom(...'a ,"\r\n'), maxLength: 4 });
  const tables = fc.array(fc.array(field, { maxLength: 3 }), { maxLength: 4 });
  const endings = fc.constantFrom('\n', '\r\n', '\r');
  const quoted = (it: string) => (/[",\r\n]/.test(it) ? `"${it.replaceAll('"', '""')}"` : it);
  const dialect = { delimiter: ',', quote: '"', trim: false, skipLines: 0 };
  const property = fc.property(tables, endings, fc.nat(40), (rows, ending, cut) => {
    const text = rows.map((row) => ['x', ...row].map(quoted).join()).join(ending);
    const splitter = new RowSplitter('a.csv', dialect, DEFAULT_LIMITS);
    const found = splitter.split(text.slice(cut), true, splitter.split(text.slice(0, cut), false));
    expect(found.map(({ fields }) => fields.map((it) => it ?? ''))).toEqual(
      parse(text, { relax_column_count: true }),
    );
  });
  fc.assert(property, { seed: 5, numRuns: 500 });
});
