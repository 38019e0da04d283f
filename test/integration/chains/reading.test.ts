import { gte } from 'kithgraph';
import { describe, expect, test } from 'vitest';
import { fillCampus, graphForFile, names } from '../../support/campus.js';
import { Enrolment, Lesson, schoolModels, Student, Teacher } from '../../support/school.js';

const graph = await graphForFile(schoolModels);
const { students, enrolments, ada, bob, cy, di, science, maths } = await fillCampus(graph);

describe('first and last', () => {
  test('go by id unless the chain is ordered', async () => {
    expect([await students.first(), await students.last()]).toEqual([ada, di]);
    const byAge = students.orderBy('age');
    expect([await byAge.first(), await byAge.last()]).toEqual([cy, di]);
  });

  test('stay within a limit', async () => {
    expect(await students.limit(2).last()).toEqual(bob);
    expect(await students.offset(2).first()).toEqual(cy);
  });

  test('give null for no row', async () => {
    expect([await di.lessons.first(), await di.lessons.last()]).toEqual([null, null]);
  });
});

test('pluck gives one value per row, with null where it is absent', async () => {
  expect(await students.orderBy('name').pluck('age')).toEqual([21, 21, 19, null]);
  expect(await ada.lessons.orderBy('id').pluck('id')).toEqual([science.id, science.id, maths.id]);
});

test('groupCount gives a Map with the most common value first', async () => {
  const groups = await students.lessons.groupCount('subject');
  expect([...groups]).toEqual([
    ['science', 3],
    ['maths', 2],
    ['art', 1],
  ]);
  expect((await students.groupCount('age')).get(null)).toBe(1);
  expect(await students.limit(2).groupCount('age')).toEqual(new Map([[21, 2]]));
});

test("rels and withRels give the last hop's relationships", async () => {
  const chain = bob.lessons.orderBy('subject');
  expect((await chain.rels()).map(({ since }) => since)).toEqual([2004, 2001]);
  const rows = await chain.withRels();
  expect(rows.map(({ node, relationship }) => [node.subject, relationship.since])).toEqual([
    ['art', 2004],
    ['science', 2001],
  ]);
});

test('paths gives each node and relationship as its own class', async () => {
  const [path, ...others] = await cy.lessons.teachers.paths();
  expect(others).toEqual([]);
  expect(path?.nodes.map((node) => node.constructor)).toEqual([Student, Lesson, Teacher]);
  expect(path?.relationships).toEqual([expect.any(Enrolment), expect.anything()]);
  expect(path).toMatchObject({ length: 2, start: { name: 'Cy' }, end: { name: 'Mr Jones' } });
});

describe('sample', () => {
  test('gives different rows, and no more than there are', async () => {
    expect(new Set(names(await students.sample(3))).size).toBe(3);
    expect(await students.sample(9)).toHaveLength(4);
    expect(await students.sample(0)).toEqual([]);
    expect(await di.lessons.sample()).toBeNull();
  });

  test('draws at random from the rows of the chain', async () => {
    const seen = new Set<string | undefined>();
    for (let draw = 0; draw < 40; draw++) seen.add((await students.limit(2).sample())?.name);
    expect([...seen].sort()).toEqual(['Ada', 'Bob']);
  });
});

test('every reading call takes an alias', async () => {
  const chain = cy.lessons.as('l', 'r').teachers;
  const of = { of: 'l' } as const;
  const [enrolment] = await cy.lessons.rels();
  expect(await chain.toArray(of)).toEqual([maths]);
  expect([await chain.first(of), await chain.last(of)]).toEqual([maths, maths]);
  expect([await chain.sample(of), await chain.sample(1, of)]).toEqual([maths, [maths]]);
  expect(await chain.page({ size: 1, ...of })).toEqual({ items: [maths], next: null });
  const streamed = [];
  for await (const lesson of chain.stream(of)) streamed.push(lesson);
  expect(streamed).toEqual([maths]);
  expect(await chain.pluck('since', { of: 'r' })).toEqual([2002]);
  expect(await chain.groupCount('subject', of)).toEqual(new Map([['maths', 1]]));
  expect(await chain.rels(of)).toEqual([enrolment]);
  expect(await chain.toArray({ of: 'r' })).toEqual([enrolment]);
  expect(await chain.withRels(of)).toEqual([{ node: maths, relationship: enrolment }]);
  expect((await chain.paths(of)).map(({ end }) => end)).toEqual([maths]);
  expect(chain.toSql(of).sql).not.toBe(chain.toSql().sql);
});

test('a repository of relationships starts chains too', async () => {
  const recent = enrolments.where({ since: gte(2003) }).orderBy('since', 'desc');
  expect(await recent.pluck('startId')).toEqual([bob.id, ada.id]);
  expect(await enrolments.where({ endId: science.id }).count()).toBe(3);
});

describe('toSql and explain', () => {
  const chain = ada.lessons.where({ subject: 'science' }).teachers;

  test('toSql gives what toArray sends, with values apart from the text', async () => {
    graph.log.length = 0;
    const statement = chain.toSql();
    expect(graph.log).toEqual([]);
    await chain.toArray();
    expect(graph.log).toMatchObject([statement]);
    expect(statement.parameters).toEqual([ada.id, 'science']);
    expect(statement.sql).not.toContain('science');
  });

  test('explain runs the chain only with analyze', async () => {
    expect(await chain.explain()).toMatch(/Scan.* on relationship/);
    expect(await chain.explain()).not.toContain('actual');
    expect(await chain.explain({ analyze: true })).toMatch(/^.*actual.*rows=4\b/);
  });
});
