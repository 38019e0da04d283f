import { randomBytes } from 'node:crypto';
import {
  HasMany,
  HasOne,
  Node,
  NodeEntity,
  Property,
  Relationship,
  RelationshipEntity,
} from 'kithgraph';
import type { BulkLoad, Many, One, UniqueViolationError } from 'kithgraph';
import { describe, expect, test } from 'vitest';
import { graphForFile } from '../../support/campus.js';
import { connectBare, openGraph } from '../../support/graphs.js';
import { addLine, countsOf, indexesOf, LARGE } from '../../support/loads.js';
import { refused } from '../../support/refusals.js';

@Node({ uniqueKeys: [['floor', 'desk']] })
class Worker extends NodeEntity {
  @Property('string', { unique: true }) name!: string;
  @Property('string', { nullable: true, index: true }) motto!: string | null;
  @Property('integer', { nullable: true }) floor!: number | null;
  @Property('integer', { nullable: true }) desk!: number | null;
  @HasOne(() => Worker, { type: 'BOSS' }) boss!: One<Worker>;
  @HasMany(() => Worker, { type: 'PAL', direction: 'both', unique: true }) pals!: Many<Worker>;
}

@Relationship({ type: 'PAID', from: () => Worker, to: () => Worker })
class Payment extends RelationshipEntity<Worker, Worker> {
  @Property('integer', { unique: true }) receipt!: number;
}

const models = [Worker, Payment];
const [empty, live] = [await graphForFile(models), await graphForFile(models)];
const stored = await live.repository(Worker).create({ name: 'Stored' });
const [DUPLICATE, TOO_LONG] = ['UNIQUE_VIOLATION', randomBytes(4000).toString('hex')];

type Breach = (load: BulkLoad, a: number, b: number) => Promise<unknown>[];

const BREACHES: [rule: string, code: string, message: string | RegExp, breach: Breach][] = [
  ['a unique key', DUPLICATE, /name "A".*Worker.name/, (l) => [l.node('Worker', { name: 'A' })]],
  [
    'a key of two properties',
    DUPLICATE,
    'floor 1 and desk 2',
    (l) => ['C', 'D'].map((name) => l.node(Worker, { name, floor: 1, desk: 2 })),
  ],
  [
    'a has-one',
    DUPLICATE,
    'each Worker has one outgoing BOSS',
    (l, a, b) => [l.relationship(a, 'BOSS', b), l.relationship(a, 'BOSS', a)],
  ],
  [
    'a unique link, the other way round',
    DUPLICATE,
    'PAL links each Worker and Worker once',
    (l, a, b) => [l.relationship(a, 'PAL', b), l.relationship(b, 'PAL', a)],
  ],
  [
    'a unique key of a relationship',
    DUPLICATE,
    'receipt 5',
    (l, a, b) => [a, b].map((end) => l.relationship(a, Payment, end, { receipt: 5 })),
  ],
  [
    'the class of an end',
    'INVALID_ARGUMENT',
    'The end of PAID must be Worker',
    (l, a) => [l.node('Cat').then((cat) => l.relationship(a, Payment, cat, { receipt: 1 }))],
  ],
  ['a missing end', 'NOT_FOUND', '999999999', (l, a) => [l.relationship(a, 'R', 999_999_999)]],
  [
    'the size of an index entry',
    'LIMIT_EXCEEDED',
    'too long for its index',
    (l) => [l.node(Worker, { name: 'C', motto: TOO_LONG })],
  ],
];

describe.each([
  ['an empty graph', empty, true],
  ['a live graph', live, false],
])('a large load into %s', (_, graph, dropsIndexes) => {
  test.each(BREACHES)('is stopped by %s, and changes nothing', async (_, code, message, breach) => {
    const before = [await countsOf(graph), await indexesOf(graph)];
    graph.log.length = 0;
    const loading = graph.bulk(async (load) => {
      for (let n = 0; n < LARGE; n++) await load.node('Filler');
      const a = await load.node(Worker, { name: 'A' });
      await Promise.all(breach(load, a, await load.node(Worker, { name: 'B' })));
    });
    await refused(loading, code, message);
    expect(graph.log.some(({ sql }) => sql.startsWith('drop index'))).toBe(dropsIndexes);
    expect([await countsOf(graph), await indexesOf(graph)]).toEqual(before);
  });
});

test('a graph with no models obeys the rules, against stored rows too', async () => {
  const bare = await connectBare({ schema: live.schema });
  const loading = bare.bulk((load) => load.node('Worker', { name: stored.name }));
  const error = await refused<UniqueViolationError>(loading, DUPLICATE, '"Stored"');
  expect(error.properties).toEqual(['name']);
  await bare.close();
});

test('the indexes and keys that a load built afterwards are the same, and hold', async () => {
  const graph = await openGraph(models);
  const before = await indexesOf(graph);
  let ids: number[] = [];
  await graph.bulk(async (load) => (ids = await addLine(load, LARGE)));
  const dropped = graph.log.filter(({ sql }) => /^drop index| drop constraint/.test(sql));
  expect(dropped.map(({ sql }) => sql).join()).toMatch(/relationship_out.*node_pkey/);
  expect(await indexesOf(graph)).toEqual(before);
  await graph.nodes.delete(ids[1]!);
  expect(await countsOf(graph)).toEqual({ nodes: LARGE - 1, relationships: LARGE - 3 });
  expect((await graph.nodes.create(['Stop'])).id).toBeGreaterThan(ids.at(-1)!);
});
