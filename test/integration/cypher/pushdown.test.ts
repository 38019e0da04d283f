import { Node, NodeEntity, Property } from 'kithgraph';
import { CompiledQuery, sql } from 'kysely';
import { expect, test } from 'vitest';
import { graphForFile } from '../../support/campus.js';
import { column, table } from '../../support/cypher.js';
import { statementsOf } from '../../support/graphs.js';
import { rowsScanned } from '../../support/rows-scanned.js';

@Node()
class User extends NodeEntity {
  @Property('string', { unique: true }) name!: string;
  @Property('integer', { index: true }) score!: number;
  @Property('date', { index: true }) joined!: Date;
  @Property('string', { array: true, index: true }) tags!: string[];
  @Property('integer') team!: number;
  @Property('string') mentor!: string;
}

const SIZE = 5000;
const graph = await graphForFile([User]);
const [node, relationship] = [sql.id(graph.schema, 'node'), sql.id(graph.schema, 'relationship')];
await graph.repository(User).createMany(
  Array.from({ length: SIZE }, (_, at) => {
    const [name, mentor, tags] = [`u${at}`, `u${at >> 1}`, [`t${at}`]];
    return { name, mentor, tags, score: at >> 1, joined: new Date(at), team: at % 3 };
  }),
);
// A ring in which each user knows the next one and the seventh.
await sql`insert into ${relationship} (type, start_id, end_id, start_labels, end_labels)
  select 'KNOWS', n, 1 + (n + step - 1) % ${sql.lit(SIZE)}, ':User:', ':User:'
  from generate_series(1, ${sql.lit(SIZE)}) n, unnest('{1,7}'::int[]) step`.execute(graph.kysely);
await sql`vacuum (analyze) ${node}, ${relationship}`.execute(graph.kysely);

const given = { name: 'u70', names: ['u1', 'u2'], id: 9, at: new Date(5), few: 3 };
const isRead = (text: string) => /^(select|with|declare)/.test(text);

/** The statements of a query that read the graph. */
async function readsOf(text: string) {
  await statementsOf(graph, () => graph.query(text, given));
  return graph.log.filter((event) => isRead(event.sql));
}

test.for([
  'MATCH (u:User {name: $name}) RETURN u',
  'MATCH (u) WHERE id(u) = $id RETURN u',
  'START u = node(5, 50) MATCH u-->v RETURN v',
  'MATCH ()-[r]-() WHERE id(r) = $id RETURN r',
  'MATCH (u:User) WHERE u.name IN $names OR u.score = 7.0 RETURN u',
  'MATCH (u:User) WHERE 5 < u.score <= 9 RETURN u',
  'MATCH (u:User) WHERE NOT u.joined > $at RETURN u',
  "MATCH (u:User) WHERE u.name STARTS WITH 'u499' RETURN u",
  "MATCH (u:User) WHERE 't77' IN u.tags RETURN u",
  'MATCH (a:User)-[:KNOWS]->()-[:KNOWS]-(b:User {name: $name}) RETURN a',
  'MATCH p = (a:User)-[:KNOWS*1..$few]->(b:User {name: $name}) RETURN length(p)',
  'MATCH (a:User {name: $name}) OPTIONAL MATCH (a)-->(b) WHERE NOT (b)-->(a) RETURN b',
  'MATCH (a:User {name: $name}), (b:User) WHERE b.name = a.mentor RETURN b',
  'UNWIND $names AS name MATCH (u:User {name: name})-->(v) RETURN v',
  'MATCH (u:User) RETURN u ORDER BY u.score DESC SKIP 2 LIMIT $few',
  'MATCH (u:User) RETURN u.name AS name ORDER BY u.score, name LIMIT 5',
])('%s is one statement, which reads a few rows by indexes', async (text) => {
  const [only, ...others] = await readsOf(text);
  expect(others).toEqual([]);
  expect(await rowsScanned(graph, only!.sql, only!.parameters)).toBeLessThan(200);
});

test.for<[string, number, unknown[][]]>([
  ['MATCH (:User)-->()-->()-->()-->() RETURN count(*)', 1, [[16 * SIZE]]],
  ['MATCH (a)-->(b) WITH a, b MATCH (b)-->(c) RETURN count(DISTINCT c)', 1, [[SIZE]]],
  ['MATCH (a:User), (b:User) WHERE a.mentor = b.name RETURN count(*)', 1, [[SIZE]]],
  ['MATCH (a)-->(b) WHERE a.score > b.score RETURN count(*)', 1, [[8]]],
  ['MATCH ()-[r]->() RETURN type(r), count(*)', 1, [['KNOWS', 2 * SIZE]]],
  ['MATCH (u:User) WITH DISTINCT u.team AS team RETURN sum(team)', 3, [[3]]],
  ['MATCH (u:User) RETURN u.mentor ORDER BY u.team, u.score SKIP 4000 LIMIT 1', 1, [['u1000']]],
  [
    `MATCH (u:User) OPTIONAL MATCH (u)-->(v {team: 0})
    RETURN u.team, count(v) AS n ORDER BY n DESC LIMIT 1`,
    1,
    [[2, 3330]],
  ],
])('%s moves %i rows', async ([text, moved, rows]) => {
  expect(await table(graph, text)).toEqual(rows);
  const [only, ...others] = await readsOf(text);
  expect(others).toEqual([]);
  const again = CompiledQuery.raw(only!.sql, [...only!.parameters]);
  expect((await graph.kysely.executeQuery(again)).rows).toHaveLength(moved);
});

test.for([
  'MATCH (u)-->(v) RETURN v',
  'OPTIONAL MATCH (u)-->(v) WHERE v.score % 2 = 0 RETURN v',
  'RETURN [(u)-->(v) | v.name]',
  'RETURN EXISTS { (u)-[*..3]->({team: 1}) }, COUNT { (u)--() }',
  'MERGE (:User {name: u.mentor})',
])('%s sends no more statements for 600 rows than for 6', async (tail) => {
  const sent = async (score: number) =>
    (await readsOf(`MATCH (u:User) WHERE u.score < ${score} WITH u ORDER BY u.name ${tail}`)).length;
  const few = await sent(3);
  expect(await sent(300)).toBeLessThanOrEqual(few);
  expect(few).toBeLessThan(12);
});

test('the searches for many shortest paths share their statements', async () => {
  const text = `MATCH (u:User) WHERE u.score < 300 WITH u, u.score + 5 AS score
    MATCH p = shortestPath((u)-[*]->(:User {score: score})) RETURN count(p)`;
  expect(await column(graph, text)).toEqual([1200]);
  expect((await readsOf(text)).length).toBeLessThan(20);
});

test('only the properties that are read are fetched', async () => {
  const [read] = await readsOf('MATCH (a:User {name: $name})-->(b) WITH b RETURN b.team');
  const { rows } = await graph.kysely.executeQuery(CompiledQuery.raw(read!.sql, [...read!.parameters]));
  expect(rows.flatMap((row) => Object.values(row as object))).toEqual(['2', '2']);
});

test('a large result is read through a cursor', async () => {
  const text = 'MATCH (a)-->()-->()-->(b) WHERE a.score % 2 = $rest RETURN b.team';
  expect(await column(graph, text, { rest: 0 })).toHaveLength(4 * SIZE);
  const sent = await statementsOf(graph, () => graph.query(text, { rest: 0 }));
  expect(sent.filter(isRead)).toEqual([expect.stringMatching(/^declare/)]);
});

test('a pattern with too many matches ends when its time is up, on either engine', async () => {
  const endless = graph.query('MATCH (a), (b), (c) RETURN count(*)', {}, { timeoutMs: 100 });
  await expect(endless).rejects.toThrow('limits.queryMs');
});

test('a query that has run takes up an index that is made later', async () => {
  const text = 'MATCH (u:User {mentor: $name}) RETURN u';
  await readsOf(text);
  await graph.query('CREATE INDEX FOR (u:User) ON (u.mentor)');
  await sql`analyze ${node}`.execute(graph.kysely);
  const [read] = await readsOf(text);
  expect(await rowsScanned(graph, read!.sql, read!.parameters)).toBeLessThan(10);
});

test('EXPLAIN shows what runs where', async () => {
  const text = `EXPLAIN MATCH (a:User {name: $name})-[:KNOWS]->()-->(b)
    WHERE b.team = 1 AND b.score % 2 = 0 RETURN b.name`;
  const { rows } = await graph.query(text, given);
  expect(rows.map(({ runsIn, description }) => [runsIn, description])).toEqual([
    ['database', "MATCH (a:User)-[:KNOWS]->()-->(b) WHERE a.name = $name AND b.team = 1"],
    ['process', 'WHERE b.score % 2 = 0'],
    ['process', 'RETURN b.name'],
  ]);
  expect(rows[0]?.sql).toBe((await readsOf(text.slice(8)))[0]?.sql.replace(/ limit \d+$/, ''));
});
