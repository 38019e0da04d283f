import { and, increment, or } from 'kithgraph';
import { describe, expect, test } from 'vitest';
import { fillCampus, sortedNames } from '../../support/campus.js';
import { openGraph, statementsOf } from '../../support/graphs.js';
import { schoolModels } from '../../support/school.js';

async function campus() {
  const graph = await openGraph(schoolModels);
  return { graph, ...(await fillCampus(graph)) };
}

describe('deleteAll', () => {
  test('deletes the last nodes with their relationships, and counts each once', async () => {
    const { graph, ada, teachers, lessons } = await campus();
    expect(await ada.lessons.teachers.deleteAll()).toBe(2);
    expect(await sortedNames(teachers)).toEqual(['Ms Hall']);
    expect(await graph.relationships.count('TEACHES')).toBe(1);
    expect(await lessons.count()).toBe(3);
  });

  test('deletes only the relationships of an alias', async () => {
    const { graph, ada, enrolments } = await campus();
    expect(await ada.lessons.as('l', 'r').teachers.deleteAll({ of: 'r' })).toBe(3);
    expect([await ada.lessons.count(), await enrolments.count()]).toEqual([0, 3]);
    expect(await graph.relationships.count('TEACHES')).toBe(4);
    expect(await graph.nodes.count()).toBe(11);
  });

  test('deletes the nodes of an alias that a later filter picks', async () => {
    const { bob, lessons, teachers } = await campus();
    const taughtByJones = bob.lessons.as('l').teachers.where({ name: 'Mr Jones' });
    expect(await taughtByJones.deleteAll({ of: 'l' })).toBe(1);
    expect(await sortedNames(lessons)).toEqual(['art', 'maths']);
    expect(await teachers.count()).toBe(3);
  });

  test('stays within an order and a limit', async () => {
    const { students } = await campus();
    expect(await students.orderBy('age').limit(2).deleteAll()).toBe(2);
    expect(await sortedNames(students)).toEqual(['Bob', 'Di']);
  });
});

describe('updateAll', () => {
  test('changes a node once, however many paths lead to it', async () => {
    const { ada, students } = await campus();
    expect(await ada.lessons.students.updateAll({ age: increment(1) })).toBe(3);
    expect(await students.orderBy('name').pluck('age')).toEqual([22, 22, 20, null]);
  });

  test('changes the relationships of an alias', async () => {
    const { bob, enrolments } = await campus();
    expect(await bob.lessons.as('l', 'r').updateAll({ since: 1999 }, { of: 'r' })).toBe(2);
    expect(await enrolments.where({ since: 1999 }).pluck('startId')).toEqual([bob.id, bob.id]);
  });
});

test('an empty filter anywhere in a chain stops a write before any SQL', async () => {
  const { graph, ada, students } = await campus();
  const chains = [
    students.where({}),
    students.where(and()),
    students.where(or({}, { name: 'Ada' })),
    students.where({}).friends.limit(1),
    students.whereHas('lessons', {}),
    students.through((it) => it.where({})),
    students.repeat((it) => it.friends.where({}), 1),
    students.lessons.whereRel({}).students,
    ada.friends.hops(2).whereRel({}),
  ];
  const refusal = { code: 'INVALID_FILTER', message: expect.stringContaining('all()') };
  const sent = await statementsOf(graph, async () => {
    for (const chain of chains) {
      await expect(chain.deleteAll()).rejects.toMatchObject(refusal);
      await expect(chain.updateAll({ age: 1 })).rejects.toMatchObject(refusal);
    }
  });
  expect(sent).toEqual([]);
  expect(await students.where({}).count()).toBe(4);
  expect(await students.all().deleteAll()).toBe(4);
});

test('a chain that is run again sees what was written since', async () => {
  const { di, art } = await campus();
  const chain = di.lessons;
  expect([await chain.count(), await chain.toArray()]).toEqual([0, []]);
  await di.lessons.add(art, { since: 2005 });
  expect([await chain.count(), await chain.toArray()]).toEqual([1, [art]]);
});
