import * as fs from 'node:fs';
import { join } from 'node:path';
import { PassThrough, Writable } from 'node:stream';
import { gunzipSync } from 'node:zlib';
import { float, type ExportProgress } from 'kithgraph';
import { expect, test } from 'vitest';
import { folderWith } from '../../support/command.js';
import { contentsOf, exported, storeChain } from '../../support/graph-contents.js';
import { refused } from '../../support/refusals.js';
import { sharedGraph } from '../../support/shared-graph.js';

const emptyGraph = sharedGraph();

async function chainOf(length: number) {
  const graph = await emptyGraph();
  await storeChain(graph, length);
  graph.log.length = 0;
  return graph;
}

test('JSON Lines has a line for each node, then for each relationship', async () => {
  const graph = await emptyGraph();
  const ann = await graph.nodes.create(['Person'], { big: 5n, size: float(2) });
  await graph.relationships.create(ann, 'LIKES', ann);
  expect((await exported(graph)).split('\n')).toEqual([
    '{"type":"node","id":"1","labels":["Person"],' +
      '"properties":{"big": {"$bigint": "5"}, "size": 2.0}}',
    '{"type":"relationship","id":"1","label":"LIKES",' +
      '"start":{"id":"1"},"end":{"id":"1"},"properties":{}}',
    '',
  ]);
});

test('GraphML has plain types and labels for other tools', async () => {
  const graph = await emptyGraph();
  const ann = await graph.nodes.create(['A', 'B'], { age: 3, tags: ['x'] });
  await graph.relationships.create(ann, 'LIKES', ann, { much: 0.5 });
  const file = await exported(graph, { format: 'graphml' });
  expect(file).toContain('<key id="v0" for="node" attr.name="age" attr.type="long"');
  expect(file).toContain('attr.name="tags" attr.type="string" attr.list="string"');
  expect(file).toContain('<node id="n1" labels=":A:B"><data key="labelV">A::B</data>');
  expect(file).toContain('label="LIKES"><data key="labelE">LIKES</data><data key="e0">0.5</data>');
});

test.each([
  ['a.jsonl', '{"type"'],
  ['a.GraphML.gz', '<?xml'],
])('the name %s tells the format and the compression', async (name, start) => {
  const path = join(folderWith(), name);
  expect(await (await chainOf(3)).export(path)).toEqual({ nodes: 3, relationships: 2 });
  const bytes = fs.readFileSync(path);
  expect(String(name.endsWith('.gz') ? gunzipSync(bytes) : bytes).startsWith(start)).toBe(true);
});

test('a folder gets a CSV file for each table, which import reads back', async () => {
  const graph = await chainOf(3);
  const before = await contentsOf(graph);
  const folder = join(folderWith(), 'tables/');
  await graph.export(folder);
  expect(fs.readdirSync(folder)).toEqual(['nodes.csv', 'relationships.csv']);
  await emptyGraph();
  await graph.import(fs.readdirSync(folder).map((name) => join(folder, name)));
  expect(await contentsOf(graph)).toEqual(before);
});

test('a file that is replaced keeps its permissions, and a link to it stays a link', async () => {
  const folder = folderWith({ 'real.jsonl': 'old' });
  const [real, link] = [join(folder, 'real.jsonl'), join(folder, 'link.jsonl')];
  fs.chmodSync(real, 0o600);
  fs.symlinkSync(real, link);
  await (await chainOf(1)).export(link);
  expect(fs.lstatSync(link).isSymbolicLink()).toBe(true);
  expect(fs.statSync(real).mode & 0o777).toBe(0o600);
  expect(fs.readFileSync(real, 'utf8')).toContain('"Link"');
});

test.each(['good.jsonl', 'new/'])('a stopped export to %s leaves all as it was', async (name) => {
  const graph = await chainOf(500);
  const folder = folderWith({ 'good.jsonl': 'good' });
  const stop = new AbortController();
  const onProgress = ({ relationships }: ExportProgress) => void (relationships && stop.abort());
  await refused(graph.export(join(folder, name), { signal: stop.signal, onProgress }), 'CANCELLED');
  expect(fs.readdirSync(folder)).toEqual(['good.jsonl']);
  expect(fs.readFileSync(join(folder, 'good.jsonl'), 'utf8')).toBe('good');
  expect(await graph.nodes.count()).toBe(500);
});

test("an error of the caller's passes through, and destroys the stream", async () => {
  const [stream, fault] = [new PassThrough().resume(), new Error('mine')];
  const onProgress = () => {
    throw fault;
  };
  await expect((await chainOf(2)).export(stream, { onProgress })).rejects.toBe(fault);
  expect([stream.destroyed, stream.writableEnded]).toEqual([true, false]);
});

test('a target that fails is named, with the cause', async () => {
  const graph = await chainOf(500);
  const path = join(folderWith(), 'missing', 'a.jsonl');
  await refused(graph.export(path), 'WRITE_FAILED', `"${path}": no such file or directory.`);
  const full = new Writable({ write: (_, __, done) => done(new Error('full')) });
  await refused(graph.export(full), 'WRITE_FAILED', 'the stream: full.');
  expect(await graph.nodes.count()).toBe(500);
});

test('rows are fetched only as fast as the stream takes them', async () => {
  const graph = await chainOf(5000);
  const fetches = () => graph.log.filter(({ sql }) => sql.startsWith('fetch')).length;
  const ahead: number[] = [];
  const slow = new Writable({
    write(_, __, done) {
      setTimeout(() => (ahead.push(fetches() - ahead.length), done()), 20);
    },
  });
  await graph.export(slow);
  expect(ahead.length).toBeGreaterThan(10);
  expect(Math.max(...ahead)).toBeLessThanOrEqual(3);
});

test.each(['jsonl', 'graphml', 'csv'] as const)('the progress of %s rises to 1', async (format) => {
  const seen: ExportProgress[] = [];
  await exported(await chainOf(200), { format, onProgress: (it) => seen.push(it) });
  const fractions = seen.map(({ fraction }) => fraction);
  expect(fractions).toEqual([...new Set(fractions)].sort((a, b) => a - b));
  expect(seen.at(-1)).toEqual({ nodes: 200, relationships: 199, fraction: 1 });
});

test('wrong arguments are refused', async () => {
  const graph = await emptyGraph();
  const folder = folderWith();
  await refused(
    graph.export(join(folder, 'a.txt')),
    'INVALID_ARGUMENT',
    'does not tell the format',
  );
  await refused(graph.export(folder, { format: 'jsonl' }), 'INVALID_ARGUMENT', 'is a folder');
  await refused(graph.export({ format: 'csv' } as never), 'INVALID_ARGUMENT', 'needs a path');
  await refused(graph.export(folder, { format: 'x' as never }), 'INVALID_ARGUMENT', 'one of');
});

test('CSV keeps formulas from a spreadsheet, and marks only the columns that need it', async () => {
  const graph = await emptyGraph();
  const ann = await graph.nodes.create(['@A'], { '=a': "'plain", b: '=1+1', n: -1 });
  await graph.nodes.create([], { b: "'quoted" });
  await graph.relationships.create(ann, 'LIKES', ann, { tags: ['-x', 'y;z'] });
  expect((await exported(graph, { format: 'csv' })).split('\n')).toEqual([
    ':ID,:LABEL{escaped:true},:START_ID,:END_ID,:TYPE,\\=a:string,b:string{escaped:true},n:long,' +
      'tags:string[]{escaped:true}',
    "1,'@A,,,,'plain,'=1+1,-1,",
    "2,,,,,,''quoted,,",
    `,,1,1,LIKES,,,,"'-x;y\\;z"`,
    '',
  ]);
});
