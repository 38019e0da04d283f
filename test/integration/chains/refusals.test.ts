import { LimitError, not, type Chain } from 'kithgraph';
import { describe, expect, test } from 'vitest';
import { fillCampus, graphForFile } from '../../support/campus.js';
import { openGraph, statementsOf } from '../../support/graphs.js';
import { schoolModels, Student } from '../../support/school.js';

const graph = await graphForFile(schoolModels);
const { students, enrolments, ada, bob } = await fillCampus(graph);
const [enrolment] = await ada.lessons.rels();

/** Gets past the types, as JavaScript or a request would. */
const wrong = (value: unknown) => value as never;

type Refusal = [string, () => unknown, RegExp];

function refuses(code: string, cases: Refusal[]): void {
  test.for(cases)('%s', async ([, call, message]) => {
    const sent = await statementsOf(graph, () =>
      expect(Promise.resolve().then(call)).rejects.toMatchObject({
        code,
        message: expect.stringMatching(message),
      }),
    );
    expect(sent).toEqual([]);
  });
}

describe('a chain that makes no sense is refused before any SQL', () => {
  refuses('INVALID_QUERY', [
    [
      'an unknown hop',
      () => students.hop(wrong('pets')),
      /Student has no association "pets".*lessons/,
    ],
    ['an unknown preload', () => students.with(wrong('lessons.pets')), /Lesson has no association/],
    ['an unknown alias', () => students.as('s').count({ of: wrong('t') }), /no alias "t".*"s"/],
    ['an alias twice', () => students.as('s').lessons.as('s'), /alias "s" already/],
    [
      'an alias that distinct ended',
      () =>
        students
          .as('s')
          .lessons.distinct()
          .deleteAll({ of: wrong('s') }),
      /distinct\(\) ends earlier aliases/,
    ],
    [
      "a custom step's alias",
      () => students.through((it) => it.as('s').friends).count({ of: wrong('s') }),
      /no alias "s"/,
    ],
    ['whereRel with no hop', () => students.whereRel({}), /must follow a single hop/],
    ['rels after distinct', () => ada.lessons.distinct().rels(), /must follow a single hop/],
    ['rels after hops', () => ada.friends.hops(2).rels(), /paths\(\) gives whole paths/],
    ['hops with no hop', () => students.hops(2), /must follow an association/],
    ['hops after a limit', () => ada.friends.limit(1).hops(2), /must follow an association/],
    ['hops to another class', () => ada.lessons.hops(2), /Student\.lessons.*repeat\(\)/],
    [
      'repeat to another class',
      () => students.repeat((it) => wrong(it.lessons)),
      /Student to Lesson/,
    ],
    ['a hop in a preload', () => students.with({ friends: (it) => it.friends }), /not hop/],
    ['paths of relationships', () => enrolments.paths(), /needs a chain of nodes/],
    ['a collation for a number', () => students.orderBy('age', { collation: 'C' }), /Student\.age/],
  ]);
});

describe('a wrong argument is refused before any SQL', () => {
  refuses('INVALID_ARGUMENT', [
    ['a negative limit', () => students.limit(-1), /limit must be a whole number/],
    ['text for an offset', () => students.offset(wrong('1')), /offset must be a whole number/],
    ['a fraction for a depth', () => ada.friends.hops(1.5), /hops\(\) must be a whole number/],
    ['null for a depth', () => ada.friends.hops({ max: wrong(null) }), /max of hops\(\)/],
    ['max below min', () => ada.friends.hops({ min: 3, max: 2 }), /max of hops\(\).* from 3/],
    ['a misspelt depth', () => ada.friends.hops(wrong({ maxDepth: 2 })), /no option "maxDepth"/],
    ['an unknown direction', () => students.orderBy('age', wrong('up')), /asc, desc/],
    [
      'options twice',
      () => students.orderBy('name', { direction: 'desc' }, { collation: 'C' }),
      /orderBy\(\) takes one object of options/,
    ],
    ['a filter as options', () => students.count(wrong({ age: 21 })), /no option "age"/],
    ['a filter for deleteAll', () => students.all().deleteAll(wrong({ age: 21 })), /no option/],
    ['text for a flag', () => students.count({ distinct: wrong('false') }), /true or false/],
    ['text for an id', () => students.matchTo(wrong('1')), /needs a node or its id/],
    ['plain data for a node', () => students.includes(wrong({ id: 1 })), /needs a node or its id/],
    ['a relationship for a node', () => students.matchTo(wrong(enrolment)), /is a relationship/],
    ['relationships to except', () => students.except(enrolments), /cannot take relationships/],
    ['a step that is no function', () => students.through(wrong(ada)), /needs a function/],
    [
      'a step that starts afresh',
      () => students.through(() => bob.friends),
      /built on its argument/,
    ],
    ['a page with no size', () => students.page(wrong({})), /size of a page/],
  ]);
});

describe('an unsaved entity is refused', () => {
  const unsaved = students.build({ name: 'New' });
  refuses('UNSAVED_ENTITY', [
    ['by its associations', () => unsaved.lessons, /Student\.lessons/],
    ['by matchTo', () => students.matchTo([ada, unsaved]), /matchTo\(\).*Student/],
    ['by except', () => students.except(unsaved), /except\(\)/],
    ['by includes', () => students.includes(unsaved), /includes\(\)/],
    ['by exists', () => students.exists(unsaved), /exists\(\)/],
    ['by firstRelTo', () => ada.friends.firstRelTo(unsaved), /firstRelTo\(\)/],
  ]);
});

test('entities and chains of another graph are refused, and so are deleted entities', async () => {
  const others = (await openGraph(schoolModels)).repository(Student);
  const eve = await others.create({ name: 'Eve' });
  await expect(students.includes(eve)).rejects.toMatchObject({ code: 'FOREIGN_ENTITY' });
  expect(() => students.except(others)).toThrow(/chain of another graph/);
  await others.delete(eve);
  await expect(others.includes(eve)).rejects.toMatchObject({ code: 'DELETED_ENTITY' });
  expect(() => eve.lessons).toThrow(/deleted/);
});

describe('the size of a chain', () => {
  type Step = (chain: Chain<Student>) => Chain<Student>;
  const times = (count: number, step: Step): Chain<Student> =>
    Array.from({ length: count }).reduce<Chain<Student>>(step, students.all());

  test('is at most 1,000 steps', async () => {
    const step: Step = (it) => it.where({ name: not('Di') });
    expect(await times(999, step).count()).toBe(3);
    expect(() => times(1000, step)).toThrow(/may have 1000 steps/);
  });

  test('is at most 64 hops or limits in a row', async () => {
    const hop: Step = (it) => it.friends;
    const slice: Step = (it) => it.orderBy('name').limit(3);
    for (const step of [hop, slice]) {
      expect(await times(64, step).count({ distinct: true })).toBe(3);
      expect(() => times(65, step)).toThrow(/may have 64 hops.*hops\(\) or repeat\(\)/);
    }
  });

  test('is bounded where steps nest without end, or double', () => {
    const has: Step = (it) => it.whereHas('friends', has);
    const repeats: Step = (it) => it.repeat(repeats);
    const through: Step = (it) => it.through(through);
    for (const step of [has, repeats, through]) {
      expect(() => step(students.all())).toThrow(LimitError);
    }
    expect(() => times(50, (it) => it.except(it))).toThrow(LimitError);
    const endless: Step = (it) => it.with({ friends: endless });
    expect(() => endless(students.all())).toThrow(LimitError);
    expect(() => students.with(wrong('friends.'.repeat(100_000)))).toThrow(LimitError);
  });
});
