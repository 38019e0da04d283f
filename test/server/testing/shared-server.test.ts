import type { Graph, Migrations } from 'kithgraph';
import { beginTest, testGraphs } from 'kithgraph/testing';
import { sql } from 'kysely';
import pg from 'pg';
import { expect, onTestFinished, test } from 'vitest';
import { openGraph, serverUrl as url } from '../../support/graphs.js';
import { schoolModels as models, Student } from '../../support/school.js';
import { schemaExists } from '../../support/test-graphs.js';

const migrations: Migrations<Graph> = {
  seed: ({ graph }) => graph.repository(Student).create({ name: 'Seed' }),
};

test('close() drops what it made, open or not, and nothing else', async () => {
  const bystander = await openGraph(models);
  const [mine, theirs] = [await testGraphs({ url, models }), await testGraphs({ url, models })];
  onTestFinished(() => theirs.close());
  const [idle, open, other] = [await mine.fresh(), await mine.fresh(), await theirs.fresh()];
  await beginTest(open);
  await open.repository(Student).create({ name: 'Ada' });
  const opening = mine.fresh();
  await idle.close();
  await Promise.all([mine.close(), mine.close()]);

  const all = [idle, open, await opening, other, bystander];
  const left = await Promise.all(all.map(({ schema }) => schemaExists(bystander, schema)));
  expect(left).toEqual([false, false, false, true, true]);
  await expect(open.nodes.count()).rejects.toMatchObject({ code: 'CLOSED' });
  await expect(mine.fresh()).rejects.toMatchObject({ code: 'CLOSED' });
});

test('a failing migration is reported at once, and leaves no schema', async () => {
  let schema = '';
  const fail: Migrations<Graph> = {
    broken: async ({ graph }) => {
      schema = graph.schema;
      throw new Error('no');
    },
  };
  await expect(testGraphs({ url, migrations: fail })).rejects.toThrow('"broken" failed');
  expect(await schemaExists(await openGraph(), schema)).toBe(false);
});

test('workers make, use and drop graphs on one server at the same time', async () => {
  const worker = async (name: string) => {
    for (let round = 0; round < 3; round++) {
      const graphs = await testGraphs({ url, models, migrations, poolSize: 2 });
      try {
        const students = (await graphs.fresh()).repository(Student);
        await students.create({ name });
        expect(await students.orderBy('id').pluck('name')).toEqual(['Seed', name]);
      } finally {
        await graphs.close();
      }
    }
  };
  const results = await Promise.allSettled(['a', 'b', 'c', 'd', 'e'].map(worker));
  expect(results.filter(({ status }) => status === 'rejected')).toEqual([]);
});

test('a fresh graph really commits, so transactions on it can collide', async () => {
  const graphs = await testGraphs({ url, models });
  onTestFinished(() => graphs.close());
  const graph = await graphs.fresh();
  const students = graph.repository(Student);
  const { id } = await students.create({ name: 'Ada', age: 0 });
  let [reads, release] = [0, () => {}];
  const bothRead = new Promise<void>((resolve) => (release = resolve));
  const birthday = async () => {
    const { age } = await students.get(id);
    if (++reads === 2) release();
    await bothRead;
    await students.update(id, { age: (age ?? 0) + 1 });
  };
  const options = { isolation: 'serializable', retries: 9 } as const;
  await Promise.all([graph.transaction(birthday, options), graph.transaction(birthday, options)]);
  expect((await students.get(id)).age).toBe(2);
  expect(reads).toBeGreaterThan(2);
});

test("other connections see nothing of a running test's writes", async () => {
  const [graph, outsider] = [await openGraph(models), await openGraph()];
  await beginTest(graph);
  await graph.transaction(() => graph.repository(Student).create({ name: 'Ada' }));
  const query = sql`select from ${sql.id(graph.schema, 'node')}`;
  expect((await query.execute(graph.kysely)).rows).toHaveLength(1);
  expect((await query.execute(outsider.kysely)).rows).toHaveLength(0);
});

test('closing a graph rolls back a test that is only beginning', async () => {
  const graph = await openGraph(models);
  await Promise.all([beginTest(graph), graph.close()]);
  await expect(graph.nodes.count()).rejects.toMatchObject({ code: 'CLOSED' });
});

test('a pool of your own is used and left open', async () => {
  const pool = new pg.Pool({ connectionString: url, max: 1 });
  onTestFinished(() => pool.end());
  const graphs = await testGraphs({ pool, models });
  const { schema } = await graphs.fresh();
  const found = async () =>
    (await pool.query('select from pg_namespace where nspname = $1', [schema])).rowCount;
  expect(await found()).toBe(1);
  await graphs.close();
  expect(await found()).toBe(0);
});
