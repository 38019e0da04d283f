import {
  CypherError,
  GraphNode,
  GraphRelationship,
  Node,
  NodeEntity,
  Query,
  Repository,
  RepositoryOf,
} from 'kithgraph';
import type { Path, QueryChanges, QueryOptions } from 'kithgraph';
import { expect, test } from 'vitest';
import { connectBare, openGraph } from '../../support/graphs.js';
import { refused } from '../../support/refusals.js';
import { Enrolment, Lesson, schoolModels, Student } from '../../support/school.js';
import { sharedGraph } from '../../support/shared-graph.js';

@Node()
class Prefect extends Student {}

@RepositoryOf(Student)
class Students extends Repository<Student> {
  @Query('MATCH (s:Student {name: $name})-[:FRIEND*1..$hops]-(f) RETURN DISTINCT f ORDER BY f.name')
  near!: (p: { name: string; hops: number }, options?: QueryOptions) => Promise<Student[]>;

  @Query('START me=node({0}) MATCH me-[:FRIEND*1..{1}]->friend RETURN friend ORDER BY friend.name')
  friendsOf!: (me: Student | number, depth: number, options?: QueryOptions) => Promise<Student[]>;

  @Query('MATCH p = (s)-[e:ENROLLED_IN]->(l) WHERE s = $0 RETURN e, {all: [l]} AS map, p')
  timetable!: (
    of: Student,
  ) => Promise<{ e: Enrolment; map: { all: Lesson[] }; p: Path<object, object> }[]>;

  @Query('MATCH (s:Student {name: $0}) RETURN s', { first: true })
  named!: (name: string) => Promise<Student | null>;

  @Query('MATCH (:Student)-[r:OWNS]->(it) RETURN [r, it]', { first: true })
  belongings!: () => Promise<unknown[]>;

  @Query('MATCH (s:Student) SET s += $0')
  changeAll!: (values: object) => Promise<QueryChanges>;

  @Query('CALL school.double($0) YIELD result RETURN result', { first: true })
  double!: (value: number) => Promise<number>;
}

const emptyGraph = sharedGraph([...schoolModels, Prefect]);

async function school() {
  const graph = await emptyGraph();
  await graph.query(`CREATE (ada:Student {name: 'Ada'})-[:FRIEND]->(:Student {name: 'Bo'})
    -[:FRIEND]->(:Student:Prefect {name: 'Cy'}), (ada)-[:OWNS]->(:Bicycle),
    (ada)-[:ENROLLED_IN {since: 2001}]->(:Lesson {subject: 'Art'})`);
  const students = graph.repository(Students);
  return { graph, students, ada: (await students.named('Ada'))! };
}

test('named arguments give entities, each of its own class', async () => {
  const { students } = await school();
  const found = await students.near({ name: 'Ada', hops: 2 });
  expect(found.map((it) => [it.name, it.constructor])).toEqual([
    ['Bo', Student],
    ['Cy', Prefect],
  ]);
  expect(await found[0]!.friends.count()).toBe(2);
});

test('positional arguments may be entities or ids', async () => {
  const { students, ada } = await school();
  expect(await students.friendsOf(ada, 1)).toMatchObject([{ name: 'Bo' }]);
  expect(await students.friendsOf(ada.id, 2)).toMatchObject([{ name: 'Bo' }, { name: 'Cy' }]);
});

test('several columns give rows, with entities inside lists, maps and paths', async () => {
  const { students, ada } = await school();
  const [row] = await students.timetable(ada);
  expect(row).toMatchObject({ e: expect.any(Enrolment), map: { all: [expect.any(Lesson)] } });
  expect(row!.p.nodes).toEqual([expect.any(Student), expect.any(Lesson)]);
  expect(row!.p.start).toBe(row!.p.nodes[0]);
});

test('what no model covers stays untyped, and a missing first is null', async () => {
  const { students } = await school();
  expect(await students.belongings()).toEqual([
    expect.any(GraphRelationship),
    expect.any(GraphNode),
  ]);
  expect(await students.named('Nobody')).toBeNull();
});

test('a query with no RETURN gives its changes, and joins the transaction', async () => {
  const { graph, students } = await school();
  const undone = graph.transaction(async () => {
    expect(await students.changeAll({ age: 9 })).toMatchObject({ propertiesSet: 3 });
    throw new Error('Undo.');
  });
  await expect(undone).rejects.toThrow('Undo.');
  expect(await students.where({ age: 9 }).count()).toBe(0);
});

test('options follow the arguments, and wrong arguments are refused', async () => {
  const { students, ada } = await school();
  const signal = AbortSignal.abort();
  await refused(students.near({ name: 'Ada', hops: 1 }, { signal }), 'CANCELLED');
  await refused(students.friendsOf(ada, 1, { signal }), 'CANCELLED');
  await refused(
    students.near('Ada' as never),
    'INVALID_ARGUMENT',
    'Students.near() needs an object',
  );
  await refused(students.near({ name: 'Ada' } as never), 'INVALID_QUERY', 'parameter "hops"');
  await refused(students.friendsOf(ada, 1, 2 as never), 'INVALID_ARGUMENT', 'takes 2 arguments');
  await refused(students.friendsOf(new Student(), 1), 'UNSAVED_ENTITY');
});

test('a query may call a procedure that is registered after connect()', async () => {
  const { graph, students } = await school();
  graph.procedures.register('school.double', {
    inputs: { value: 'integer' },
    outputs: { result: 'integer' },
    run: ({ value }) => [{ result: Number(value) * 2 }],
  });
  expect(await students.double(4)).toBe(8);
});

test('a subclass inherits the methods, and may give one another query', async () => {
  class Loud extends Students {
    @Query('RETURN toUpper($0)', { first: true }) override named: (name: string) => Promise<never> =
      undefined!;
  }
  const { graph, ada } = await school();
  expect(await graph.repository(Loud).named('Ada')).toBe('ADA');
  expect(await graph.repository(Loud).friendsOf(ada, 1)).toHaveLength(1);
});

function repositoryWith(model: new () => NodeEntity, text: string, options?: object) {
  @RepositoryOf(model)
  class Things extends Repository<NodeEntity> {
    @Query(text, options) some!: () => Promise<unknown>;
  }
  return Things;
}

function newModel() {
  @Node()
  class Thing extends NodeEntity {}
  return Thing;
}

test.each([
  ['MATCH (n RETURN n', {}, 'Line 1, column 10'],
  ['MATCH (n) RETURN m', {}, '"m" is not defined'],
  ['CALL later.on() YIELD a RETURN b', {}, '"b" is not defined'],
  ['CALL db.lables()', {}, 'no procedure "db.lables"'],
  ['RETURN $0, $name', {}, 'both named and numbered'],
  ['RETURN 1', { frist: true }, 'unknown option "frist"'],
])('connect() refuses the query %s', async (text, options, message) => {
  const model = newModel();
  repositoryWith(model, text, options);
  const error = await refused(connectBare({ models: [model] }), 'INVALID_MODEL', message);
  expect(error.message).toMatch(/^Things\.some /);
});

test('a class that is defined after connect() is checked at its first call', async () => {
  const model = newModel();
  const graph = await openGraph([model]);
  const error = await refused(
    graph.repository(repositoryWith(model, 'RETURN')).some(),
    'INVALID_MODEL',
  );
  expect(error.cause).toBeInstanceOf(CypherError);
});

test('connect() refuses a @Query on a model', async () => {
  @Node()
  class Thing extends NodeEntity {
    @Query('RETURN 1') one!: () => Promise<number[]>;
  }
  await refused(connectBare({ models: [Thing] }), 'INVALID_MODEL', 'Move it to a @RepositoryOf');
});
