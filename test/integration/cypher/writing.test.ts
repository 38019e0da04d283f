import { Node, NodeEntity, Property, type Default } from 'kithgraph';
import { describe, expect, test } from 'vitest';
import { Account, bankModels } from '../../support/bank.js';
import { changesOf, column, table } from '../../support/cypher.js';
import { statementsOf } from '../../support/graphs.js';
import { refused } from '../../support/refusals.js';
import { sharedGraph } from '../../support/shared-graph.js';

@Node()
class Note extends NodeEntity {
  @Property({ timestamp: 'created' }) createdAt!: Default<Date>;
  @Property({ timestamp: 'updated' }) updatedAt!: Default<Date>;
}

const emptyGraph = sharedGraph([...bankModels, Note]);

describe('CREATE', () => {
  test('makes nodes, relationships and paths, and counts them', async () => {
    const graph = await emptyGraph();
    const text = 'CREATE p = (a:A:B $given)<-[:R {w: a.x + 1}]-({none: null}) RETURN length(p)';
    expect(await changesOf(graph, text, { given: { x: 1 } })).toEqual({
      nodesCreated: 2,
      relationshipsCreated: 1,
      labelsAdded: 2,
      propertiesSet: 2,
    });
    expect(await table(graph, 'MATCH (s)-[r]->(:A) RETURN keys(s), r.w')).toEqual([[[], 2]]);
  });

  test('is not seen by the MATCH before it, and is by the one after it', async () => {
    const graph = await emptyGraph();
    await graph.query('CREATE (), () RETURN 1 LIMIT 0');
    const text = 'MATCH () CREATE () WITH count(*) AS made MATCH () RETURN made, count(*)';
    expect(await table(graph, text)).toEqual([[2, 4]]);
  });

  test.each([
    ['[{a: 1}]', 'QUERY_FAILED', 'not a map'],
    ['a', 'QUERY_FAILED', 'not a node'],
    ['1.0 / 0', 'INVALID_VALUE', 'B.x must be a finite number'],
    ['$nul', 'INVALID_VALUE', 'U+0000'],
  ])('refuses to store %s, and writes nothing', async (value, code, said) => {
    const graph = await emptyGraph();
    await refused(
      graph.query(`CREATE (a) WITH a CREATE (:B {x: ${value}})`, { nul: '\0' }),
      code,
      said,
    );
    expect(await graph.nodes.count()).toBe(0);
  });
});

describe('SET and REMOVE', () => {
  test('change properties and labels', async () => {
    const graph = await emptyGraph();
    await graph.query('CREATE (:A {a: 1, b: 2, c: 3})-[:R {a: 1}]->()');
    const text = 'MATCH (n)-[r]->() SET n += {b: null, d: 4}, n:B, r = {b: n.d} REMOVE n.c, n:A:C';
    expect(await changesOf(graph, text)).toEqual({
      propertiesSet: 5,
      labelsAdded: 1,
      labelsRemoved: 1,
    });
    expect(await table(graph, 'MATCH (n:B)-[r]->() RETURN labels(n), n {.*}, r {.*}')).toEqual([
      [['B'], { a: 1, d: 4 }, { b: 4 }],
    ]);
  });

  test('let each row see the one before, under whatever variable', async () => {
    const graph = await emptyGraph();
    await graph.query('CREATE ({n: 0})');
    const text = 'MATCH (a), (b) UNWIND [1, 2, 3] AS n SET a.n = b.n * 10 + n RETURN b.n';
    expect(await column(graph, text)).toEqual([123, 123, 123]);
  });

  test('write a float over an equal integer', async () => {
    const graph = await emptyGraph();
    await graph.query('CREATE (a {n: 1}) WITH a SET a.n = 1.0');
    expect(await column(graph, 'MATCH (a) RETURN a.n / 2')).toEqual([0.5]);
  });

  test('build on what is stored, and not on an old entity that is passed in', async () => {
    const graph = await emptyGraph();
    const node = await graph.nodes.create([], { n: 1 });
    await graph.nodes.update(node, { n: 10 });
    expect(await column(graph, 'WITH $node AS a SET a.n = a.n + 1 RETURN a.n', { node })).toEqual([
      11,
    ]);
  });
});

describe('DELETE', () => {
  test('refuses a node that keeps a relationship, but not one that loses it later', async () => {
    const graph = await emptyGraph();
    await graph.query('CREATE (:A)-[:R]->()');
    await refused(graph.query('MATCH (a:A) DELETE a'), 'QUERY_FAILED', 'DETACH DELETE');
    expect(await changesOf(graph, 'MATCH (a)-[r]->() DELETE a WITH r DELETE r')).toEqual({
      nodesDeleted: 1,
      relationshipsDeleted: 1,
    });
  });

  test('frees a unique key for the same query, and its node cannot be read again', async () => {
    const graph = await emptyGraph();
    await graph.query("CREATE (:Account {name: 'a'})");
    await graph.query("MATCH (old:Account) DELETE old CREATE (:Account {name: 'a', n: 2})");
    await refused(graph.query('MATCH (a) DELETE a RETURN a.n'), 'QUERY_FAILED', 'deleted');
    expect(await column(graph, 'MATCH (a) RETURN a.n')).toEqual([2]);
  });

  test('with DETACH follows the declared rules, and counts what went along', async () => {
    const graph = await emptyGraph();
    await graph.query('CREATE (:Card)<-[:HAS_CARD]-(:Account)-[:HELD_AT]->(:Branch)');
    await refused(graph.query('MATCH (b:Branch) DETACH DELETE b'), 'DELETE_RESTRICTED');
    expect(await changesOf(graph, 'MATCH (a:Account) DETACH DELETE a')).toEqual({
      nodesDeleted: 2,
      relationshipsDeleted: 2,
    });
    expect(await column(graph, 'MATCH (n) RETURN labels(n)')).toEqual([['Branch']]);
  });
});

describe('MERGE', () => {
  test('creates once, and matches from then on', async () => {
    const graph = await emptyGraph();
    const text = `UNWIND $keys AS k MERGE (n:K {k: k})
      ON CREATE SET n.seen = 1 ON MATCH SET n.seen = n.seen + 1`;
    expect(await changesOf(graph, text, { keys: [1, 2, 1] })).toEqual({
      nodesCreated: 2,
      labelsAdded: 2,
      propertiesSet: 5,
    });
    await graph.query(text, { keys: [2, 2, 3] });
    expect(await column(graph, 'MATCH (n) RETURN n.seen ORDER BY n.k')).toEqual([2, 3, 1]);
  });

  test('with no direction matches what an earlier row created the other way', async () => {
    const graph = await emptyGraph();
    await graph.query('CREATE (), ()');
    expect(await changesOf(graph, 'MATCH (a), (b) MERGE (a)-[:R]-(b)')).toEqual({
      relationshipsCreated: 3,
    });
  });

  test('matches a long pattern across the pieces that earlier rows created', async () => {
    const graph = await emptyGraph();
    const text = `CREATE (w), (x), (y), (z), (v) WITH [[w, x, y], [y, z, v], [x, y, z]] AS all
      UNWIND all AS it WITH it[0] AS a, it[1] AS b, it[2] AS c MERGE (a)-[:R]->(b)-[:R]->(c)`;
    expect(await changesOf(graph, text)).toEqual({ nodesCreated: 5, relationshipsCreated: 4 });
  });

  test('sees that an earlier row changed a key', async () => {
    const graph = await emptyGraph();
    const text =
      'UNWIND [1, 2, 1] AS k MERGE (n:K {k: k}) ON CREATE SET n.k = k + 1 RETURN id(n) > 0';
    expect(await changesOf(graph, text)).toEqual({
      nodesCreated: 2,
      labelsAdded: 2,
      propertiesSet: 4,
    });
    expect(await column(graph, 'MATCH (n) RETURN n.k')).toEqual([2, 2]);
  });

  test('sees that an earlier row changed what its key is computed from', async () => {
    const graph = await emptyGraph();
    await graph.query(`CREATE (c {next: 1}) WITH c UNWIND [1, 2, 3] AS _
      MERGE (:K {k: c.next}) ON CREATE SET c.next = c.next * 2`);
    expect(await column(graph, 'MATCH (n:K) RETURN n.k ORDER BY n.k')).toEqual([1, 2, 4]);
  });

  test('shows each row, in a pattern inside an expression, what earlier rows created', async () => {
    const graph = await emptyGraph();
    const text =
      'UNWIND [7, 8] AS k MERGE (n:K {k: k}) ON CREATE SET n.nth = COUNT { (:K) } RETURN n.nth';
    expect(await column(graph, text)).toEqual([1, 2]);
  });

  test('draws a random value once for each row and match', async () => {
    const graph = await emptyGraph();
    await graph.query('UNWIND [1, 2, 3] AS _ MERGE (:K {k: randomUUID()})');
    const text = 'MERGE (n:K) ON MATCH SET n.r = rand() RETURN count(DISTINCT n.r)';
    expect(await column(graph, text)).toEqual([3]);
  });

  test('fails on a unique key that a node which does not match has', async () => {
    const graph = await emptyGraph();
    await graph.query("CREATE (:Account {name: 'a'})");
    await refused(
      graph.query("MERGE (:Account {name: 'a', n: 1})"),
      'UNIQUE_VIOLATION',
      'Account.name',
    );
  });
});

describe('FOREACH', () => {
  test('does all of its clauses for one item before the next, and keeps its row', async () => {
    const graph = await emptyGraph();
    const text = `CREATE (c {n: 1}) FOREACH (_ IN [] | DELETE c)
      FOREACH (_ IN [1, 2] | CREATE (:A {n: c.n}) SET c.n = c.n + 1)
      FOREACH (_ IN [1, 2] | SET c.n = c.n + 1 FOREACH (by IN [1, 10] | MERGE (:A {n: c.n * by})))
      RETURN c.n`;
    expect(await column(graph, text)).toEqual([5]);
    expect(await column(graph, 'MATCH (a:A) RETURN a.n ORDER BY a.n')).toEqual([
      1, 2, 4, 5, 40, 50,
    ]);
  });

  test('sees what it did for earlier rows and items, in its list and in patterns', async () => {
    const graph = await emptyGraph();
    await graph.query(`CREATE (a:A) WITH a UNWIND [1, 2] AS n
      FOREACH (_ IN CASE WHEN a.first IS NULL THEN [1] ELSE [] END | SET a.first = n)
      FOREACH (_ IN [1, 2] | CREATE (a)-[:R]->() SET a.out = COUNT { (a)-->() })`);
    expect(await table(graph, 'MATCH (a:A) RETURN a.first, a.out')).toEqual([[1, 4]]);
  });

  test('may delete what it has just created', async () => {
    const graph = await emptyGraph();
    await graph.query('FOREACH (_ IN [1, 2] | CREATE (a)-[:R]->(:Kept) DETACH DELETE a)');
    expect([await graph.nodes.count(), await graph.relationships.count()]).toEqual([2, 0]);
  });
});

test.each([
  'UNWIND range(1, 300) AS n CREATE (a:A {n: n})-[:R]->(b:B {of: id(a)}) SET b.id = id(b)',
  `UNWIND range(1, 300) AS n MERGE (a:A {n: n % 200})
    ON CREATE SET a.id = id(a) ON MATCH SET a += {n: n % 200, m: n} MERGE (a)-[:R]->(:B)`,
  'CREATE (r) FOREACH (n IN range(1, 300) | MERGE (a:A {n: n}) SET a.m = n MERGE (r)-[:R]->(a))',
  `UNWIND range(1, 300) AS n CREATE (a)-[:R]->(b)
    WITH a, b SET a:A, a.out = COUNT { (a)-->() } DETACH DELETE b`,
])('%s takes few statements', async (text) => {
  const graph = await emptyGraph();
  expect((await statementsOf(graph, () => graph.query(text))).length).toBeLessThan(30);
  expect(await graph.nodes.count('A')).toBeGreaterThanOrEqual(200);
});

test('unique keys, has-ones and versions hold, and a failure undoes the whole query', async () => {
  const graph = await emptyGraph();
  const accounts = graph.repository(Account);
  const ada = await accounts.create({ name: 'ada' });
  await refused(graph.query("CREATE (a {name: 'ada'}) WITH a SET a:Account"), 'UNIQUE_VIOLATION');
  const twice = 'MATCH (a:Account) CREATE (:Card)<-[:HAS_CARD]-(a)-[:HAS_CARD]->(:Card)';
  await refused(graph.query(twice), 'UNIQUE_VIOLATION');
  expect(await graph.nodes.count()).toBe(1);
  await graph.query('MATCH (a:Account) SET a.balance = 5');
  await refused(accounts.save(Object.assign(ada, { balance: 1 })), 'STALE_ENTITY');
});

test('declared timestamps are set, and outlast a replacement of all properties', async () => {
  const graph = await emptyGraph();
  const [old, since] = [new Date(0), new Date()];
  const made = 'CREATE (n:Note {updatedAt: $old}) RETURN n.createdAt >= $since, n.updatedAt';
  expect(await table(graph, made, { old, since })).toEqual([[true, old]]);
  const changed = 'MATCH (n) SET n = {a: 1} RETURN n.createdAt >= $since, n.updatedAt >= $since';
  expect(await table(graph, changed, { since })).toEqual([[true, true]]);
});

test('a query joins the transaction around it', async () => {
  const graph = await emptyGraph();
  const undone = graph.transaction(async () => {
    await graph.query('CREATE (:A)');
    expect(await column(graph, 'MATCH (a:A) RETURN count(a)')).toEqual([1]);
    throw new Error('undone');
  });
  await expect(undone).rejects.toThrow('undone');
  expect(await graph.nodes.count()).toBe(0);
});
