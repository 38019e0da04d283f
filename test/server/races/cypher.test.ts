import { sql } from 'kysely';
import { expect, test } from 'vitest';
import { sharedBank } from '../../support/bank.js';
import { changesOf, column } from '../../support/cypher.js';
import { behind, hold } from '../../support/interleaving.js';
import { refused } from '../../support/refusals.js';

const openBank = sharedBank();

const COUNT_VISITS = `UNWIND $names AS name MERGE (a:Account {name: name})
  ON CREATE SET a.balance = 1 ON MATCH SET a.balance = a.balance + 1`;

test('MERGE on a unique key waits for a rival, and then matches what it created', async () => {
  const graph = await openBank();
  const merge = () => changesOf(graph, COUNT_VISITS, { names: ['ada'] });
  expect(await behind(graph, await hold(graph, merge), merge)).toEqual({ propertiesSet: 1 });
  expect(await column(graph, 'MATCH (a) RETURN a.balance')).toEqual([2]);
});

test('a crowd that merges the same keys in any order creates each once, and loses no count', async () => {
  const graph = await openBank();
  const names = [...'abcdefgh'];
  const orders = names.map((_, at) => [...names.slice(at), ...names.slice(0, at)]);
  await Promise.all(orders.map((order) => graph.query(COUNT_VISITS, { names: order })));
  expect(await column(graph, 'MATCH (a) RETURN a.balance')).toEqual(names.map(() => 8));
});

test('MERGE of a relationship between two nodes waits for a rival', async () => {
  const graph = await openBank();
  await graph.query('CREATE (:A), (:B)');
  const merge = () => changesOf(graph, 'MATCH (a:A), (b:B) MERGE (a)-[:R]->(b)');
  expect(await behind(graph, await hold(graph, merge), merge)).toEqual({});
});

test("SET builds on a rival's change", async () => {
  const graph = await openBank();
  await graph.query('CREATE ({n: 0})');
  const add = () => column(graph, 'MATCH (a) SET a.n = a.n + 1 RETURN a.n');
  expect(await behind(graph, await hold(graph, add), add)).toEqual([2]);
});

test('DELETE sees a relationship that a rival adds', async () => {
  const graph = await openBank();
  await graph.query('CREATE (:A)');
  const rival = await hold(graph, () => graph.query('MATCH (a:A) CREATE (a)-[:R]->()'));
  const deleting = behind(graph, rival, () => graph.query('MATCH (a:A) DELETE a'));
  await refused(deleting, 'QUERY_FAILED', 'DETACH DELETE');
});

test('the time limit stops a statement on the server', async () => {
  const graph = await openBank();
  await hold(graph, () => sql`lock ${sql.id(graph.schema, 'node')}`.execute(graph.kysely));
  await refused(
    graph.query('MATCH (n) RETURN n', {}, { timeoutMs: 50 }),
    'LIMIT_EXCEEDED',
    '50 ms',
  );
});
