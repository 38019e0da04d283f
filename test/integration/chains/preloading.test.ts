import { gte, HasMany, Node, NodeEntity, Property, type Default, type Many } from 'kithgraph';
import { describe, expect, test } from 'vitest';
import { fillCampus, graphForFile, names } from '../../support/campus.js';
import { openGraph, statementsOf } from '../../support/graphs.js';
import { Enrolment, Lesson, schoolModels, Student } from '../../support/school.js';
import { drawn, Hub, Stop } from '../../support/stops.js';

const graph = await graphForFile(schoolModels);
const { students, ada, bob, cy, hilltop } = await fillCampus(graph);
const byName = students.orderBy('name');
const lessonsOf = (student: Student) => names(student.lessons.loaded);

test('a preloaded association holds what reading it gives, with no further I/O', async () => {
  const found = await byName.with('lessons', 'school').toArray();
  graph.log.length = 0;
  expect(found.map((it) => lessonsOf(it).sort())).toEqual([
    ['maths', 'science', 'science'],
    ['art', 'science'],
    ['maths'],
    [],
  ]);
  expect(found.map((it) => it.school.loaded)).toEqual([hilltop, hilltop, null, null]);
  expect(graph.log).toEqual([]);
});

test('an association that was not preloaded throws, and is never an empty list', async () => {
  const [found] = await byName.with('lessons').toArray();
  const notLoaded = (message: RegExp) =>
    expect.objectContaining({ code: 'NOT_LOADED', message: expect.stringMatching(message) });
  expect(() => found?.friends.loaded).toThrow(notLoaded(/Student\.friends.*with\('friends'\)/));
  expect(() => found?.school.loaded).toThrow(notLoaded(/Student\.school/));
  expect(() => found?.lessons.loaded[0]?.teachers.loaded).toThrow(notLoaded(/Lesson\.teachers/));
});

test('paths nest, and those that begin alike share their statement', async () => {
  const chain = students.matchTo(cy).with('lessons.teachers', 'friends').with('lessons.students');
  graph.log.length = 0;
  const found = await chain.first();
  expect(graph.log).toHaveLength(5);
  expect(found?.friends.loaded).toEqual([bob]);
  expect(names(found!.lessons.loaded[0]!.teachers.loaded)).toEqual(['Mr Jones']);
  expect(names(found!.lessons.loaded[0]!.students.loaded).sort()).toEqual(['Ada', 'Cy']);
});

test('the number of statements does not grow with the parents', async () => {
  const large = await openGraph(schoolModels);
  const count = 1200;
  const rows = Array.from({ length: count }, (_, at) => String(at));
  const people = await large.repository(Student).createMany(rows.map((name) => ({ name })));
  const topics = await large.repository(Lesson).createMany(rows.map((subject) => ({ subject })));
  await large
    .repository(Enrolment)
    .createMany(people.map((it, at) => [it, topics[count - 1 - at]!, { since: 2001 }]));
  const chain = large.repository(Student).with('lessons.students', 'friends');
  expect(await statementsOf(large, () => chain.limit(1).toArray())).toHaveLength(4);
  large.log.length = 0;
  const found = await chain.orderBy('id').toArray();
  expect(large.log).toHaveLength(4);
  expect(found.flatMap(lessonsOf)).toEqual(rows.toReversed());
  expect(await statementsOf(large, () => chain.limit(0).toArray())).toHaveLength(1);
});

describe('a function refines an association per parent', () => {
  test('by order and limit', async () => {
    const chain = byName.with({
      lessons: (it) => it.distinct().orderBy('subject', 'desc').limit(1),
    });
    expect((await chain.toArray()).map(lessonsOf)).toEqual([
      ['science'],
      ['science'],
      ['maths'],
      [],
    ]);
  });

  test('by order alone, also by a property of the relationship', async () => {
    const chain = byName.with({
      lessons: (it) => it.as('l', 'r').orderBy('since', { of: 'r', direction: 'desc' }),
    });
    expect((await chain.limit(2).toArray()).map(lessonsOf)).toEqual([
      ['maths', 'science', 'science'],
      ['art', 'science'],
    ]);
  });

  test('by filters, which drop no parent', async () => {
    const chain = byName.with({
      lessons: (it) => it.whereRel({ since: gte(2002) }).where({ subject: 'science' }),
    });
    expect((await chain.toArray()).map(lessonsOf)).toEqual([['science'], [], [], []]);
  });

  test('by another chain, and with preloads of its own', async () => {
    const chain = students.with({ lessons: (it) => it.except(ada.lessons).with('teachers') });
    const [lesson, ...rest] = (await chain.matchTo(bob).first())!.lessons.loaded;
    expect([lesson?.subject, names(lesson!.teachers.loaded), rest]).toEqual([
      'art',
      ['Ms Hall'],
      [],
    ]);
  });
});

test('every call that gives nodes preloads them, and no other call does', async () => {
  const chain = ada.friends.with('friends');
  const streamed = [];
  for await (const student of chain) streamed.push(student);
  const results = [
    streamed[0],
    await chain.last(),
    await chain.sample(),
    await chain.distinct().first(),
    await chain.hops(1).first(),
    (await chain.page({ size: 1 })).items[0],
    (await chain.withRels())[0]?.node,
    (await chain.paths<Student>())[0]?.end,
    await chain.as('f').lessons.first({ of: 'f' }),
  ];
  for (const found of results) expect(names(found!.friends.loaded).sort()).toEqual(['Ada', 'Cy']);
  expect(await statementsOf(graph, () => chain.count())).toHaveLength(1);
});

test('a stream preloads batch by batch, and reads no further than it is asked to', async () => {
  const large = await openGraph(schoolModels);
  const repository = large.repository(Student);
  await repository.createMany(Array.from({ length: 900 }, (_, at) => ({ name: String(at) })));
  const fetches = () => large.log.filter(({ sql }) => sql.startsWith('fetch'));
  large.log.length = 0;
  let count = 0;
  for await (const student of repository.with('friends')) {
    expect(student.friends.loaded).toEqual([]);
    if (++count === 1) expect(fetches()).toHaveLength(1);
  }
  expect(count).toBe(900);
  expect(fetches().length).toBeGreaterThan(1);
  expect(large.log.length).toBeLessThan(20);
});

test('a parent that comes twice gets two lists', async () => {
  const [first, second] = await ada.lessons.limit(2).with('teachers').toArray();
  first?.teachers.loaded.pop();
  expect(second?.teachers.loaded).toHaveLength(2);
});

test('preloaded nodes have their versions', async () => {
  @Node()
  class Draft extends NodeEntity {
    @Property('string') title!: string;
    @Property('integer', { version: true }) version!: Default<number>;
    @HasMany(() => Draft, { type: 'CITES' }) cites!: Many<Draft>;
  }
  const drafts = (await openGraph([Draft])).repository(Draft);
  const root = await drafts.create({ title: 'root' });
  await root.cites.create({ title: 'kept' });
  await drafts.update(await root.cites.create({ title: 'old' }), { title: 'new' });
  const found = await drafts.with({ cites: (it) => it.orderBy('id') }).first();
  expect(found?.cites.loaded.map(({ version }) => version)).toEqual([1, 2]);
});

test('preloaded nodes are of their own classes, and are read in the transaction', async () => {
  const { a, b, stops, graph } = await drawn('a->A, b->b');
  await graph.transaction(async () => {
    await a.next.add(b);
    const found = await stops.with({ next: (it) => it.orderBy('name') }).first();
    expect(found?.next.loaded.map((it) => it.constructor)).toEqual([Hub, Stop]);
  });
});
