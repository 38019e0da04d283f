import { gt, or } from 'kithgraph';
import { describe, expect, test } from 'vitest';
import { fillCampus, graphForFile, sortedNames } from '../../support/campus.js';
import { Enrolment, schoolModels } from '../../support/school.js';

const graph = await graphForFile(schoolModels);
const { students, ada, bob, di, science, maths, art, jones, rogers, hall } =
  await fillCampus(graph);

describe('count', () => {
  test('counts parallel relationships apart, and their end once with distinct', async () => {
    expect(await ada.lessons.count()).toBe(3);
    expect(await ada.lessons.count({ distinct: true })).toBe(2);
  });

  test('works on a repository', async () => {
    expect(await students.count()).toBe(4);
    expect(await students.count({ distinct: true })).toBe(4);
  });

  test('counts the paths that pass a filter after several hops', async () => {
    expect(await ada.lessons.students.where({ age: 21 }).count()).toBe(7);
  });

  test('counts an earlier alias, per path or distinct', async () => {
    const chain = ada.lessons.as('l').students.where({ age: 19 });
    expect(await chain.count({ of: 'l' })).toBe(1);
    const peers = ada.lessons.as('l', 'r').students.where({ age: 21 });
    expect(await peers.count({ of: 'l' })).toBe(7);
    expect(await peers.count({ of: 'l', distinct: true })).toBe(2);
    expect(await peers.count({ of: 'r', distinct: true })).toBe(3);
  });

  test('obeys limit and offset', async () => {
    expect(await ada.lessons.students.limit(5).count()).toBe(5);
    expect(await ada.lessons.students.offset(5).count()).toBe(3);
    expect(await ada.lessons.limit(2).count({ distinct: true })).toBe(1);
    expect(await ada.lessons.limit(0).count()).toBe(0);
  });
});

describe('includes', () => {
  test('works on a repository, which holds only its own class', async () => {
    expect(await students.includes(ada)).toBe(true);
    expect(await students.includes(science.id)).toBe(false);
  });

  test('obeys a filter on the relationship', async () => {
    expect(await ada.lessons.whereRel({ since: 2001 }).teachers.includes(rogers)).toBe(true);
    expect(await ada.lessons.whereRel({ since: 2003 }).teachers.includes(rogers)).toBe(false);
  });

  test('looks at an earlier alias', async () => {
    const chain = ada.lessons.as('l', 'r').whereRel({ since: 2001 }).teachers;
    expect(await chain.includes(science, { of: 'l' })).toBe(true);
    expect(await chain.includes(maths, { of: 'l' })).toBe(false);
  });

  test('takes an entity, a GraphNode or an id', async () => {
    for (const node of [science, await graph.nodes.get(science.id), science.id]) {
      expect(await ada.lessons.includes(node)).toBe(true);
    }
  });

  test('looks only within a limit', async () => {
    expect(await students.limit(1).includes(bob)).toBe(false);
  });
});

describe('exists and isEmpty', () => {
  test('tell whether there is any row', async () => {
    expect(await ada.lessons.whereRel({ since: 2001 }).teachers.exists()).toBe(true);
    expect(await ada.lessons.whereRel({ since: 1999 }).teachers.exists()).toBe(false);
    expect(await ada.lessons.isEmpty()).toBe(false);
    expect(await di.lessons.isEmpty()).toBe(true);
    expect(await students.offset(4).isEmpty()).toBe(true);
    expect(await students.limit(0).exists()).toBe(false);
  });

  test('take an id, an entity or a filter', async () => {
    const { teachers } = ada.lessons;
    expect([await teachers.exists(jones.id), await teachers.exists(hall)]).toEqual([true, false]);
    expect(await teachers.exists({ name: 'Mr Rogers' })).toBe(true);
    expect(await teachers.exists({ name: 'Ms Hall' })).toBe(false);
    expect(await teachers.exists(or({ name: 'Ms Hall' }, { name: 'Mr Jones' }))).toBe(true);
  });

  test('apply every key of a filter', async () => {
    expect(await students.exists({ name: 'Ada', age: 21 })).toBe(true);
    expect(await students.exists({ name: 'Ada', age: 19 })).toBe(false);
    expect(await students.exists({ name: 'Cy', age: 21 })).toBe(false);
  });

  test('look at an earlier alias', async () => {
    const chain = ada.lessons.as('l', 'r').teachers.where({ name: 'Mr Rogers' });
    expect(await chain.exists({ subject: 'science' }, { of: 'l' })).toBe(true);
    expect(await chain.exists(maths.id, { of: 'l' })).toBe(false);
    expect(await chain.exists({ since: gt(2002) }, { of: 'r' })).toBe(false);
  });
});

describe('matchTo', () => {
  test('narrows a chain that then goes on', async () => {
    const { teachers } = bob.lessons.matchTo(science);
    expect(await sortedNames(teachers)).toEqual(['Mr Jones', 'Mr Rogers']);
  });

  test('takes an id, or a list of nodes and ids', async () => {
    expect(await sortedNames(bob.lessons.matchTo(art.id))).toEqual(['art']);
    expect(await sortedNames(bob.lessons.matchTo([art, art, science.id, maths]))).toEqual([
      'art',
      'science',
    ]);
  });

  test('matches nothing with null or an empty list', async () => {
    expect(await ada.lessons.matchTo(null).count()).toBe(0);
    expect(await ada.lessons.matchTo([]).count()).toBe(0);
  });

  test('takes 70,000 ids, as except does', async () => {
    const ids = Array.from({ length: 70_000 }, (_, at) => bob.id + at);
    expect(await students.matchTo(ids).count()).toBe(3);
    expect(await sortedNames(students.except(ids))).toEqual(['Ada']);
  });
});

describe('firstRelTo and relsTo', () => {
  test('give the relationship of the last hop', async () => {
    const teaches = await ada.lessons.matchTo(science).teachers.firstRelTo(jones);
    expect(teaches).toMatchObject({ type: 'TEACHES', startId: jones.id, endId: science.id });
  });

  test('go by id, and give instances of the relationship class', async () => {
    const all = await ada.lessons.relsTo(science);
    expect(all.map(({ since }) => since)).toEqual([2001, 2002]);
    expect(all[0]).toBeInstanceOf(Enrolment);
    expect(await ada.lessons.firstRelTo(science)).toEqual(all[0]);
  });

  test('follow the order of an ordered chain', async () => {
    const latest = ada.lessons.as('l', 'r').orderBy('since', { of: 'r', direction: 'desc' });
    expect((await latest.firstRelTo(science))?.since).toBe(2002);
  });

  test('give null and nothing where there is no link', async () => {
    expect(await ada.lessons.firstRelTo(art)).toBeNull();
    expect(await ada.lessons.relsTo(art)).toEqual([]);
  });
});
