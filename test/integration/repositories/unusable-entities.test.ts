import { expect, test } from 'vitest';
import { openGraph, statementsOf, type TestGraph } from '../../support/graphs.js';
import { refused } from '../../support/refusals.js';
import { Enrolment, Lesson, School, schoolModels, Student } from '../../support/school.js';

async function open() {
  const graph = await openGraph(schoolModels);
  const students = graph.repository(Student);
  const ada = await students.create({ name: 'Ada' });
  const art = await graph.repository(Lesson).create({ subject: 'Art' });
  const school = await graph.repository(School).create({ name: 'Hill' });

  /** Expects each call that takes a node to refuse this one, before any SQL. */
  async function everyCallRefuses(it: Student, code: string, said: string) {
    const calls = [
      () => students.update(it, { age: 1 }),
      () => students.delete(it),
      () => students.reload(it),
      () => students.from(it),
      () => ada.friends.add(it),
      () => ada.friends.remove(it),
      () => ada.friends.set([it]),
      () => school.students.add(it),
      () => ada.friends.shortestPathTo(it),
      () => graph.repository(Enrolment).create(it, art, { since: 1 }),
      () => graph.relationships.create(ada, 'KNOWS', it),
      () => graph.nodes.update(it, { age: 1 }),
      () => graph.nodes.addLabels(it, ['A']),
      () => graph.nodes.delete(it),
    ];
    const statements = await statementsOf(graph, async () => {
      for (const call of calls) await refused(call, code, said);
    });
    expect(statements).toEqual([]);
  }
  return { graph, students, ada, art, everyCallRefuses };
}

const bobIn = (graph: TestGraph) => graph.repository(Student).create({ name: 'Bob' });

test('an unsaved entity is refused', async () => {
  const { students, ada, everyCallRefuses } = await open();
  const forged = Object.assign(new Student(), { id: ada.id });
  for (const bob of [students.build({ name: 'Bob' }), forged]) {
    await everyCallRefuses(bob, 'UNSAVED_ENTITY', 'Save it first');
    await refused(() => bob.lessons.count(), 'UNSAVED_ENTITY', 'Student.lessons');
  }
});

test('a deleted entity is refused, also by a chain taken from it before', async () => {
  const { graph, students, ada, everyCallRefuses } = await open();
  const bob = await bobIn(graph);
  const { friends } = bob;
  await students.delete(bob);
  await everyCallRefuses(bob, 'DELETED_ENTITY', `Student ${bob.id}, which was deleted`);
  await refused(students.save(bob), 'DELETED_ENTITY');
  await refused(() => bob.friends.count(), 'DELETED_ENTITY');
  await refused(friends.add(ada), 'DELETED_ENTITY');
  await refused(friends.create({ name: 'Max' }), 'DELETED_ENTITY');
  expect(await students.count()).toBe(1);
});

test('an entity of another graph is refused, though its id exists here', async () => {
  const { students, ada, everyCallRefuses } = await open();
  const bob = await bobIn(await openGraph(schoolModels));
  expect(bob.id).toBe(ada.id);
  await everyCallRefuses(bob, 'FOREIGN_ENTITY', 'belongs to another graph');
  await refused(students.save(bob), 'FOREIGN_ENTITY');
});

test('an entity whose row was deleted behind its back is not found', async () => {
  const { graph, students, ada } = await open();
  const bob = await bobIn(graph);
  await students.delete(bob.id);
  await refused(students.save(Object.assign(bob, { age: 1 })), 'NOT_FOUND');
  await refused(bob.friends.add(ada), 'NOT_FOUND');
  await refused(bob.friends.set([]), 'NOT_FOUND');
  await refused(bob.friends.create({ name: 'Max' }), 'NOT_FOUND');
  expect(await students.count()).toBe(1);
});

test('a relationship, a copy or a promise is not taken for a node', async () => {
  const { graph, ada, art } = await open();
  const enrolment = await ada.lessons.add(art, { since: 1 });
  await refused(graph.nodes.delete(enrolment), 'INVALID_ARGUMENT', 'is a relationship');
  await refused(graph.relationships.delete(ada), 'INVALID_ARGUMENT', 'is a node');
  await refused(graph.nodes.delete({ id: ada.id }), 'INVALID_ARGUMENT', 'a node or its id');
  await refused(ada.friends.add(Promise.resolve(ada) as never), 'INVALID_ARGUMENT', 'Await it');
});
