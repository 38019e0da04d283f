import { expect, test } from 'vitest';
import { allowTriggers, onCitus } from '../../support/citus.js';
import { connectBare, openGraph, serverUrl, type TestGraph } from '../../support/graphs.js';
import { failureOf } from '../../support/interleaving.js';

const CALLS: Record<string, (graph: TestGraph) => Promise<unknown>> = {
  'project()': (graph) => graph.project(),
  'migrate({ projections: true })': (graph) => graph.migrate({ projections: true }),
  'setCacheCapacity()': async (graph) =>
    (await graph.indexes.forNodes('names')).setCacheCapacity('name', 10),
  replicas: async ({ schema }) => (await connectBare({ schema, replicas: [serverUrl] })).close(),
};

test.each(Object.keys(CALLS))('%s is refused just where Citus shards the graph', async (name) => {
  const graph = await openGraph();
  const refusal = { code: 'UNSUPPORTED', message: expect.stringContaining(name) };
  const failure = await failureOf(CALLS[name]!(graph));
  expect(failure).toEqual(onCitus ? expect.objectContaining(refusal) : undefined);
  await allowTriggers(graph);
  expect(await failureOf(CALLS[name]!(graph))).toBeUndefined();
});
