import { expect, test } from 'vitest';
import { keepOnCoordinator } from '../../support/citus.js';
import { BASE, expectRefusal, sharedRest } from '../../support/rest.js';

const open = sharedRest();

test('rows hold nodes, relationships and paths in their shapes, at any depth', async () => {
  const { get, post } = await open();
  const query = 'CREATE p = (a {n: $n})-[r:T]->(b) SET a.m = 2 RETURN a, {in: [r]} AS map, p';
  const { body } = await post('cypher', { query, params: { n: 1 } });
  const [start, end, link] = [`${BASE}/node/1`, `${BASE}/node/2`, `${BASE}/relationship/1`];
  const path = { start, end, nodes: [start, end], relationships: [link], length: 1 };
  expect(body).toEqual({
    columns: ['a', 'map', 'p'],
    data: [[(await get(start)).body, { in: [(await get(link)).body] }, path]],
  });
});

test('values keep their types, as parameters and in rows', async () => {
  const { post } = await open();
  const params = `{"i": 3, "f": 3.0, "big": 9007199254740993, "map": {"a": [1.0, null]},
    "date": {"$date": "2024-01-01T00:00:00.000Z"}}`;
  const query = 'RETURN $i / 2, $f / 2, $f, $big + 1, $map, $date, 0.0 / 0.0, 1e300';
  const { text } = await post('cypher', `{"query": "${query}", "params": ${params}}`);
  expect(text).toContain(
    '[[1,1.5,3.0,{"$bigint":"9007199254740994"},{"a":[1.0,null]},' +
      '{"$date":"2024-01-01T00:00:00.000Z"},"NaN",1e+300]]',
  );
});

test('a plan is added on request, and a profile counts rows', async () => {
  const { graph, post, rows } = await open();
  await keepOnCoordinator(graph);
  await rows('UNWIND range(1, 20) AS n CREATE (:A {n: n})');
  const query = 'MATCH (a:A) WHERE a.n > 17 RETURN toString(a.n)';
  const planned = await post('cypher?includePlan=true', { query });
  const step = (runsIn: string, ...children: object[]) => ({ args: { runsIn }, children });
  expect(planned.body.plan).toMatchObject({ children: [step('process', step('database'))] });
  expect(planned.body.plan).not.toHaveProperty('rows');
  const profiled = await post<{ plan: Record<string, number> }>('cypher?profile=true', { query });
  expect(profiled.body.plan.rows).toBe(3);
  expect(profiled.body.plan.dbHits).toBeGreaterThanOrEqual(20);
  await post('cypher?profile=true', { query: 'CREATE (:B)' });
  expect(await graph.nodes.count('B')).toBe(1);
  const index = { query: 'CREATE INDEX FOR (a:A) ON (a.n)' };
  expect((await post('cypher?includePlan=true', index)).status).toBe(200);
});

test('a faulty query is 400, says where, and writes nothing', async () => {
  const { graph, post } = await open();
  expectRefusal(await post('cypher', {}), 400, 'query is missing');
  expectRefusal(await post('cypher', { query: 'RETURN 1', params: [1] }), 400, 'params must');
  expectRefusal(await post('cypher', { query: 'RETURN $absent' }), 400, 'absent');
  expectRefusal(await post('cypher', { query: 'CREATE (n) RETURN 1 / 0' }), 400, 'zero');
  const { body } = await post('cypher', { query: 'MATCH (n)\nRETURN m' });
  expect(body).toMatchObject({ exception: 'CypherError', line: 2, column: 8 });
  expect(await graph.nodes.count()).toBe(0);
});

test('a write whose answer is past a limit is undone', async () => {
  const { graph, post } = await open({ limits: { results: 5, answerBytes: 2000 } });
  const create = (count: number, returned: string) =>
    post('cypher', { query: `UNWIND range(1, ${count}) AS i CREATE (n) RETURN ${returned}` });
  expectRefusal(await create(6, 'i'), 400, 'limit results');
  expectRefusal(await create(5, 'n'), 400, 'limit answerBytes');
  expectRefusal(await post('node', { text: '€'.repeat(400) }), 400, 'limit answerBytes');
  expect(await graph.nodes.count()).toBe(0);
});
