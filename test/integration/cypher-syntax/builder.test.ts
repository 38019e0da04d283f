import { cypher, GraphNode, Node, NodeEntity, Property, type CypherBuilder } from 'kithgraph';
import { expect, test } from 'vitest';
import { briefRows } from '../../support/cypher-rows.js';
import { refused } from '../../support/refusals.js';
import { Enrolment, Lesson, schoolModels, Student } from '../../support/school.js';
import { sharedGraph } from '../../support/shared-graph.js';

@Node({ label: 'odd `label`' })
class Reading extends NodeEntity {
  @Property('float', { name: 'stored value' }) value!: number;
  @Property('bigint') serial!: bigint;
  @Property('date') at!: Date;
  @Property('string', {
    transformer: { to: (it: URL) => it.href, from: (it: string) => new URL(it) },
  })
  source!: URL;
}

@Node()
class Stranger extends NodeEntity {}

const emptyGraph = sharedGraph([...schoolModels, Reading]);

async function school() {
  const graph = await emptyGraph();
  await graph.query(`CREATE (ada:Student {name: 'Ada', age: 36}), (bo:Student {name: 'Bo', age: 17}),
    (:Student {name: 'Cy'}), (art:Lesson {subject: 'Art'}), (law:Lesson {subject: 'Law'}),
    (ada)-[:ENROLLED_IN {since: 2001}]->(art), (ada)-[:ENROLLED_IN {since: 2002}]->(law),
    (bo)-[:ENROLLED_IN {since: 2003}]->(art)`);
  return graph;
}

const student = cypher.node(Student);
const lesson = cypher.node(Lesson);
const enrolment = cypher.relationship(Enrolment);
const [name, age] = [student.get('name'), student.get('age')];
const students = cypher.match(student);

test('the text names only what is used, and holds no value', () => {
  const me = cypher.node(Student, { name: "' OR true //" }).as('v1');
  const query = cypher
    .match(me.out(enrolment, lesson).in(cypher.node()))
    .return({ v2: lesson })
    .limit(3);
  expect(query.toCypher()).toBe(
    'MATCH (v1:Student {name: $p0})-[:ENROLLED_IN]->(v3:Lesson)<--() RETURN v3 AS v2 LIMIT $p1',
  );
  expect(query.parameters).toEqual({ p0: "' OR true //", p1: 3 });
});

test('rows hold entities where the variable has a model, and they can be saved', async () => {
  const graph = await school();
  const other = cypher.node();
  const query = cypher
    .match(student.out(enrolment, other))
    .where(name.eq('Bo'))
    .return({ student, other, all: enrolment.collect() });
  const {
    rows: [row],
    columns,
  } = await graph.query(query);
  expect(columns).toEqual(['student', 'other', 'all']);
  expect(row).toEqual({
    student: expect.any(Student),
    other: expect.any(GraphNode),
    all: [expect.any(Enrolment)],
  });
  await graph.repository(Student).save(Object.assign(row!.student, { age: 18 }));
  const streamed = [];
  for await (const it of graph.stream(students.where(age.eq(18)).return({ student })))
    streamed.push(it);
  expect(streamed).toStrictEqual([{ student: row!.student }]);
});

test('properties go by their stored keys, types and transformers', async () => {
  const graph = await emptyGraph();
  const values = { value: 2, serial: 5n, at: new Date(0), source: new URL('urn:meter:1') };
  await graph.query(cypher.create(cypher.node(Reading, values)));
  expect(await graph.repository(Reading).findBy({ value: 2, serial: 5n })).toMatchObject(values);
  const it = cypher.node(Reading);
  const query = cypher
    .match(it)
    .where(
      it
        .get('source')
        .oneOf([values.source])
        .and(it.get('at').lt(new Date(1))),
    )
    .return({
      part: it.get('value').dividedBy(4),
      serial: it.get('serial'),
      sources: it.get('source').collect(),
    });
  expect((await graph.query(query)).rows).toEqual([
    { part: 0.5, serial: 5n, sources: [values.source] },
  ]);
});

const maybe = lesson.optional();
const lessons = lesson.count();
const year = cypher.value([2001, 2003]).element();
const enrolled = cypher.match(student.out(enrolment, lesson));
const since = enrolment.get('since');

test.each<[string, CypherBuilder<object>, string[]]>([
  [
    'tests',
    students.where(age.gte(18).or(age.isNull())).whereNot(name.startsWith('C')).return({ name }),
    ['Ada'],
  ],
  [
    'tests of text',
    students.where(name.endsWith('o').or(name.contains('d'), name.matches('.y'))).return({ name }),
    ['Ada', 'Bo', 'Cy'],
  ],
  ['a pattern as a test', students.whereNot(student.out(lesson)).return({ name }), ['Cy']],
  [
    'a pattern as a value',
    students.return({ name, has: student.out(lesson).exists() }),
    ['Ada, true', 'Bo, true', 'Cy, false'],
  ],
  [
    'an optional match',
    students
      .where(name.ne('Ada'))
      .optionalMatch(student.out(maybe))
      .return({ name, it: maybe.get('subject') }),
    ['Bo, Art', 'Cy, null'],
  ],
  [
    'with',
    enrolled.with(student, lessons).where(lessons.gt(1)).return({ name, lessons }),
    ['Ada, 2'],
  ],
  [
    'unwind',
    cypher
      .unwind(year)
      .where(year.gt(2001))
      .match(student.out(enrolment))
      .where(since.eq(year))
      .return({ name }),
    ['Bo'],
  ],
  [
    'aggregates',
    enrolled.return({
      a: student.count({ distinct: true }),
      b: since.sum(),
      c: since.avg(),
      d: since.min(),
      e: since.max(),
      f: cypher.count(),
    }),
    ['2, 6006, 2002, 2001, 2003, 3'],
  ],
  [
    'arithmetic',
    students.where(age.lte(17)).return({
      it: age.plus(1).times(2).minus(6),
      up: cypher.function('toUpper', name),
      labels: student.labels(),
    }),
    ['30, BO, [Student]'],
  ],
  ['a page', enrolled.return({ name }).distinct().orderBy(name.desc()).skip(1).limit(1), ['Ada']],
  [
    'a sort by what is not returned',
    students.where(age.isNotNull()).return({ name }).orderBy(age).limit(1),
    ['Bo'],
  ],
  ['a union', enrolled.return({ name }).union(students.return({ name })), ['Ada', 'Bo', 'Cy']],
  [
    'a union of all',
    enrolled.return({ name }).unionAll(students.where(age.lt(18)).return({ name })),
    ['Ada', 'Ada', 'Bo', 'Bo'],
  ],
  ['a start that is of another model', cypher.start(lesson, 1).return({ lesson }), []],
])('the builder does %s', async (_, query, rows) => {
  expect(await briefRows(await school(), query)).toEqual(rows);
});

test('the builder creates, merges, sets and deletes', async () => {
  const graph = await school();
  const di = cypher.node(Student, { name: 'Di' });
  const merge = cypher
    .merge(di)
    .onCreate(di, { age: 20 })
    .onMatch(di, { age: di.get('age').plus(1) })
    .return({ age: di.get('age') });
  expect([await briefRows(graph, merge), await briefRows(graph, merge)]).toEqual([['20'], ['21']]);

  const enrol = cypher
    .match(di, lesson)
    .create(di.out(cypher.relationship(Enrolment, { since: 2020 }), lesson));
  expect((await graph.query(enrol)).changes.relationshipsCreated).toBe(2);

  const relabel = cypher
    .match(di)
    .set(di, { age: null })
    .addLabels(di, 'A', 'B')
    .removeLabels(di, 'A');
  expect(
    await briefRows(graph, relabel.return({ age: di.get('age'), labels: di.labels() })),
  ).toEqual(['null, [B Student]']);

  expect(
    (await graph.query(enrolled.where(since.lt(2003)).delete(enrolment))).changes
      .relationshipsDeleted,
  ).toBe(2);
  const [gone] = (await graph.query(cypher.match(di).detachDelete(di).return({ di }))).rows;
  await refused(graph.repository(Student).save(gone!.di), 'DELETED_ENTITY');
});

test('a model that the graph lacks is refused before anything is written', async () => {
  const graph = await emptyGraph();
  const it = cypher.node(Stranger);
  await refused(graph.query(cypher.create(it).return({ it })), 'INVALID_MODEL', 'Stranger');
  expect(graph.log).toEqual([]);
});

const returned = students.return({ name });

test.each<[string, string, () => unknown]>([
  ['INVALID_QUERY', 'is used where it is not bound', () => students.return({ lesson }).toCypher()],
  [
    'INVALID_QUERY',
    'is used where it is not bound',
    () => enrolled.with(student).return({ lesson }).toCypher(),
  ],
  [
    'INVALID_QUERY',
    'Two variables are named "a"',
    () => cypher.match(student.as('a'), lesson.as('a')).toCypher(),
  ],
  [
    'INVALID_QUERY',
    'with optional()',
    () => students.optionalMatch(student.out(lesson)).return({ lesson }).toCypher(),
  ],
  [
    'INVALID_QUERY',
    'orderBy() cannot follow limit()',
    () => returned.limit(1).orderBy(name).toCypher(),
  ],
  ['INVALID_QUERY', 'must follow with() or return()', () => students.limit(1).toCypher()],
  ['INVALID_QUERY', 'must come before return()', () => returned.where(age.gt(1)).toCypher()],
  ['INVALID_QUERY', 'must follow merge()', () => students.onMatch(student, { age: 1 }).toCypher()],
  [
    'INVALID_QUERY',
    'clauses that write',
    () => cypher.foreach(cypher.value([1]), () => students).toCypher(),
  ],
  [
    'INVALID_QUERY',
    'both union() and unionAll()',
    () => returned.union(returned).unionAll(returned),
  ],
  ['INVALID_QUERY', 'can follow a union', () => returned.union(returned).limit(1)],
  ['INVALID_QUERY', 'is empty', () => cypher.toCypher()],
  ['INVALID_VALUE', 'Student.nmae is not a declared property', () => student.get('nmae' as never)],
  ['INVALID_VALUE', 'Student.age', () => cypher.set(student, { age: 1.5 })],
  [
    'INVALID_VALUE',
    'Student.name is not nullable',
    () => cypher.set(student, { name: null as never }),
  ],
  ['INVALID_ARGUMENT', 'use isNull()', () => age.eq(undefined as never)],
  ['INVALID_ARGUMENT', 'which is a relationship', () => cypher.node(Enrolment)],
  [
    'INVALID_ARGUMENT',
    'a relationship and then a node',
    () => student.out(lesson as never, lesson),
  ],
  ['INVALID_ARGUMENT', 'The max of hops()', () => enrolment.hops({ min: 3, max: 2 })],
  ['INVALID_ARGUMENT', 'needs an id', () => cypher.start(student, '1' as never)],
  ['INVALID_ARGUMENT', 'needs a term', () => cypher.where(true as never)],
  ['INVALID_ARGUMENT', 'the name of a function', () => cypher.function('a() //')],
])('a misuse is an %s that says "%s"', async (code, message, misuse) => {
  await refused(misuse, code, message);
});
