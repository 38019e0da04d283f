import { expect, onTestFinished, test } from 'vitest';
import { column, table } from '../../support/cypher.js';
import { refused } from '../../support/refusals.js';
import { sharedGraph } from '../../support/shared-graph.js';

const emptyGraph = sharedGraph();

async function open() {
  const graph = await emptyGraph();
  onTestFinished(() => void graph.procedures.unregister('my.own'));
  await graph.query(
    "CREATE (:P {name: 'a'})-[:TO {km: 2.5}]->(:P {name: 'b'}), (:P:Q {name: 'c'})",
  );
  return graph;
}

test('a procedure is called for each row, and its rows are typed as it declares', async () => {
  const graph = await open();
  graph.procedures.register('my.own', {
    inputs: { node: 'node', times: 'integer?' },
    outputs: { same: 'node', size: 'float' },
    async *run({ node, times }) {
      for (let size = 1; size <= (times ?? 1); size++) yield { same: node?.id ?? null, size };
    },
  });
  const text =
    'MATCH (q:Q) CALL my.own(q, 3) YIELD same, size AS s WHERE s > 1 RETURN same.name, s / 2';
  expect(await table(graph, text)).toEqual([
    ['c', 1],
    ['c', 1.5],
  ]);
  expect(await table(graph, 'CALL my.own(null)')).toEqual([[null, 1]]);
  await refused(graph.query('CALL my.own($a)', { a: 1 }), 'QUERY_FAILED', 'needs a node');
  graph.procedures.unregister('my.own');
  await refused(graph.query(text), 'INVALID_QUERY', 'my.own');
});

test('a procedure that writes is a part of its query, which sees what it did', async () => {
  const graph = await open();
  graph.procedures.register('my.own', {
    inputs: { node: 'node' },
    writes: true,
    run: async ({ node }) => void (await graph.nodes.update(node!, { marked: true })),
  });
  await refused(graph.query('MATCH (p:P) CALL my.own(p) RETURN 1 / 0'), 'QUERY_FAILED');
  expect(await column(graph, 'MATCH (p {marked: true}) RETURN p')).toEqual([]);
  expect(await column(graph, 'MATCH (q:Q) CALL my.own(q) RETURN q.marked')).toEqual([true]);
});

test('in a read-only query the database refuses a write that nothing declared', async () => {
  const graph = await open();
  graph.procedures.register('my.own', { run: async () => void (await graph.nodes.create([])) });
  const readOnly = (text: string) => graph.query(text, {}, { readOnly: true });
  await refused(readOnly('CALL my.own()'), 'QUERY_FAILED', 'read-only transaction');
  await refused(readOnly('CREATE ()'), 'INVALID_QUERY', 'may only read');
  await refused(readOnly('CREATE INDEX ON :P(name)'), 'INVALID_QUERY', 'may only read');
  await graph.transaction(async () => {
    await refused(readOnly('CALL my.own()'), 'QUERY_FAILED', 'read-only transaction');
    expect((await readOnly('MATCH (n) RETURN n')).rows).toHaveLength(3);
    await graph.query('CREATE ()');
  });
});

test('a faulty definition, or a faulty row, is refused', async () => {
  const graph = await open();
  const register = (name: string, definition: object) => () =>
    graph.procedures.register(name, { run: () => [{ a: 'text' }], ...definition } as never);
  await refused(register('db.mine', {}), 'INVALID_ARGUMENT', 'name');
  await refused(register('my.own', { inputs: { a: 'int' } }), 'INVALID_ARGUMENT', 'input "a"');
  await refused(
    register('my.own', { inputs: { a: 'any?', b: 'any' } }),
    'INVALID_ARGUMENT',
    'last',
  );
  await refused(register('my.own', { run: 1 }), 'INVALID_ARGUMENT', 'function');
  register('my.own', { outputs: { a: 'integer' } })();
  await refused(register('my.own', {}), 'INVALID_ARGUMENT', 'already');
  await refused(graph.query('CALL my.own()'), 'QUERY_FAILED', 'output a of my.own');
});

test('analytics give what graph.analytics does', async () => {
  const graph = await open();
  const ranks = await graph.analytics.pageRank({ damping: 0.5 });
  const ranking =
    'CALL analytics.pageRank({damping: 0.5}) YIELD node, score RETURN id(node), score';
  expect(await table(graph, ranking)).toEqual([...ranks]);
  const far = `MATCH (a {name: 'a'}) CALL analytics.distances(a, {weight: 'km'}) YIELD node, distance
    SET node.far = distance RETURN node.name, node.far`;
  expect(await table(graph, far)).toEqual([
    ['a', 0],
    ['b', 2.5],
  ]);
  expect(await column(graph, 'CALL analytics.topologicalOrder() YIELD position')).toEqual([
    0, 1, 2,
  ]);
  expect(await column(graph, 'CALL analytics.randomWalks({from: [1], length: 1})')).toEqual([
    [1, 2],
  ]);
  await graph.query('MATCH (q:Q) CREATE (q)-[:LOOP]->(q)');
  const cycle =
    'CALL analytics.findCycle() YIELD node, relationship RETURN node.name, type(relationship)';
  expect(await table(graph, cycle)).toEqual([['c', 'LOOP']]);
  await refused(graph.query("CALL analytics.degree({write: 'a'})"), 'INVALID_ARGUMENT', 'SET');
  await refused(graph.query('CALL analytics.degree({typo: 1})'), 'INVALID_ARGUMENT', 'typo');
});

test('the labels, types and keys in use are listed', async () => {
  const graph = await open();
  expect(await column(graph, 'CALL db.labels()')).toEqual(['P', 'Q']);
  expect(await column(graph, 'CALL db.relationshipTypes()')).toEqual(['TO']);
  expect(await column(graph, 'CALL db.propertyKeys()')).toEqual(['km', 'name']);
});
