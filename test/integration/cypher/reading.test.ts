import { beforeAll, expect, test } from 'vitest';
import { column, table } from '../../support/cypher.js';
import { statementsOf, type TestGraph } from '../../support/graphs.js';
import { refused } from '../../support/refusals.js';
import { sharedGraph } from '../../support/shared-graph.js';

const emptyGraph = sharedGraph();
let graph: TestGraph;
beforeAll(async () => {
  graph = await emptyGraph();
  await graph.query(
    `CREATE (a:P {name: 'a'})-[:TO]->(b:P {name: 'b'})-[:TO]->(c:P {name: 'c'}), (a)-[:TO]->(c)`,
  );
  await graph.query('UNWIND range(1, 400) AS n CREATE (:Many {n: n})-[:HAS]->(:Leaf {n: n})');
});

test.each<[string, unknown[]]>([
  ['UNWIND [[1, 2], null, 3, []] AS a UNWIND a AS b RETURN b', [1, 2, 3]],
  ['UNWIND range(1, 9000000000) AS n RETURN n SKIP 5000 LIMIT 2', [5001, 5002]],
  ['UNWIND range(1, 20000) AS n RETURN n ORDER BY n % 7 DESC, -n SKIP 1 LIMIT 2', [19991, 19984]],
  [
    "UNWIND [null, 1.5, 'a', true, [1], {a: 1}, 1] AS it RETURN it ORDER BY it",
    [{ a: 1 }, [1], 'a', true, 1, 1.5, null],
  ],
  ["UNWIND [1, 1.0, '1', null, null, [1], [1.0]] AS it RETURN DISTINCT it", [1, '1', null, [1]]],
  ['UNWIND [3, 1, 2] AS a WITH -a AS b ORDER BY a LIMIT 2 WHERE a > 1 RETURN b', [-2]],
  ['UNWIND [1, 1] AS a RETURN a UNION RETURN 2 AS a UNION RETURN 1.0 AS a', [1, 2]],
  ['RETURN 1 AS a UNION ALL RETURN 1 AS a', [1, 1]],
  [
    'UNWIND [1, 2, 3] AS n WITH n % 2 AS odd, sum(n) AS sum RETURN [odd, sum]',
    [
      [1, 4],
      [0, 2],
    ],
  ],
  [
    'UNWIND [] AS n RETURN [count(*), sum(n), avg(n), min(n), collect(n)]',
    [[0, 0, null, null, []]],
  ],
  ['UNWIND [] AS n RETURN n, count(*)', []],
  [
    'UNWIND [1, 1, 4, null] AS n RETURN [count(*), count(n), sum(DISTINCT n), avg(n), max(n)]',
    [[4, 3, 5, 2, 4]],
  ],
  [
    'UNWIND [1, 3, 5] AS n RETURN [stDev(n), percentileDisc(n, 0.4), percentileCont(n, 0.25)]',
    [[2, 3, 2]],
  ],
])('%s', async (text, expected) => {
  expect(await column(graph, text)).toEqual(expected);
});

test.each<[string, unknown[]]>([
  ['exists((p)-->())', [true, true, false]],
  ['COUNT { (p)-->() }', [2, 1, 0]],
  ['[(p)<--(q) WHERE q.name = "b" | [(q)<--(r) | r.name]]', [[], [], [['a']]]],
  ['reduce(sum = 0, q IN [p, p] | sum + COUNT { (q)-->() })', [4, 2, 0]],
  [
    'EXISTS { MATCH (p)-->(q) WITH count(q) AS out WHERE out = 0 RETURN out }',
    [false, false, true],
  ],
  ['COUNT { MATCH (p)-->(q) RETURN p, count(q) }', [1, 1, 0]],
  ['COUNT { MATCH (p)--(q) RETURN q ORDER BY q.name SKIP 1 }', [1, 1, 1]],
  ['COUNT { MATCH (p)-->(q) RETURN q UNION MATCH (p)-->()-->(q) RETURN q }', [2, 1, 0]],
])('%s is answered for each row', async (expression, expected) => {
  const text = `MATCH (p:P) WITH collect(p) AS all UNWIND all AS p RETURN ${expression} ORDER BY p.name`;
  expect(await column(graph, text)).toEqual(expected);
});

test('patterns and ends inside expressions take a statement for all rows, not for each', async () => {
  const text = `MATCH (m:Many)-[r]->() WITH collect(r) AS all
    RETURN size([r IN all WHERE any(m IN [startNode(r)] WHERE [(m)-->(leaf) | leaf.n] = [m.n])])`;
  const statements = await statementsOf(graph, async () =>
    expect(await column(graph, text)).toEqual([400]),
  );
  expect(statements.length).toBeLessThan(25);
});

test('a random choice is not drawn again when a pattern beside it is looked up', async () => {
  const text = `MATCH (m:Many) WITH collect(m) AS all UNWIND all AS m
    WITH CASE WHEN rand() < 0.5 THEN 1 WHEN (m)-->() THEN null END AS won RETURN count(won)`;
  // Half of 400 is 200, with a deviation of 10. A second draw would make it 300.
  expect((await column(graph, text))[0]).toBeLessThan(260);
});

test('SKIP and LIMIT refuse a parameter that is no count', async () => {
  await refused(graph.query('RETURN 1 LIMIT $n', { n: -1 }), 'QUERY_FAILED', 'negative');
  await refused(graph.query('RETURN 1 SKIP $n', { n: 0.5 }), 'QUERY_FAILED', 'a float');
});

test('a path comes back as a Path, and can be passed in again', async () => {
  const [[path] = []] = await table(graph, "MATCH p = ({name: 'c'})<--()<--() RETURN p");
  expect(path).toMatchObject({ length: 2, start: { properties: { name: 'c' } } });
  expect(await column(graph, 'RETURN [n IN nodes($path) | n.name]', { path })).toEqual([
    ['c', 'b', 'a'],
  ]);
});

test('a read of one statement opens no transaction, and one of several sees a snapshot', async () => {
  const sent = (text: string) => statementsOf(graph, () => graph.query(text));
  expect(await sent("MATCH (:P {name: 'a'})-->(q) RETURN q")).toHaveLength(1);
  const [first] = await sent(
    'MATCH (p:P) WITH collect(p) AS all UNWIND all AS p MATCH (p)-->(q) RETURN q',
  );
  expect(first).toBe('begin isolation level repeatable read read only');
});

test('a stream gives every row, lets other calls run meanwhile, and may be left early', async () => {
  const seen: unknown[] = [];
  for await (const { n } of graph.stream('MATCH (m:Many) RETURN m.n AS n ORDER BY n')) {
    if (seen.push(n) === 1) expect(await graph.nodes.count('P')).toBe(3);
  }
  expect(seen).toEqual(Array.from({ length: 400 }, (_, at) => at + 1));
  for await (const row of graph.stream('MATCH (m:Many) RETURN 1 AS one')) {
    expect(row).toEqual({ one: 1 });
    break;
  }
  await refused(graph.stream('CREATE ()').next(), 'INVALID_ARGUMENT', 'only reads');
});

test('EXPLAIN runs nothing', async () => {
  const { rows, changes } = await graph.query('EXPLAIN MATCH (p:P) DETACH DELETE p');
  expect(rows.map(({ runsIn }) => runsIn)).toEqual(['database', 'process']);
  expect([changes.nodesDeleted, await graph.nodes.count('P')]).toEqual([0, 3]);
});
