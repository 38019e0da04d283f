import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { pathToFileURL } from 'node:url';
import type { ImportProgress } from 'kithgraph';
import { expect, test } from 'vitest';
import { folderWith } from '../../support/command.js';
import { contentsOf, textStream } from '../../support/graph-contents.js';
import { refused } from '../../support/refusals.js';
import { sharedGraph } from '../../support/shared-graph.js';

const emptyGraph = sharedGraph();
const NODES = ':ID\n1\n2\n';

test('paths, URLs and web streams of several formats load together', async () => {
  const graph = await emptyGraph();
  const folder = folderWith({
    nodes: NODES,
    'b.xml': '<graphml><graph><node id="1"/></graph></graphml>',
  });
  const web = new Blob(['{"type":"relationship","start":1,"end":2}']).stream();
  const files = [web, join(folder, 'nodes'), pathToFileURL(join(folder, 'b.xml'))];
  expect(await graph.import(files)).toMatchObject({ nodes: 3, relationships: 1 });
});

test('more relationships than memory should hold can wait for their nodes', async () => {
  const graph = await emptyGraph();
  const rows = Array.from({ length: 300 }, (_, at) => `1,2,X,${at},${'é'.repeat(10_000)}\n`);
  const edges = `:START_ID,:END_ID,:TYPE,n:int,text\n${rows.join('')}`;
  await graph.import([textStream(NODES), textStream(edges)]);
  const expected = await contentsOf(graph);
  await (await emptyGraph()).import([textStream(edges), textStream(NODES)]);
  expect(expected.relationships).toHaveLength(300);
  expect(await contentsOf(graph)).toEqual(expected);
});

test('progress counts bytes and rows, and ends with the finishing phase', async () => {
  const file = join(folderWith({ 'a.csv': NODES }), 'a.csv');
  const seen: ImportProgress[] = [];
  await (await emptyGraph()).import(file, { onProgress: (it) => seen.push(it) });
  const done = { file, bytes: 8, totalBytes: 8, rows: 2, skipped: 0 };
  expect(seen.slice(-2)).toEqual([
    { phase: 'reading', ...done },
    { phase: 'finishing', ...done },
  ]);
});

test('a signal ends an import whose stream is silent, and closes the stream', async () => {
  const [graph, silent] = [await emptyGraph(), new PassThrough()];
  const signal = AbortSignal.timeout(50);
  await refused(graph.import([textStream(NODES), silent], { signal }), 'CANCELLED');
  expect([silent.destroyed, await graph.nodes.count()]).toEqual([true, 0]);
});

test('a stream that fails before its turn is named', async () => {
  const graph = await emptyGraph();
  const lost = { file: createReadStream(join(folderWith(), 'none')), name: 'lost' };
  await refused(graph.import([textStream(NODES), lost]), 'BAD_FILE', 'lost: There is no such');
});

test('a failed import leaves the transaction around it usable', async () => {
  const graph = await emptyGraph();
  await graph.transaction(async () => {
    await graph.import(textStream(NODES));
    await refused(graph.import(textStream(`${NODES}1`)), 'BAD_ROW');
  });
  expect(await graph.nodes.count()).toBe(2);
});
