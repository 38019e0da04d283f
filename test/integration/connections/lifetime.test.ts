import { getEventListeners } from 'node:events';
import { ConnectionError, ValidationError } from 'kithgraph';
import { sql } from 'kysely';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Account, accountRows, bankModels, namesIn } from '../../support/bank.js';
import { connectBare, newSchemaName, openGraph, type TestGraph } from '../../support/graphs.js';
import { failureOf, gate } from '../../support/interleaving.js';

async function prepared(graph: TestGraph): Promise<number> {
  return (await sql`select from pg_prepared_statements`.execute(graph.kysely)).rows.length;
}

describe('connecting', () => {
  test('to a schema with no graph works, and calls then say to migrate', async () => {
    const graph = await connectBare({ models: bankModels });
    onTestFinished(() => graph.close());
    const accounts = graph.repository(Account);
    const calls = [
      () => accounts.count(),
      () => accounts.create({ name: 'a' }),
      () => accounts.createMany(accountRows(2)),
      () => accounts.stream().next(),
      () => graph.relationships.find(1),
    ];
    for (const call of calls) {
      await expect(call()).rejects.toMatchObject({
        code: 'SCHEMA_MISSING',
        message: expect.stringContaining('migrate()'),
      });
    }
  });

  test('to a newer storage format is refused, and so is migrating it', async () => {
    const graph = await openGraph();
    await sql`update ${sql.id(graph.schema, 'graph_format')} set version = 2`.execute(graph.kysely);
    const refusal = { code: 'FORMAT_TOO_NEW', message: expect.stringContaining('Upgrade') };
    await expect(connectBare({ schema: graph.schema })).rejects.toMatchObject(refusal);
    await expect(graph.migrate()).rejects.toMatchObject(refusal);
  });

  test.each([
    { schema: '' },
    { schema: 'é'.repeat(32) },
    { schema: 'pg_graph' },
    { prepare: 'false' },
    { onQuery: true },
    { limits: { paths: 0 } },
    { database: 'shop' },
  ])('refuses %j', async (options) => {
    await expect(connectBare(options as never)).rejects.toThrow(ValidationError);
  });

  test('waits as long as it is told to, even past the range of a timer', async () => {
    const limits = { connectionWaitMs: Number.MAX_SAFE_INTEGER };
    const graph = await openGraph([], { poolSize: 1, limits });
    const busy = graph.transaction(() => new Promise((resolve) => setTimeout(resolve, 20)));
    expect(await Promise.all([graph.nodes.count(), busy])).toEqual([0, undefined]);
  });

  test('takes any text as the name of a schema', async () => {
    const graph = await openGraph(bankModels, { schema: `${newSchemaName()} "a'.\\%é$1; b` });
    await graph.migrate({ migrations: { first: async () => undefined } });
    await graph.repository(Account).upsertMany(accountRows(1000), { on: ['name'] });
    expect(await graph.nodes.count()).toBe(1000);
    expect(graph.log.filter((event) => 'error' in event)).toEqual([]);
  });
});

describe('two graphs with the same classes', () => {
  test('keep their rows and their entities apart', async () => {
    const [east, west] = [await openGraph(bankModels), await openGraph(bankModels)];
    const [ada, bob] = await east.repository(Account).createMany(accountRows(2));
    const [twin] = await west.repository(Account).createMany(accountRows(3));
    await ada!.partners.add(bob!);
    expect([await ada!.partners.count(), await twin!.partners.count()]).toEqual([1, 0]);
    await expect(twin!.partners.add(bob!)).rejects.toMatchObject({ code: 'FOREIGN_ENTITY' });
  });
});

describe('prepared statements', () => {
  test('are bounded on a connection, and one that was dropped works again', async () => {
    const graph = await openGraph([], { poolSize: 1 });
    await graph.nodes.create(['L0']);
    for (let at = 0; at < 230; at++) await graph.nodes.count(`L${at}`);
    expect(await prepared(graph)).toBe(200);
    expect(await graph.nodes.count('L0')).toBe(1);
  });

  test('are not made under prepare: false', async () => {
    const graph = await openGraph(bankModels, { poolSize: 1, prepare: false });
    await sql`discard all`.execute(graph.kysely);
    await graph.repository(Account).create({ name: 'ada' });
    expect([await namesIn(graph), await prepared(graph)]).toEqual([['ada'], 0]);
  });

  test('outlive DISCARD ALL and a new column', async () => {
    const graph = await openGraph(bankModels, { poolSize: 1 });
    const { id } = await graph.repository(Account).create({ name: 'ada' });
    const table = sql.id(graph.schema, 'node');
    for (const change of [sql``, sql`alter table ${table} add extra text`, sql`discard all`]) {
      await change.execute(graph.kysely);
      expect((await graph.repository(Account).get(id)).name).toBe('ada');
    }
  });
});

test('compiled SQL is kept, within a bound on its count and on its size', async () => {
  const { plans } = (await openGraph()).store;
  const compiles = (key: string, text = ''): boolean => {
    let built = false;
    plans.template(key, [], () => ((built = true), sql.raw(text)));
    return built;
  };
  expect([compiles('first'), compiles('first')]).toEqual([true, false]);
  for (let at = 0; at < 1000; at++) compiles(`small ${at}`);
  expect(compiles('first')).toBe(true);
  for (let at = 0; at < 8; at++) compiles(`large ${at}`, ' '.repeat(1024 * 1024));
  expect(compiles('first')).toBe(true);
});

describe('closing', () => {
  test('lets a running transaction finish, and refuses new calls', async () => {
    const graph = await openGraph(bankModels);
    const [begun, resume] = [gate(), gate()];
    const running = graph.transaction(async () => {
      begun.open();
      await resume.opened;
      await graph.afterCommit(() => graph.nodes.count());
      return graph.repository(Account).create({ name: 'ada' });
    });
    await begun.opened;
    const closing = graph.close();
    await new Promise(setImmediate);
    const refused = await failureOf(graph.nodes.count());
    resume.open();
    await Promise.all([closing, graph.close()]);
    expect(refused).toBeInstanceOf(ConnectionError);
    expect(refused).toMatchObject({ code: 'CLOSED' });
    expect((await running).id).toBe(1);
  });

  test('is refused inside a transaction, which it would wait for', async () => {
    const graph = await openGraph();
    await expect(graph.transaction(() => graph.close())).rejects.toMatchObject({
      code: 'INVALID_TRANSACTION',
    });
  });
});

describe('a signal', () => {
  test('that has aborted sends nothing', async () => {
    const graph = await openGraph(bankModels);
    const [accounts, signal] = [graph.repository(Account), AbortSignal.abort('why')];
    const calls = [
      () => accounts.toArray({ signal }),
      () => accounts.createMany(accountRows(2), { signal }),
      () => accounts.all().deleteAll({ signal }),
      () => accounts.stream({ signal }).next(),
      () => graph.transaction(() => 1, { signal }),
      () => graph.migrate({ signal }),
    ];
    for (const call of calls) {
      await expect(call()).rejects.toMatchObject({ code: 'CANCELLED', cause: 'why' });
    }
    expect(graph.log).toEqual([]);
  });

  test('rolls a transaction back even if no statement follows', async () => {
    const graph = await openGraph();
    const stop = new AbortController();
    const work = () => graph.nodes.create([]).then(() => stop.abort());
    await expect(graph.transaction(work, { signal: stop.signal })).rejects.toMatchObject({
      code: 'CANCELLED',
    });
    expect(await graph.nodes.count()).toBe(0);
  });

  test('has one listener for all the calls that share it, and none after them', async () => {
    const graph = await openGraph([], { poolSize: 1 });
    const { signal } = new AbortController();
    const calls = Array.from({ length: 20 }, () => graph.nodes.count(undefined, { signal }));
    expect(getEventListeners(signal, 'abort')).toHaveLength(1);
    await Promise.all(calls);
    expect(getEventListeners(signal, 'abort')).toEqual([]);
  });

  test('ends the wait for a connection', async () => {
    const graph = await openGraph([], { poolSize: 1 });
    const [stop, resume] = [new AbortController(), gate()];
    const holder = graph.transaction(() => resume.opened);
    const waiting = failureOf(graph.nodes.count(undefined, { signal: stop.signal }));
    stop.abort();
    expect(await waiting).toMatchObject({ code: 'CANCELLED' });
    resume.open();
    await holder;
    expect(await graph.nodes.count()).toBe(0);
  });
});
