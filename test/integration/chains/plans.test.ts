import { between, contains, HasMany, Node, NodeEntity, oneOf, Property } from 'kithgraph';
import { startsWith, type Many } from 'kithgraph';
import { sql } from 'kysely';
import { expect, test } from 'vitest';
import { graphForFile } from '../../support/campus.js';
import { rowsScanned } from '../../support/rows-scanned.js';

@Node()
class Member extends NodeEntity {
  @Property('string', { unique: true }) name!: string;
  @Property('integer', { index: true }) score!: number;
  @Property('date', { index: true }) joined!: Date;
  @Property('string', { array: true, index: true }) tags!: string[];
  @HasMany(() => Member, { type: 'KNOWS' }) knows!: Many<Member>;
  @HasMany(() => Member, { origin: 'knows' }) knownBy!: Many<Member>;
  @HasMany(() => Member, { type: 'KNOWS', direction: 'both' }) circle!: Many<Member>;
}

@Node()
class Club extends NodeEntity {}

const SIZE = 6000;
const graph = await graphForFile([Member, Club]);
const members = graph.repository(Member);
const [node, relationship] = [sql.id(graph.schema, 'node'), sql.id(graph.schema, 'relationship')];
await members.createMany(
  Array.from({ length: SIZE }, (_, at) => {
    return { name: `m${at}`, score: at % 2000, joined: new Date(at), tags: [`t${at}`] };
  }),
);
await graph.repository(Club).create({});
// Cubing makes a few members known by very many.
await sql`insert into ${relationship} (type, start_id, end_id, start_labels, end_labels)
  select 'KNOWS', 1 + n % ${sql.lit(SIZE)}, 1 + floor(${sql.lit(SIZE)} * (n * 0.6180339 % 1) ^ 3),
  ':Member:', ':Member:' from generate_series(1, ${sql.lit(2 * SIZE)}) n`.execute(graph.kysely);
await sql`vacuum (analyze) ${node}, ${relationship}`.execute(graph.kysely);
const member = await members.get(SIZE / 2);
const byScore = members.orderBy('score', 'desc');
const { next } = await byScore.page({ size: 3000 });

const calls: [string, () => Promise<unknown>][] = [
  ['find', () => members.find(member.id)],
  ['findBy a unique key', () => members.findBy({ name: 'm5000' })],
  ['one hop', () => member.knows.toArray()],
  ['one hop backwards', () => member.knownBy.toArray()],
  ['one hop either way', () => member.circle.toArray()],
  ['two hops', () => member.knows.knows.toArray()],
  ['a count of three hops', () => member.knows.knows.knows.count()],
  ['hops', () => member.knows.hops({ max: 3 }).toArray()],
  ['distinct hops', () => member.knows.hops({ max: 3 }).distinct().toArray()],
  ['an existence check on a hub', () => members.matchTo(1).knownBy.exists()],
  ['whereHas', () => members.where({ score: 7 }).whereHas('knows').toArray()],
  ['a list of ids', () => members.matchTo([5, 50, 500]).toArray()],
  ['a range', () => members.where({ score: between(5, 9) }).toArray()],
  ['a range of dates', () => members.where({ joined: between(new Date(5), new Date(9)) }).count()],
  ['oneOf', () => members.where({ name: oneOf(['m1', 'm2']) }).toArray()],
  ['startsWith', () => members.where({ name: startsWith('m599') }).toArray()],
  ['contains on an array', () => members.where({ tags: contains('t77') }).toArray()],
  ['a filter after a hop', () => members.knows.where({ name: 'm5000' }).toArray()],
  ['a rare class', () => graph.repository(Club).toArray()],
  ['first and last', async () => [await members.first(), await members.last()]],
  ['the top of an order', () => byScore.limit(5).toArray()],
  ['a page deep in an order', () => byScore.page({ size: 5, after: next })],
  ['a preload', () => members.where({ score: 7 }).with('knows').toArray()],
];

test.for(calls)('%s reads a few rows, by indexes', async ([, call]) => {
  graph.log.length = 0;
  await call();
  const sent = graph.log.splice(0);
  expect(sent).not.toEqual([]);
  for (const { sql: text, parameters } of sent) {
    expect(await rowsScanned(graph, text, parameters)).toBeLessThan(200);
  }
});

test('a hop that only passes through a node does not read it', async () => {
  const plan = await member.knows.knows.knows.explain();
  expect(plan.match(/ on node(_\d+)? /g)).toHaveLength(1);
});
