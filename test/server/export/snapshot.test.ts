import { Writable } from 'node:stream';
import { expect, test } from 'vitest';
import { exported, storeChain } from '../../support/graph-contents.js';
import { openGraph } from '../../support/graphs.js';
import { refused } from '../../support/refusals.js';

test.each(['jsonl', 'graphml'] as const)('%s holds no write made meanwhile', async (format) => {
  const graph = await openGraph();
  await storeChain(graph, 300);
  const expected = await exported(graph, { format });
  const other = await openGraph([], { schema: graph.schema });
  let text = '';
  const change = async () => {
    const late = await other.nodes.create(['Late'], { fresh: true });
    await other.relationships.create(1, 'LATE', late);
    await other.nodes.delete(300);
  };
  const sink = new Writable({
    highWaterMark: 1,
    write(chunk, _, done) {
      const first = text === '';
      text += chunk;
      if (first) change().then(() => done(), done);
      else done();
    },
  });
  await graph.export(sink, { format });
  expect(text).toBe(expected);
  expect(await graph.relationships.count('LATE')).toBe(1);
});

test('inside a transaction it needs one snapshot, and then sees its writes', async () => {
  const graph = await openGraph();
  const work = async () => (await graph.nodes.create(['Mine']), exported(graph));
  await refused(graph.transaction(work), 'INVALID_TRANSACTION', 'repeatable read');
  expect(await graph.transaction(work, { isolation: 'repeatable read' })).toContain('Mine');
});
