import { float, UniqueViolationError, type Graph, type Migrations } from 'kithgraph';
import { testGraphs, type TestGraphs } from 'kithgraph/testing';
import { sql } from 'kysely';
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { onCitus } from '../../support/citus.js';
import { onServer, serverUrl } from '../../support/graphs.js';
import { Lesson, School, schoolModels, Student } from '../../support/school.js';
import { schemaExists } from '../../support/test-graphs.js';

const AWKWARD = { text: 'a "b" \\ (c,d) {e} \'f\' 𝄞', big: 9007199254740993n, at: new Date(0) };
let seedRuns = 0;
const migrations: Migrations<Graph> = {
  '001-seed': async ({ graph }) => {
    seedRuns++;
    const school = await graph.repository(School).create({ name: 'Hill' });
    await school.students.create({ name: 'Seed' });
    await graph.nodes.create(['Awkward'], { ...AWKWARD, whole: float(1) });
    const own = sql.id(graph.schema, 'own');
    await sql`create table ${own} (id int generated always as identity, note text,
      size int generated always as (length(note)) stored)`.execute(graph.kysely);
    await sql`insert into ${own} (note) values ('kept'), (null)`.execute(graph.kysely);
  },
};

const log: string[] = [];
let graphs: TestGraphs;

beforeAll(async () => {
  // Were it read, this would be refused as a url of no known kind.
  vi.stubEnv('DATABASE_URL', 'not for tests');
  graphs = await testGraphs({
    url: onServer ? serverUrl : undefined,
    models: schoolModels,
    migrations,
    onQuery: (event) => log.push(event.sql),
  }).finally(() => vi.unstubAllEnvs());
});
afterAll(() => graphs.close());

async function fresh(): Promise<Graph> {
  const graph = await graphs.fresh();
  onTestFinished(() => graph.close());
  return graph;
}

async function contents(graph: Graph): Promise<string[]> {
  const table = (name: string) => sql`select it::text from ${sql.id(graph.schema, name)} it`;
  const tables = ['node', 'relationship', 'declaration', 'kithgraph_migration', 'own'].map(table);
  const query = sql<{ it: string }>`${sql.join(tables, sql` union all `)} order by 1`;
  return (await query.execute(graph.kysely)).rows.map(({ it }) => it);
}

test('the next graph is exactly as the migrations left it, without running them again', async () => {
  const first = await fresh();
  const [before, runs] = [await contents(first), seedRuns];
  await first.repository(Student).all().updateAll({ age: 9 });
  await first.repository(School).all().deleteAll();
  await (await first.repository(Student).create({ name: 'Ada' })).friends.create({ name: 'Bob' });
  await sql`delete from ${sql.id(first.schema, 'own')}`.execute(first.kysely);
  await first.migrate({ migrations: { ...migrations, '002': async () => undefined } });
  await first.close();

  const second = await fresh();
  expect(second.schema).toBe(first.schema);
  expect(await contents(second)).toEqual(before);
  expect(await second.repository(School).students.pluck('name')).toEqual(['Seed']);
  expect((await second.nodes.get(3)).properties).toMatchObject(AWKWARD);
  expect(seedRuns).toBe(runs);
});

test('ids restart after the seeded ones', async () => {
  for (let round = 0; round < 2; round++) {
    const graph = await fresh();
    const ada = await graph.repository(Student).create({ name: 'Ada' });
    expect([ada.id, (await ada.friends.add(ada)).id]).toEqual([4, 2]);
    await graph.close();
  }
});

test('declared rules hold, and a broken one spoils no later call', async () => {
  const students = (await fresh()).repository(Student);
  await expect(students.create({ name: 'Seed' })).rejects.toThrow(UniqueViolationError);
  expect(await students.count()).toBe(1);
});

test('graphs that are open at once share nothing', async () => {
  const open = await Promise.all([fresh(), fresh(), fresh()]);
  await Promise.all(open.map((it, at) => it.repository(Lesson).create({ subject: `${at}` })));
  const subjects = await Promise.all(open.map((it) => it.repository(Lesson).pluck('subject')));
  expect(subjects).toEqual([['0'], ['1'], ['2']]);
});

test('a stream of one graph can be copied into another', async () => {
  const [from, to] = [await fresh(), await fresh()];
  for await (const { name } of from.repository(Student)) {
    await to.repository(Lesson).create({ subject: name });
  }
  expect(await to.repository(Lesson).pluck('subject')).toEqual(['Seed']);
});

test('what is left of an earlier test cannot reach the next one', async () => {
  const first = await fresh();
  const ada = await first.repository(Student).create({ name: 'Ada' });
  await first.close();
  const second = await fresh();
  const twin = await second.repository(Student).create({ name: 'Twin' });
  expect(twin.id).toBe(ada.id);
  await expect(twin.friends.add(ada)).rejects.toMatchObject({ code: 'FOREIGN_ENTITY' });
  await expect(ada.friends.create({ name: 'Late' })).rejects.toMatchObject({ code: 'CLOSED' });
});

test('closing a graph twice lends its schema out once', async () => {
  const graph = await fresh();
  await Promise.all([graph.close(), graph.close()]);
  const [a, b] = [await fresh(), await fresh()];
  expect(a.schema).not.toBe(b.schema);
});

test('a stream that a test left open ends with its graph', async () => {
  const first = await fresh();
  await first.repository(Student).create({ name: 'Ada' });
  await first.repository(Student).stream().next();
  await first.close();
  expect(await (await fresh()).repository(Student).count()).toBe(1);
});

test.for([
  ['an index', 'drop index $.relationship_in'],
  ['a constraint', "alter table $.node add check (labels <> ':Lesson:')"],
  ['a column', 'alter table $.node add extra text'],
  ["a column's name", 'alter table $.node rename version to revision'],
  [
    'a trigger',
    'create trigger t before update on $.node for each row execute function suppress_redundant_updates_trigger()',
  ],
  ['everything', 'drop schema $ cascade'],
  ['many rows', 'insert into $.node (version) select generate_series(1, 40000)'],
])('a schema in which a test changed %s is replaced', async ([what, change], { skip }) => {
  skip(
    onCitus && /trigger|rows/.test(what!),
    'Citus has no triggers, and the rows are on a worker',
  );
  const first = await fresh();
  await sql.raw(change!.replace('$', first.schema)).execute(first.kysely);
  await first.close();
  const second = await fresh();
  expect(await schemaExists(second, first.schema)).toBe(false);
  expect(await second.nodes.count()).toBe(3);
});

test('onQuery sees the statements of a test, and none of the upkeep', async () => {
  await (await fresh()).close();
  log.length = 0;
  await (await fresh()).repository(Lesson).create({ subject: 'Art' });
  expect(log.filter((text) => /\b(insert|delete|setval)\b/.test(text))).toHaveLength(1);
});

test('a schema of your own choice is refused', async () => {
  await expect(testGraphs({ schema: 'kithgraph' } as never)).rejects.toThrow('no option "schema"');
});
