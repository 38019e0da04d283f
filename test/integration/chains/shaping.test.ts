import { gt, gte, type Chain } from 'kithgraph';
import { describe, expect, test } from 'vitest';
import { fillCampus, graphForFile, names, sortedNames } from '../../support/campus.js';
import { statementsOf } from '../../support/graphs.js';
import { schoolModels, type Student } from '../../support/school.js';

const graph = await graphForFile(schoolModels);
const { students, lessons, ada, bob, cy } = await fillCampus(graph);

describe('a chain', () => {
  test('may go back along the relationship it came by', async () => {
    expect(await sortedNames(cy.lessons.students)).toEqual(['Ada', 'Cy']);
  });

  test('is immutable, is not thenable, and does no I/O while it is built', async () => {
    const base = students.where({ age: 21 });
    const build = () => Promise.resolve(base.where({ name: 'Ada' }).as('s').lessons.limit(1));
    expect(await statementsOf(graph, build)).toEqual([]);
    expect('then' in base).toBe(false);
    expect(await base.count()).toBe(2);
  });

  test('goes along an association by its name with hop()', async () => {
    expect(await sortedNames(cy.lessons.hop('teachers'))).toEqual(['Mr Jones']);
  });

  test('goes through a has-one', async () => {
    expect(await sortedNames(ada.school.students)).toEqual(['Ada', 'Bob']);
    expect(await cy.school.get()).toBeNull();
  });
});

describe('each step applies where it is written', () => {
  test('distinct before a hop', async () => {
    expect(await ada.lessons.teachers.count()).toBe(5);
    expect(await ada.lessons.distinct().teachers.count()).toBe(3);
    expect(await ada.lessons.teachers.distinct().count()).toBe(2);
  });

  test('limit and offset before a hop', async () => {
    expect(await sortedNames(ada.lessons.limit(1).teachers)).toEqual(['Mr Jones', 'Mr Rogers']);
    expect(await sortedNames(ada.lessons.offset(2).teachers)).toEqual(['Mr Jones']);
  });

  test('a filter after a limit', async () => {
    expect(await students.limit(2).where({ age: 19 }).count()).toBe(0);
    expect(await students.where({ age: 19 }).limit(2).count()).toBe(1);
  });

  test('an order after a limit', async () => {
    expect(await students.limit(2).orderBy('name', 'desc').pluck('name')).toEqual(['Bob', 'Ada']);
  });

  test('offset after limit, and limit after offset', async () => {
    expect(await students.limit(3).offset(1).pluck('name')).toEqual(['Bob', 'Cy']);
    expect(await students.offset(1).limit(3).pluck('name')).toEqual(['Bob', 'Cy', 'Di']);
    expect(await students.limit(1).offset(2).pluck('name')).toEqual([]);
  });

  test('distinct keeps the order', async () => {
    const chain = students.lessons.orderBy('subject').distinct();
    expect(names(await chain.toArray())).toEqual(['art', 'maths', 'science']);
  });
});

describe('whereHas and whereHasNo', () => {
  test('keep each node once, however many neighbours it has', async () => {
    expect(await sortedNames(students.whereHas('lessons'))).toEqual(['Ada', 'Bob', 'Cy']);
    expect(await sortedNames(students.whereHasNo('lessons'))).toEqual(['Di']);
  });

  test('take a filter on the neighbour', async () => {
    const art = { subject: 'art' };
    expect(await sortedNames(students.whereHas('lessons', art))).toEqual(['Bob']);
    expect(await sortedNames(students.whereHasNo('lessons', art))).toEqual(['Ada', 'Cy', 'Di']);
  });

  test('take a function, which may go further and see outer aliases', async () => {
    const recent = students.whereHas('lessons', (it) => it.whereRel({ since: gte(2003) }));
    expect(await sortedNames(recent)).toEqual(['Ada', 'Bob']);
    const alone = students.as('s').lessons.whereHasNo('students', (others) => others.except('s'));
    expect(await sortedNames(alone)).toEqual(['art']);
  });
});

describe('except', () => {
  test("drops the row's own alias", async () => {
    const pairs = students.matchTo([bob, cy]).as('s').lessons.students.except('s');
    expect(await sortedNames(pairs)).toEqual(['Ada', 'Ada', 'Ada']);
  });

  test('drops nodes and ids, and none for null or an empty list', async () => {
    expect(await sortedNames(students.except([ada, cy.id]))).toEqual(['Bob', 'Di']);
    expect(await students.except(ada).count()).toBe(3);
    expect(await students.except(null).except([]).count()).toBe(4);
  });

  test('drops the nodes of another chain', async () => {
    expect(await sortedNames(lessons.except(ada.lessons))).toEqual(['art']);
    expect(await sortedNames(bob.lessons.except(ada.lessons.limit(1)))).toEqual(['art']);
  });
});

describe('a custom step', () => {
  const classmates = (from: Chain<Student>) =>
    from.as('self').lessons.students.except('self').distinct();

  test('is applied by through()', async () => {
    expect(await sortedNames(students.matchTo(ada).through(classmates))).toEqual(['Bob', 'Cy']);
  });

  test('has aliases of its own', async () => {
    const twice = students.matchTo(cy).as('self').through(classmates).through(classmates);
    expect(await sortedNames(twice)).toEqual(['Bob', 'Cy']);
  });

  test("leaves the chain's aliases as they were", async () => {
    const older = (from: Chain<Student>) => from.as('s').friends.where({ age: gt(20) });
    const chain = students.as('s').through(older);
    expect(names(await chain.toArray({ of: 's' })).sort()).toEqual(['Ada', 'Bob', 'Cy']);
  });

  test('is applied many times by repeat()', async () => {
    const start = students.matchTo(cy);
    expect(await start.repeat(classmates, { max: 1 }).includes(bob)).toBe(false);
    expect(await start.repeat(classmates, { max: 2 }).includes(bob)).toBe(true);
    expect(await sortedNames(start.repeat(classmates, 2))).toEqual(['Bob', 'Cy']);
  });
});
