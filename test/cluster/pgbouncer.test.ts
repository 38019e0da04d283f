import type { ConnectOptions } from 'kithgraph';
import { sql } from 'kysely';
import pg from 'pg';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { ask } from '../support/ask.js';
import { Account, accountRows, bankModels, namesIn } from '../support/bank.js';
import { connectBare, newSchemaName } from '../support/graphs.js';
import { failureOf, hold } from '../support/interleaving.js';
import { refused } from '../support/refusals.js';
import { Strict } from '../support/releases.js';
import { startPgBouncer, type Pooler } from './support/pgbouncer.js';
import { Replicated, routed, untilReplicaServes } from './support/replicated.js';
import { onPortOf, until } from './support/servers.js';

const SESSIONS = 3;
const cluster = new Replicated();
let pooler: Pooler;

beforeAll(async () => {
  pooler = await startPgBouncer(cluster.url, SESSIONS);
  await inEachSession('select 1');
});
afterAll(() => pooler?.stop());

function open(options: ConnectOptions = {}) {
  return cluster.open({ url: pooler.url, replicas: [], models: bankModels, ...options });
}

/** Holds all of the pooler's server connections at once, and asks each. */
async function inEachSession(text: string): Promise<unknown[]> {
  const clients = Array.from({ length: SESSIONS }, () => new pg.Client(pooler.url));
  await Promise.all(clients.map((it) => it.connect().then(() => it.query('begin'))));
  const results = await Promise.all(clients.map((it) => it.query(text)));
  await Promise.all(clients.map((it) => it.query('commit').then(() => it.end())));
  return results.map(({ rows }) => rows[0]);
}

test('a graph needs no option, and leaves nothing in the sessions that it shares', async () => {
  const graph = await open({ poolSize: 2 });
  const accounts = graph.repository(Account);
  await graph.bulk(async (load) => {
    for (const row of accountRows(300)) await load.node(Account, row);
  });
  await graph.project();
  const stream = accounts.stream();
  await stream.next();
  const add = () =>
    graph.transaction(() => accounts.where({ name: 'n0001' }).updateAll({ balance: 1 }));
  await Promise.all(Array.from({ length: 20 }, add));
  await graph.migrate({ concurrently: true, migrations: { first: async () => undefined } });
  expect([await accounts.sum('balance'), (await graph.analytics.pageRank()).size]).toEqual([
    1, 300,
  ]);

  const left = await inEachSession(`select
    (select count(*)::int from pg_prepared_statements) as statements,
    (select count(*)::int from pg_cursors) as cursors,
    (select count(*)::int from pg_locks where locktype = 'advisory') as locks,
    (select count(*)::int from pg_settings where source = 'session' and name <> 'application_name') as settings,
    pg_my_temp_schema()::int as temporary`);
  const nothing = { statements: 0, cursors: 0, locks: 0, settings: 0, temporary: 0 };
  expect(left).toEqual([nothing, nothing, nothing]);
  const rest = [];
  for await (const account of stream) rest.push(account);
  expect(rest).toHaveLength(299);
});

test("the pooler is noticed on the caller's pool and in the caller's transaction", async () => {
  const pool = new pg.Pool({ connectionString: pooler.url, max: 1 });
  onTestFinished(() => pool.end());
  const graph = await open({ url: undefined, pool });
  for (const name of ['a', 'b', 'c', 'd']) {
    const client = await pool.connect();
    await client.query('begin');
    await graph.using(client, () => graph.repository(Account).create({ name }));
    await client.query('commit').finally(() => client.release());
    expect(await graph.transaction(() => namesIn(graph))).toContain(name);
  }
});

test('a stream with too many rows to set aside keeps its connection, and loses none', async () => {
  const graph = await open({ poolSize: 1, limits: { connectionWaitMs: 1000 } });
  const large = sql`select repeat('x', 1024 * 1024) as text from generate_series(1, 100)`;
  const rows = graph.kysely.selectFrom(sql`(${large})`.as('large')).selectAll();
  let seen = 0;
  for await (const row of rows.stream(1)) {
    expect(Object.keys(row)).toEqual(['text']);
    if (seen++ === 0) await refused(graph.nodes.count(), 'POOL_TIMEOUT');
  }
  expect([seen, await graph.nodes.count()]).toEqual([100, 0]);
});

test('several processes build indexes concurrently, and do the work once', async () => {
  const options = { url: pooler.url, schema: newSchemaName(), models: [Strict] };
  const graphs = await Promise.all([1, 2, 3, 4].map(() => connectBare(options)));
  onTestFinished(async () => void (await Promise.all(graphs.map((it) => it.close()))));
  const plans = await Promise.all(graphs.map((it) => it.migrate({ concurrently: true })));
  const changes = plans.flatMap((plan) => plan.changes.map((it) => it.description));
  expect(changes).toEqual([...new Set(changes)]);
  expect(graphs.flatMap((it) => it.log).some((it) => /index concurrently/.test(it.sql))).toBe(true);
  expect((await graphs[0]!.migrate({ dryRun: true })).changes).toEqual([]);
});

test('building indexes concurrently is refused on a pool of 1', async () => {
  const graph = await open({ poolSize: 1 });
  await refused(graph.migrate({ concurrently: true }), 'UNSUPPORTED', 'poolSize of 2');
});

test('a signal stops its own statement on the server, and no other', async () => {
  const graph = await open();
  const accounts = graph.repository(Account);
  const ada = await accounts.create({ name: 'ada' });
  const held = await hold(graph, () => accounts.update(ada, { balance: 1 }));
  const stop = new AbortController();
  const stopped = failureOf(
    accounts.where({ name: 'ada' }).updateAll({ balance: 2 }, { signal: stop.signal }),
  );
  const spared = accounts.where({ name: 'ada' }).updateAll({ email: 'ada@example.com' });
  const blocked = `select count(*)::int from pg_stat_activity where wait_event_type = 'Lock'`;
  await until('both wait', async () => (await ask(cluster.url, blocked)) === 2);
  stop.abort();
  expect(await stopped).toMatchObject({ code: 'CANCELLED' });
  await held.commit();
  expect([await spared, await accounts.sum('balance')]).toEqual([1, 1]);
});

test('prepare: true on a pooler that cannot keep statements says what to do', async () => {
  const lossy = await startPgBouncer(cluster.url, 1);
  onTestFinished(() => lossy.stop());
  const graph = await open({ url: lossy.url, prepare: true, poolSize: 1 });
  await graph.nodes.count();
  await ask(lossy.url, 'deallocate all');
  await refused(
    graph.transaction(() => graph.nodes.count()),
    'QUERY_FAILED',
    'prepare: false',
  );
});

test('the primary and a standby can both be behind poolers', async () => {
  const second = await startPgBouncer(onPortOf(cluster.standby, cluster.url), SESSIONS);
  onTestFinished(() => second.stop());
  const graph = await open({ replicas: [second.url], poolSize: 1 });
  const accounts = graph.repository(Account);
  await accounts.createMany(accountRows(200));
  await untilReplicaServes(graph);
  const work = async () => {
    let total = 0;
    for await (const { name } of accounts) total += await accounts.where({ name }).count();
    return total;
  };
  expect(await routed(graph, work)).toEqual([200, ['replica']]);
  await cluster.pause();
  await accounts.create({ name: 'new' });
  expect(await routed(graph, () => accounts.count())).toEqual([201, ['primary']]);
});
