import { Node, NodeEntity, Property, type Path } from 'kithgraph';
import { describe, expect, test } from 'vitest';
import { graphForFile } from '../../support/campus.js';
import { keepOnCoordinator } from '../../support/citus.js';
import { column, table } from '../../support/cypher.js';
import { onServer, openGraph, statementsOf } from '../../support/graphs.js';

// a -> b -> c -> d, with a slow way from a to c, a loop at d, and e alone.
const graph = await graphForFile([]);
await graph.query(`CREATE (a:Stop {name: 'a', tags: ['x', 1]}), (b:Stop {name: 'b', open: true}),
  (c:Stop {name: 'c', open: false, tags: [2.0]}), (d:Stop:End {name: 'd'}), (:Stop {name: 'e'}),
  (a)-[:TO {n: 1}]->(b), (b)-[:TO {n: 2}]->(c), (c)-[:TO {n: 3}]->(d),
  (a)-[:TO {n: 9, slow: true}]->(c), (d)-[:LOOP {n: 0}]->(d)`);

const STOPS = "reduce(text = '', it IN nodes(p) | text + it.name)";
const sorted = async (text: string, parameters?: Record<string, unknown>) =>
  (await column(graph, text, parameters)).sort();

describe('a pattern', () => {
  test('uses no relationship twice within one MATCH, but may in the next', async () => {
    const from = "MATCH ({name: 'b'})-[:TO]->(c)";
    expect(await sorted(`${from}<-[:TO]-(x) RETURN x.name`)).toEqual(['a']);
    expect(await sorted(`${from}, (c)<-[:TO]-(x) RETURN x.name`)).toEqual(['a']);
    expect(await sorted(`${from} MATCH (c)<-[:TO]-(x) RETURN x.name`)).toEqual(['a', 'b']);
  });

  test('with no direction finds a loop once', async () => {
    expect(await column(graph, 'MATCH (:End)-[r]-() RETURN count(r)')).toEqual([2]);
  });

  test('keeps the order of the rows that it extends', async () => {
    const text = `UNWIND ['e', 'c', 'z', 'b', 'c'] AS name
      OPTIONAL MATCH ({name: name})-[:TO]->(next) RETURN next.name`;
    expect(await column(graph, text)).toEqual([null, 'd', null, 'c', 'd']);
  });

  test('matches nothing from a null, and refuses what is no node', async () => {
    const text = 'UNWIND $all AS it MATCH (it)-->(next) RETURN next';
    expect(await column(graph, text, { all: [null] })).toEqual([]);
    await expect(graph.query(text, { all: [1] })).rejects.toMatchObject({ kind: 'TypeError' });
  });

  test('can compare with a value that must itself be read first', async () => {
    const text = `MATCH ()-[r {n: 3}]->() WITH r MATCH (n:Stop {name: startNode(r).name})
      RETURN n.name`;
    expect(await column(graph, text)).toEqual(['c']);
  });

  test('finds a value in a stored list, whichever kind of number it is', async () => {
    const text = 'MATCH (n) WHERE $it IN n.tags RETURN n.name';
    const found = [];
    for (const it of ['x', 1, 2, '1', null]) found.push(await column(graph, text, { it }));
    expect(found).toEqual([['a'], ['a'], ['c'], [], []]);
  });

  test('takes a boolean property as a condition, and refuses any other', async () => {
    expect(await sorted('MATCH (n) WHERE n.open RETURN n.name')).toEqual(['b']);
    expect(await sorted('MATCH (n) WHERE NOT n.open RETURN n.name')).toEqual(['c']);
    const misuse = graph.query('MATCH (n) WHERE n.name RETURN count(*)');
    await expect(misuse).rejects.toMatchObject({ kind: 'TypeError' });
  });

  test('sees a scalar in a json property as that scalar', async () => {
    @Node()
    class Setting extends NodeEntity {
      @Property('json') value!: unknown;
    }
    const own = await openGraph([Setting]);
    await own.repository(Setting).createMany([{ value: 'on' }, { value: 7 }, { value: [7] }]);
    const text = "MATCH (s:Setting) WHERE s.value = 'on' OR s.value > 6 RETURN count(*)";
    expect(await column(own, text)).toEqual([2]);
  });

  test('does not mistake a subquery’s variable for that of a later MATCH', async () => {
    const text = `MATCH (n) WHERE EXISTS { (n)-->(m:End) } MATCH (m {name: 'e'})
      RETURN n.name + m.name`;
    expect(await sorted(text)).toEqual(['ce', 'de']);
  });

  test('may have 128 nodes and relationships', async () => {
    const text = (hops: number) => `MATCH (:End)${'-[:TO]->()'.repeat(hops)}, () RETURN count(*)`;
    expect(await column(graph, text(63))).toEqual([0]);
    await expect(graph.query(text(64))).rejects.toThrow('more than 128 nodes and relationships');
  });

  test('reads what an earlier clause wrote through another variable', async () => {
    const own = await openGraph();
    await own.query('CREATE ({n: 1})');
    const text = 'MATCH (a), (b) SET a.n = 2 WITH b MATCH (c {n: b.n}) RETURN b.n, c.n';
    expect(await table(own, text)).toEqual([[2, 2]]);
  });
});

describe('a range', () => {
  test('gives its path from left to right, wherever the search began', async () => {
    const text = `MATCH p = (:Stop)-[:TO]->()-[rs:TO*1..]->({name: 'd'})
      RETURN ${STOPS} + reduce(text = '', r IN rs | text + r.n)`;
    expect(await sorted(text)).toEqual(['abcd23', 'acd3', 'bcd3']);
  });

  test('takes its depths from parameters', async () => {
    const text = "MATCH ({name: 'a'})-[:TO*$least..$most]->(it) RETURN DISTINCT it.name";
    expect(await sorted(text, { least: 0, most: 1 })).toEqual(['a', 'b', 'c']);
    expect(await sorted(text, { least: 2, most: 2 })).toEqual(['c', 'd']);
    expect(await sorted(text, { least: 3, most: 1 })).toEqual([]);
  });

  test.for([-1, 1.5, '2', null])('refuses the depth %s', async (most) => {
    const refusal = graph.query('MATCH ()-[*1..$most]->() RETURN 1', { most });
    await expect(refusal).rejects.toThrow('The depth $most must be an integer from 0 up');
  });

  test('applies its properties and all() to each step', async () => {
    const from = "MATCH p = ({name: 'a'})-[:TO*";
    expect(await sorted(`${from} {slow: true}]->() RETURN ${STOPS}`)).toEqual(['ac']);
    const text = `${from}]->() WHERE none(it IN nodes(p) WHERE it.name = 'b') RETURN ${STOPS}`;
    expect(await sorted(text)).toEqual(['ac', 'acd']);
  });

  test('finds distinct ends without walking each path', async () => {
    const dense = await openGraph([], { limits: { paths: 500 } });
    await dense.query('UNWIND range(1, 12) AS n CREATE (:V {n: n})');
    await dense.query('MATCH (a:V), (b:V) WHERE a <> b CREATE (a)-[:E]->(b)');
    const from = 'MATCH (a:V {n: 1})-[:E*]->(b)';
    expect(await column(dense, `${from} RETURN count(DISTINCT b)`)).toEqual([12]);
    expect(await column(dense, `${from} WITH DISTINCT b RETURN sum(b.n)`)).toEqual([78]);
    expect(await column(dense, 'MATCH (a) WHERE (a)-[*]-({n: 5}) RETURN count(a)')).toEqual([12]);
    await expect(dense.query(`${from} RETURN count(*)`)).rejects.toThrow('limits.paths');
  });
});

describe('shortestPath', () => {
  const between = (range: string, where = '', name = 'shortestPath') =>
    sorted(`MATCH p = ${name}(({name: 'a'})-[${range}]->({name: 'd'})) ${where} RETURN ${STOPS}`);

  test('gives a path of whole nodes and relationships', async () => {
    const text = "MATCH (a {name: 'a'}), (d:End), p = shortestPath((d)-[*]-(a)) RETURN p";
    const [path] = (await column(graph, text)) as [Path];
    expect(path.nodes.map(({ properties }) => properties.name)).toEqual(['d', 'c', 'a']);
    expect(path.relationships.map(({ properties }) => properties.n)).toEqual([3, 9]);
  });

  test('keeps within its range', async () => {
    expect(await between('*..2')).toEqual(['acd']);
    expect(await between('*..1')).toEqual([]);
    expect(await between(':LOOP*')).toEqual([]);
  });

  test('is the shortest of those that pass the conditions', async () => {
    expect(await between('*', 'WHERE all(r IN relationships(p) WHERE r.n < 9)')).toEqual(['abcd']);
    expect(await between('*', "WHERE any(n IN nodes(p) WHERE n.name = 'b')")).toEqual(['abcd']);
    expect(await between('*', "WHERE none(n IN nodes(p) WHERE n.name = 'a')")).toEqual([]);
    expect(await between('*', 'WHERE length(p) > 3')).toEqual(['abcdd']);
    expect(await between('*', 'WHERE length(p) > 4')).toEqual([]);
    expect(await between('*', 'WHERE length(p) > 2', 'allShortestPaths')).toEqual(['abcd', 'acdd']);
  });

  test('may have a condition that differs from row to row', async () => {
    const text = `UNWIND [10, 5, 2] AS most
      OPTIONAL MATCH p = shortestPath(({name: 'a'})-[rs*]->({name: 'd'}))
      WHERE all(r IN rs WHERE r.n < most) RETURN length(p)`;
    expect(await column(graph, text)).toEqual([2, 3, null]);
  });

  test('leads from a node to itself only with a range from 0', async () => {
    const text = (range: string) =>
      `MATCH (n:End), p = shortestPath((n)-[${range}]-(n)) RETURN length(p)`;
    expect(await column(graph, text('*0..'))).toEqual([0]);
    expect(await column(graph, text('*'))).toEqual([]);
  });

  test('finds nothing from a node that has since been deleted', async () => {
    const own = await openGraph();
    const [a, b] = await column(
      own,
      'CREATE (a:A)-[:R]->(b) WITH a, b UNWIND [a, b] AS n RETURN n',
    );
    await own.query('MATCH (a:A) DETACH DELETE a');
    const text = 'WITH $a AS a, $b AS b MATCH p = shortestPath((a)-[*0..]-(b)) RETURN length(p)';
    expect(await column(own, text, { a, b })).toEqual([]);
    expect(await column(own, text, { a: b, b })).toEqual([0]);
  });

  test('runs on a projection, with one connection and inside a transaction', async () => {
    const own = await openGraph([], onServer ? { poolSize: 1 } : {});
    await own.query('CREATE (:A)-[:R]->()-[:R]->()-[:R]->()-[:R]->(:B)');
    const length = () => column(own, 'MATCH p = shortestPath((:A)-[*]->(:B)) RETURN length(p)');
    const unprojected = await statementsOf(own, length);
    await keepOnCoordinator(own);
    await own.project();
    expect(await length()).toEqual([4]);
    expect((await statementsOf(own, length)).length).toBeLessThan(unprojected.length);
    await own.transaction(async () => {
      await own.query('MATCH (a:A), (b:B) CREATE (a)-[:R]->(b)');
      expect(await length()).toEqual([1]);
    });
  });

  test('gives ties only as allShortestPaths', async () => {
    const own = await openGraph();
    await own.query('CREATE (a:A)-[:R]->()-[:R]->(b:B), (a)-[:R]->()-[:R]->(b)');
    const count = (name: string) =>
      column(own, `MATCH p = ${name}((:A)-[*]->(:B)) RETURN count(p)`);
    expect([await count('shortestPath'), await count('allShortestPaths')]).toEqual([[1], [2]]);
  });
});
