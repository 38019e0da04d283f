import { sql } from 'kysely';
import pg from 'pg';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Account, accountRows, bankModels, sharedBank } from '../../support/bank.js';
import { openGraph, serverUrl } from '../../support/graphs.js';
import {
  dropConnections,
  failureOf,
  untilBlocked,
  untilSessions,
  withClient,
} from '../../support/interleaving.js';

const openBank = sharedBank();

async function open(poolSize: number) {
  const graph = await openBank({ poolSize });
  const accounts = graph.repository(Account);
  const [ada, bob] = await accounts.createMany(accountRows(200));
  return { graph, accounts, ada: ada!, bob: bob! };
}

describe('a signal', () => {
  test('stops each kind of call on the server, though the pool has no room', async () => {
    const { graph, accounts, ada, bob } = await open(1);
    const table = sql.id(graph.schema, 'node');
    const calls: ((signal: AbortSignal) => Promise<unknown>)[] = [
      (signal) => accounts.toArray({ signal }),
      (signal) => accounts.get(ada.id, { signal }),
      (signal) => accounts.stream({ signal }).next(),
      (signal) => accounts.page({ size: 5, signal }),
      (signal) => accounts.all().updateAll({ balance: 1 }, { signal }),
      (signal) => accounts.all().deleteAll({ signal }),
      (signal) => accounts.createMany([{ name: 'new' }], { signal }),
      (signal) => accounts.upsertMany([{ name: 'new' }], { on: ['name'], signal }),
      (signal) => ada.partners.shortestPathTo(bob, { signal }),
      (signal) => graph.transaction(() => graph.transaction(() => accounts.count()), { signal }),
      (signal) =>
        graph.transaction(() => sql`select from ${table}`.execute(graph.kysely), { signal }),
    ];
    await withClient(async (locker) => {
      await locker.query(`begin; lock ${graph.schema}.node`);
      for (const call of calls) {
        const stop = new AbortController();
        const outcome = failureOf(call(stop.signal));
        await untilBlocked(graph);
        stop.abort('why');
        expect(await outcome).toMatchObject({ code: 'CANCELLED', cause: 'why' });
        await untilSessions(graph, `state <> 'idle'`, 0);
        // A pooler passes an idle connection on to others.
        const { pooled } = graph.store.database.connections;
        if (!pooled) await untilSessions(graph, `state = 'idle'`, 1);
      }
    });
    expect([await accounts.count(), await accounts.sum('balance')]).toEqual([200, 0]);
  });

  test('that comes just as its statement ends does not stop the next', async () => {
    const { graph, accounts } = await open(1);
    for (let round = 0; round < 10; round++) {
      const stop = new AbortController();
      const outcome = failureOf(accounts.count({ signal: stop.signal }));
      await new Promise(setImmediate);
      stop.abort();
      await expect(sql`select pg_sleep(0.01)`.execute(graph.kysely)).resolves.toBeDefined();
      await outcome;
    }
  });

  test('in a savepoint leaves the transaction around it usable', async () => {
    const { graph, accounts } = await open(1);
    await graph.transaction(async () => {
      const stop = new AbortController();
      const sleep = () => sql`select pg_sleep(600)`.execute(graph.kysely);
      const outcome = failureOf(graph.transaction(sleep, { signal: stop.signal }));
      await untilSessions(graph, `wait_event = 'PgSleep'`, 1);
      stop.abort();
      expect(await outcome).toMatchObject({ code: 'CANCELLED' });
      await accounts.create({ name: 'new' });
    });
    expect(await accounts.count()).toBe(201);
  });
});

describe('a stream', () => {
  test.each(['return', 'throw'] as const)('ends its transaction on %s', async (how) => {
    const { graph, accounts } = await open(4);
    const stream = accounts.stream();
    await stream.next();
    await untilSessions(graph, `state = 'idle in transaction'`, 1);
    await failureOf(stream[how](undefined));
    await untilSessions(graph, `state <> 'idle'`, 0);
  });

  test('throws when its connection is lost, and the graph goes on', async () => {
    const { graph, accounts } = await open(1);
    // Behind a pooler, an idle connection may be another test's by now.
    const cut = () => dropConnections(graph, 'xact_start is not null');
    const reading = async () => {
      for await (const { id } of accounts) if (id === 1) await cut();
    };
    await expect(reading()).rejects.toMatchObject({ code: 'CONNECTION_LOST' });
    expect(await accounts.count()).toBe(200);
  });

  test('leaves no queue behind in a full pool, however many calls its loop makes', async () => {
    const pool = new pg.Pool({ connectionString: serverUrl, max: 2 });
    onTestFinished(() => pool.end());
    const graph = await openGraph(bankModels, { pool });
    const accounts = graph.repository(Account);
    await accounts.createMany(accountRows(200));
    const taken = await pool.connect();
    let longest = 0;
    for await (const { id } of accounts) {
      await accounts.get(id);
      longest = Math.max(longest, pool.waitingCount);
    }
    taken.release();
    expect(longest).toBeLessThanOrEqual(1);
  });
});
