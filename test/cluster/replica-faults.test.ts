import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';
import { sql } from 'kysely';
import { expect, onTestFinished, test } from 'vitest';
import { ask } from '../support/ask.js';
import { Account, accountRows, bankModels } from '../support/bank.js';
import { draw, names } from '../support/drawn-graphs.js';
import { connectBare } from '../support/graphs.js';
import { failureOf } from '../support/interleaving.js';
import { freePort, startPostgres } from '../support/postgres-server.js';
import { collectWarnings } from '../support/projected.js';
import { refused } from '../support/refusals.js';
import { addTestRole } from '../support/test-role.js';
import { ANY_LAG, Replicated, routed, untilReplicaServes } from './support/replicated.js';
import { onPortOf, until } from './support/servers.js';

const cluster = new Replicated();

/** Leads to the standby until it is silenced, as a host is whose cable was pulled. */
async function silenceable() {
  const sockets: Socket[] = [];
  let silent = false;
  const relay = createServer((near) => {
    const far = connect(Number(new URL(cluster.standby.url).port), '127.0.0.1');
    for (const [from, to] of [
      [near, far],
      [far, near],
    ] as const) {
      sockets.push(from);
      from.on('data', (data) => silent || to.write(data));
      from.on('error', () => undefined).on('close', () => to.destroy());
    }
  }).listen(0, '127.0.0.1');
  await once(relay, 'listening');
  onTestFinished(() => (sockets.forEach((it) => it.destroy()), void relay.close()));
  const { port } = relay.address() as AddressInfo;
  const url = Object.assign(new URL(cluster.url), { port: String(port) }).href;
  return { url, silence: (is: boolean) => void (silent = is) };
}

test('a standby that is down at the start is used once it is up, and one warning tells', async () => {
  const [port, warned] = [String(await freePort()), collectWarnings()];
  const url = Object.assign(new URL(cluster.url), { port, password: 'sesame' }).href;
  const graph = await cluster.open({ replicas: [url] });
  for (let read = 0; read < 3; read++) {
    expect(await routed(graph, () => graph.nodes.count())).toEqual([0, ['primary']]);
  }
  await cluster.spare({ port });
  await untilReplicaServes(graph);
  expect(warned).toEqual([expect.stringContaining(`replica 127.0.0.1:${port}/tests is not used`)]);
  expect(warned.join()).not.toContain('sesame');
});

test('no read fails when a standby is killed under load, and another takes over', async () => {
  const doomed = await cluster.spare();
  const replicas = [doomed, cluster.standby].map((it) => onPortOf(it, cluster.url));
  const graph = await cluster.open({ replicas });
  const { nodes } = await draw(graph, 'a->b->c->d');
  const servedBy = ({ url }: { url: string }) =>
    graph.log.filter(({ replica }) => replica?.includes(`:${new URL(url).port}/`)).length;
  let reading = true;
  const reader = async () => {
    while (reading) {
      await graph.onReplica(async () => {
        expect(await graph.nodes.count()).toBe(4);
        expect(names((await graph.paths.shortest(nodes.a!, nodes.d!).first())!)).toBe('a b c d');
        expect((await graph.analytics.pageRank()).size).toBe(4);
      });
    }
  };
  const outcome = failureOf(Promise.all(Array.from({ length: 6 }, reader)));
  await until('the standby was busy', async () => servedBy(doomed) > 200);
  await doomed.stop();
  const before = servedBy(cluster.standby);
  await until('the other went on', async () => servedBy(cluster.standby) > before + 200);
  reading = false;
  expect(await outcome).toBeUndefined();
  expect(await routed(graph, () => graph.nodes.count())).toEqual([4, ['replica']]);
});

test('a stream that has given rows ends with its standby, and the next reads the primary', async () => {
  const doomed = await cluster.spare();
  const graph = await cluster.open({
    models: bankModels,
    replicas: [onPortOf(doomed, cluster.url)],
  });
  const accounts = graph.repository(Account);
  await accounts.createMany(accountRows(200));
  await untilReplicaServes(graph);
  const read = async () => {
    const seen = [];
    for await (const account of accounts) if (seen.push(account) === 1) await doomed.stop();
    return seen.length;
  };
  await refused(graph.onReplica(read), 'CONNECTION_LOST');
  expect(await graph.onReplica(read)).toBe(200);
});

test('a read that a silent standby holds is done by the primary', async () => {
  const [{ url, silence }, warned] = [await silenceable(), collectWarnings()];
  const graph = await cluster.open({ replicas: [url] });
  await untilReplicaServes(graph);
  silence(true);
  expect(await routed(graph, () => graph.nodes.count())).toEqual([0, ['replica', 'primary']]);
  expect(await routed(graph, () => graph.nodes.count())).toEqual([0, ['primary']]);
  expect(warned).toEqual([expect.stringContaining('does not answer')]);
  silence(false);
  await untilReplicaServes(graph);
});

test('a silent standby holds up neither a check, a signal nor close()', async () => {
  const { url, silence } = await silenceable();
  const graph = await cluster.open({ replicas: [url] });
  await untilReplicaServes(graph);
  silence(true);
  await graph.nodes.create([]);
  const signal = AbortSignal.timeout(20);
  await refused(
    graph.onReplica(() => graph.analytics.pageRank({ signal })),
    'CANCELLED',
  );
  expect(await routed(graph, () => graph.nodes.count())).toEqual([1, ['primary']]);
  await graph.close();
});

test('a read that conflicts with the replay is done again by the primary', async () => {
  const hasty = await cluster.spare({ max_standby_streaming_delay: '0' });
  const graph = await cluster.open({ replicas: [onPortOf(hasty, cluster.url)] });
  // The view makes a read sleep, on a standby only.
  await sql
    .raw(
      `alter table ${graph.schema}.relationship rename to slow;
    create view ${graph.schema}.relationship as select * from ${graph.schema}.slow
    where (select pg_sleep(case when pg_is_in_recovery() then 600 else 0 end)) is not null
    `,
    )
    .execute(graph.kysely);
  await untilReplicaServes(graph);
  const count = routed(graph, () => graph.relationships.count());
  const sleeping = `select count(*) > 0 from pg_stat_activity where wait_event = 'PgSleep'`;
  await until('the read began', () => ask(hasty.url, sleeping));
  await cluster.psql(graph, 'truncate @slow cascade');
  expect(await count).toEqual([0, ['replica', 'primary']]);
  expect(graph.log[0]?.error).toMatchObject({ code: '40001' });
});

test('a promoted standby, the primary itself and a stranger are never read', async () => {
  const [promoted, stranger] = [await cluster.spare(), await startPostgres()];
  onTestFinished(() => stranger.stop());
  await ask(promoted.url, 'select pg_promote()');
  const warned = collectWarnings();
  const otherDatabase = Object.assign(new URL(cluster.standby.url), { username: 'tester' }).href;
  const replicas = [onPortOf(promoted, cluster.url), cluster.url, otherDatabase];
  const graph = await cluster.open({ replicas });
  await until('each was tried', async () => {
    expect(await routed(graph, () => graph.nodes.count())).toEqual([0, ['primary']]);
    return warned.length === 3;
  });
  const reasons = warned.map((it) => it.split(': ')[1]).sort();
  expect(reasons).toEqual([
    "it is no copy of the graph's database",
    'it is no standby',
    'it is no standby',
  ]);

  const url = await addTestRole(stranger.url);
  const foreign = await connectBare({
    url,
    replicas: [onPortOf(cluster.standby, url)],
    limits: ANY_LAG,
  });
  onTestFinished(() => foreign.close());
  await foreign.migrate();
  await until('it was tried', async () => {
    expect(await routed(foreign, () => foreign.nodes.count())).toEqual([0, ['primary']]);
    return warned.length === 4;
  });
  expect(warned[3]).toContain('no copy');
});
