import { expect, test } from 'vitest';
import { Account, bankModels } from '../../support/bank.js';
import { keepOnCoordinator, onCitus } from '../../support/citus.js';
import { connectBare, openGraph, serverUrl, type TestGraph } from '../../support/graphs.js';
import { failureOf } from '../../support/interleaving.js';
import { psqlOf } from '../../support/projected.js';

const CALLS: Record<string, (graph: TestGraph) => Promise<unknown>> = {
  'project()': (graph) => graph.project(),
  'migrate({ projections: true })': (graph) => graph.migrate({ projections: true }),
  'migrate({ concurrently: true })': (graph) => graph.migrate({ concurrently: true }),
  'setCacheCapacity()': async (graph) =>
    (await graph.indexes.forNodes('names')).setCacheCapacity('name', 10),
  replicas: async ({ schema }) => (await connectBare({ schema, replicas: [serverUrl] })).close(),
};

test.each(Object.keys(CALLS))('%s is refused just where Citus shards the graph', async (name) => {
  const graph = await openGraph();
  const refusal = { code: 'UNSUPPORTED', message: expect.stringContaining(name) };
  const failure = await failureOf(CALLS[name]!(graph));
  expect(failure).toEqual(onCitus ? expect.objectContaining(refusal) : undefined);
  await keepOnCoordinator(graph);
  expect(await failureOf(CALLS[name]!(graph))).toBeUndefined();
});

// Each worker has a copy of the sequences, with a range of its own that starts past 2⁴⁸.
test('ids count up from 1, whichever statement makes them', async () => {
  const graph = await openGraph(bankModels);
  const accounts = graph.repository(Account);
  const ada = await accounts.create({ name: 'ada' });
  const others = await accounts.createMany([{ name: 'bob' }, { name: 'cy' }]);
  await ada.partners.set(others);
  await graph.relationships.create(ada.id, 'KNOWS', ada.id);
  await graph.bulk(async (load) => load.relationship(await load.node([]), 'KNOWS', ada));
  await graph.query('MATCH (a:Account) CREATE (a)-[:HAS]->(:Note) MERGE (a)-[:IS]->(:Kind)');
  const [largest] = await psqlOf(graph)(`select (select max(id) from @node)::float8 as node,
    (select max(id) from @relationship)::float8 as relationship`);
  expect(Math.max(...(Object.values(largest!) as number[]))).toBeLessThan(1000);
  expect([await graph.nodes.count(), await graph.relationships.count()]).toEqual([10, 10]);
});
