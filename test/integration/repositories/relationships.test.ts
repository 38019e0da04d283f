import { increment, Property, Relationship, RelationshipEntity } from 'kithgraph';
import { expect, test } from 'vitest';
import { refused } from '../../support/refusals.js';
import { Enrolment, Lesson, Student } from '../../support/school.js';
import { sharedGraph } from '../../support/shared-graph.js';

@Relationship({ from: () => Student, to: () => Lesson, unique: true })
class Grade extends RelationshipEntity<Student, Lesson> {
  @Property('integer') mark!: number;
  @Property('string', { nullable: true, unique: true }) paper!: string | null;
}

const emptyGraph = sharedGraph([Enrolment, Grade]);

async function open() {
  const graph = await emptyGraph();
  const lessons = graph.repository(Lesson);
  return {
    graph,
    enrolments: graph.repository(Enrolment),
    grades: graph.repository(Grade),
    ada: await graph.repository(Student).create({ name: 'Ada' }),
    art: await lessons.create({ subject: 'Art' }),
    law: await lessons.create({ subject: 'Law' }),
  };
}

test('create takes entities, records or ids, and always makes a new relationship', async () => {
  const { graph, enrolments, ada, art } = await open();
  const first = await enrolments.create(ada, art, { since: 1 });
  await enrolments.create(await graph.nodes.get(ada.id), art.id, { since: 2 });
  expect(first).toBeInstanceOf(Enrolment);
  expect(first.toJSON()).toEqual({ id: first.id, startId: ada.id, endId: art.id, since: 1 });
  expect(await ada.lessons.count()).toBe(2);
});

test('a relationship is read, changed and deleted as a node is', async () => {
  const { graph, enrolments, grades, ada, art } = await open();
  const it = await enrolments.create(ada, art, { since: 1 });
  expect(await enrolments.get(it.id)).toStrictEqual(it);
  expect(await enrolments.findBy({ startId: ada.id, since: 1 })).toEqual(it);
  expect(enrolments.from(await graph.relationships.get(it.id))).toStrictEqual(it);
  expect(await grades.find(it.id)).toBeNull();
  await enrolments.save(Object.assign(it, { since: 2 }));
  await enrolments.update(it.id, { since: increment(5) });
  expect((await enrolments.reload(it)).since).toBe(7);
  await enrolments.delete(it);
  expect([await enrolments.count(), await graph.nodes.count()]).toEqual([0, 3]);
});

test('save inserts one from build or new, whose ends are then fixed', async () => {
  const { enrolments, ada, art, law } = await open();
  await enrolments.save(enrolments.build(ada, art, { since: 1 }));
  const it = Object.assign(new Enrolment(), { startId: ada.id, since: 2 });
  await refused(enrolments.save(it), 'INVALID_ARGUMENT', 'Enrolment.endId');
  await enrolments.save(Object.assign(it, { endId: law.id }));
  await refused(enrolments.save(Object.assign(it, { endId: art.id })), 'INVALID_ARGUMENT', 'endId');
  await refused(enrolments.update(it.id, { endId: art.id } as never), 'INVALID_VALUE', 'endId');
  expect(await ada.lessons.orderBy('subject').pluck('subject')).toEqual(['Art', 'Law']);
});

test('a batch with one bad row links nothing', async () => {
  const { graph, enrolments, grades, ada, art } = await open();
  for (const [repository, values] of [
    [enrolments, { since: 1 }],
    [grades, { mark: 1 }],
  ] as const) {
    const ending = (row: unknown) => repository.createMany([[ada, art, values], row] as never);
    await refused(ending([ada, 99, values]), 'NOT_FOUND', 'Lesson 99 does not exist');
    await refused(ending([art, ada, values]), 'INVALID_ARGUMENT', 'must be Student');
    await refused(ending([ada, art]), 'INVALID_VALUE', 'is required');
    await refused(ending(values), 'INVALID_ARGUMENT', '[start, end, values]');
  }
  expect(await graph.relationships.count()).toBe(0);
});

test('a unique relationship is found, merged and adopted by its ends', async () => {
  const { grades, ada, art, law } = await open();
  const { entity, created } = await grades.findOrCreate(ada, art, { mark: 1, paper: 'p' });
  expect([created, await grades.findOrCreate(ada, art, { mark: 2 })]).toEqual([
    true,
    { entity, created: false },
  ]);
  const upserted = await grades.upsertMany([
    [ada, law, { mark: 3 }],
    [ada, art, { mark: 4 }],
    [ada, law, { mark: 5 }],
  ]);
  expect(upserted).toMatchObject([
    { mark: 5 },
    { id: entity.id, mark: 4, paper: 'p' },
    { mark: 5 },
  ]);
  const built = await grades.save(grades.build(ada, art, { mark: 6 }));
  expect(built).toMatchObject({ id: entity.id, mark: 6, paper: null });
  expect(await grades.orderBy('id').pluck('mark')).toEqual([6, 5]);
});

test('upsertMany by a unique property never moves a relationship', async () => {
  const { grades, ada, art, law } = await open();
  const upsert = (lesson: Lesson, mark: number) =>
    grades.upsertMany([[ada, lesson, { mark, paper: 'p' }]], { on: ['paper'] });
  await upsert(art, 1);
  await upsert(art, 2);
  await refused(upsert(law, 3), 'UNIQUE_VIOLATION', 'Grade.paper');
  expect(await grades.toArray()).toMatchObject([{ endId: art.id, mark: 2 }]);
});

test('one key with two pairs of ends in a batch is refused', async () => {
  const { grades, ada, art, law } = await open();
  const rows = [art, law].map((lesson) => [ada, lesson, { mark: 1, paper: 'p' }] as const);
  await refused(grades.upsertMany(rows, { on: ['paper'] }), 'UNIQUE_VIOLATION', 'Grade.paper');
  expect(await grades.count()).toBe(0);
});

test('relationships that may repeat cannot be told by their ends', async () => {
  const { enrolments, ada, art } = await open();
  await refused(enrolments.findOrCreate(ada, art, { since: 1 }), 'INVALID_MODEL', 'unique: true');
  await refused(enrolments.upsertMany([[ada, art, { since: 1 }]]), 'INVALID_MODEL', 'unique: true');
});
