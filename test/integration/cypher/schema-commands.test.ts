import { expect, test } from 'vitest';
import { bankModels } from '../../support/bank.js';
import { changesOf, column, table } from '../../support/cypher.js';
import { openGraph } from '../../support/graphs.js';
import { refused } from '../../support/refusals.js';

test('a constraint holds for values of every type, outlasts a migration, and can be dropped', async () => {
  const graph = await openGraph();
  const create = 'CREATE CONSTRAINT one FOR (k:K) REQUIRE k.k IS UNIQUE';
  expect(await changesOf(graph, create)).toEqual({ constraintsAdded: 1 });
  await graph.migrate({ drop: true });
  for (const k of ['1', 1, true, new Date(0), [1]]) {
    await graph.query('CREATE (:K {k: $k})', { k });
    await refused(graph.nodes.create(['K'], { k }), 'UNIQUE_VIOLATION', 'K.k is unique');
  }
  await refused(graph.query(create), 'SCHEMA_CONFLICT', 'IF NOT EXISTS');
  expect(await changesOf(graph, create.replace('FOR', 'IF NOT EXISTS FOR'))).toEqual({});
  expect(await table(graph, 'CALL db.constraints()')).toEqual([['one', 'node', 'K', ['k']]]);
  expect(await changesOf(graph, 'DROP CONSTRAINT one')).toEqual({ constraintsRemoved: 1 });
  await graph.query('CREATE (:K {k: 1})');
  await refused(graph.query(create), 'UNIQUE_VIOLATION', 'share');
  expect(await column(graph, 'CALL db.constraints()')).toEqual([]);
});

test('an index is dropped by its name or by what it covers', async () => {
  const graph = await openGraph();
  expect(await changesOf(graph, 'CREATE INDEX ON :K(a, b)')).toEqual({ indexesAdded: 1 });
  await graph.query('CREATE INDEX since FOR ()-[r:R]-() ON (r.since)');
  expect(await column(graph, 'CALL db.indexes()')).toEqual(['index_node_K_a_b', 'since']);
  expect(await changesOf(graph, 'DROP INDEX ON :K(a, b)')).toEqual({ indexesRemoved: 1 });
  await graph.query('DROP INDEX since');
  await refused(graph.query('DROP INDEX since'), 'SCHEMA_CONFLICT', 'no such index');
  expect(await changesOf(graph, 'DROP INDEX since IF EXISTS')).toEqual({});
});

test("a model's key serves as the constraint, and is not a query's to drop", async () => {
  const graph = await openGraph(bankModels);
  const constraint = 'CONSTRAINT ON (a:Account) ASSERT a.name IS UNIQUE';
  expect(await changesOf(graph, `CREATE ${constraint}`)).toEqual({});
  await refused(graph.query(`DROP ${constraint}`), 'SCHEMA_CONFLICT', 'A model declared');
});
