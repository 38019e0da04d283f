import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { increment, UniqueViolationError, type RepositoryFor } from 'kithgraph';
import { beginTest } from 'kithgraph/testing';
import { sql } from 'kysely';
import { afterAll, afterEach, beforeAll, beforeEach, expect, onTestFinished, test } from 'vitest';
import { connectBare, discard, type TestGraph } from '../../support/graphs.js';
import { schoolModels, Student } from '../../support/school.js';

let graph: TestGraph;
let students: RepositoryFor<Student>;
let rollBack: () => Promise<void>;

const names = () => students.orderBy('name').pluck('name');

beforeAll(async () => {
  graph = await connectBare({ models: schoolModels });
  await graph.migrate();
  students = graph.repository(Student);
  await students.create({ name: 'Seed', age: 1 });
});
afterAll(() => discard(graph));

beforeEach(async () => {
  rollBack = await beginTest(graph);
});
afterEach(async () => {
  await rollBack();
  expect(await students.toArray()).toMatchObject([{ name: 'Seed', age: 1 }]);
  expect(await graph.relationships.count()).toBe(0);
});

test('a test sees its own writes, and the rollback undoes them all', async () => {
  await students.all().deleteAll();
  await (await students.create({ name: 'Ada' })).friends.create({ name: 'Bob' });
  expect(await names()).toEqual(['Ada', 'Bob']);
});

test('calls go on after an expected failure', async () => {
  await expect(students.create({ name: 'Seed' })).rejects.toThrow(UniqueViolationError);
  const ada = await students.create({ name: 'Ada' });
  await expect(ada.friends.create({ name: 'Seed' })).rejects.toThrow(UniqueViolationError);
  await expect(sql`select 1 / 0`.execute(graph.kysely)).rejects.toThrow('division by zero');
  expect(await names()).toEqual(['Ada', 'Seed']);
});

test('a failure inside a transaction spoils it, as it would in production', async () => {
  const work = graph.transaction(async () => {
    await students.create({ name: 'Ada' });
    await students.create({ name: 'Seed' }).catch(() => undefined);
    await students.count();
  });
  await expect(work).rejects.toMatchObject({ code: 'TRANSACTION_FAILED' });
  expect(await names()).toEqual(['Seed']);
});

test('transactions take any isolation, and readOnly ends with its transaction', async () => {
  const serializable = { isolation: 'serializable' } as const;
  const nested = () => graph.transaction(() => students.create({ name: 'Ada' }), serializable);
  await graph.transaction(nested, serializable);
  const write = () => students.create({ name: 'Bob' });
  await expect(graph.transaction(write, { readOnly: true })).rejects.toThrow('read-only');
  await graph.transaction(names, { readOnly: true, isolation: 'repeatable read' });
  await write();
  expect(await names()).toEqual(['Ada', 'Bob', 'Seed']);
});

test('a transaction retries after a serialization failure', async () => {
  const collide = sql`do $$ begin raise serialization_failure; end $$`;
  let attempts = 0;
  const work = async () => {
    await students.create({ name: `Attempt ${++attempts}` });
    if (attempts === 1) await collide.execute(graph.kysely);
  };
  await graph.transaction(work, { isolation: 'serializable', retries: 1 });
  expect(await names()).toEqual(['Attempt 2', 'Seed']);
});

test('a lock still needs a transaction of the code under test', async () => {
  const lock = () => students.findBy({ name: 'Seed' }, { lock: 'update' });
  await expect(lock()).rejects.toMatchObject({ code: 'TRANSACTION_REQUIRED' });
  expect((await graph.transaction(lock))?.name).toBe('Seed');
});

test('afterCommit runs when a transaction ends well, and only then', async () => {
  await graph.transaction(() => graph.afterCommit(() => students.create({ name: 'Kept' })));
  const failing = graph.transaction(async () => {
    await graph.afterCommit(() => students.create({ name: 'Lost' }));
    throw new Error('no');
  });
  await expect(failing).rejects.toThrow('no');
  await graph.afterCommit(() => students.create({ name: 'Now' }));
  expect(await names()).toEqual(['Kept', 'Now', 'Seed']);
});

test('a stream outlives writes, transactions and failures in its loop', async () => {
  await students.createMany(Array.from({ length: 70 }, (_, at) => ({ name: `S${at}` })));
  let seen = 0;
  for await (const student of students.orderBy('id')) {
    if (seen++ % 30 > 0) continue;
    await graph.transaction(() => students.update(student, { age: 7 }));
    await expect(students.create({ name: 'Seed' })).rejects.toThrow(UniqueViolationError);
  }
  expect([seen, await students.where({ age: 7 }).count()]).toEqual([71, 3]);
});

test('concurrent calls succeed or fail each by itself', async () => {
  const results = await Promise.allSettled([
    ...['A', 'Seed', 'B', 'A'].map((name) => students.create({ name })),
    ...[1, 2, 3].map(() =>
      graph.transaction(() => students.where({ name: 'Seed' }).updateAll({ age: increment(1) })),
    ),
  ]);
  expect(results.filter(({ status }) => status === 'rejected')).toHaveLength(2);
  expect([await names(), await students.sum('age')]).toEqual([['A', 'B', 'Seed'], 4]);
  const found = await Promise.all([1, 2, 3].map(() => students.findOrCreate({ name: 'C' })));
  expect(found.filter(({ created }) => created)).toHaveLength(1);
});

test('your own SQL and its transactions are rolled back too', async () => {
  const node = sql.id(graph.schema, 'node');
  await graph.kysely.transaction().execute((own) => sql`delete from ${node}`.execute(own));
  expect(await names()).toEqual([]);
});

test('a server that started before the test joins it', async () => {
  await rollBack();
  const server = createServer((_, response) => {
    void students.create({ name: 'Bob' }).then(async () => response.end(`${await names()}`));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  rollBack = await beginTest(graph);
  await students.create({ name: 'Ada' });
  const response = await fetch(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
  expect(await response.text()).toBe('Ada,Bob,Seed');
});

test('calls that a test did not wait for are never committed', async () => {
  const late = Promise.allSettled([
    students.create({ name: 'Ada' }),
    students.findOrCreate({ name: 'Bob' }),
    graph.transaction(() => students.create({ name: 'Cy' })),
  ]);
  await rollBack();
  await late;
  expect(await names()).toEqual(['Seed']);
});

test("an earlier test's rollback does not end a later test", async () => {
  const earlier = rollBack;
  await earlier();
  rollBack = await beginTest(graph);
  await students.create({ name: 'Ada' });
  await earlier();
  expect(await names()).toEqual(['Ada', 'Seed']);
});

test('two tests cannot run on one graph at once', async () => {
  await expect(beginTest(graph)).rejects.toThrow('already running');
  await rollBack();
  [rollBack] = await Promise.all([
    beginTest(graph),
    expect(beginTest(graph)).rejects.toThrow('already running'),
  ]);
});

test('a test cannot begin inside a transaction, or on what is no graph', async () => {
  await rollBack();
  await expect(graph.transaction(() => beginTest(graph))).rejects.toThrow('inside one');
  await expect(beginTest(Promise.resolve(graph) as never)).rejects.toThrow('needs a graph');
});
