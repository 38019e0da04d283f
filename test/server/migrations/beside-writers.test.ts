import type { Graph, Migrations } from 'kithgraph';
import { describe, expect, onTestFinished, test } from 'vitest';
import { onCitus } from '../../support/citus.js';
import { connectBare, discard, newSchemaName } from '../../support/graphs.js';
import {
  failureOf,
  gate,
  hold,
  openWatched,
  untilBlocked,
  watchedUrl,
  withClient,
} from '../../support/interleaving.js';
import { indexesOf, Plain, reopen, Strict } from '../../support/releases.js';

describe('several starts at once', () => {
  const ways = onCitus ? [false] : [false, true];

  test.each(ways)('do the work once (concurrently: %s)', async (concurrently) => {
    const schema = newSchemaName();
    const starts = Array.from({ length: 6 }, () => connectBare({ schema, models: [Strict] }));
    const graphs = await Promise.all(starts);
    onTestFinished(async () => {
      await Promise.all(graphs.map((graph) => graph.close()));
      await discard(graphs[0]!);
    });
    const migrations: Migrations<Graph> = { seed: ({ graph }) => graph.nodes.create(['Seed']) };
    const plans = await Promise.all(graphs.map((it) => it.migrate({ migrations, concurrently })));
    const changes = plans.flatMap((plan) => plan.changes.map((it) => it.description));
    expect(changes).toEqual([...new Set(changes)]);
    expect(await graphs[0]!.nodes.count('Seed')).toBe(1);
    expect((await graphs[0]!.migrate({ dryRun: true })).changes).toEqual([]);
  });

  test('wait for the one that migrates, unless stopped, and not for another schema', async () => {
    const [graph, other] = [await openWatched(), await openWatched()];
    const [begun, resume] = [gate(), gate()];
    const migrations = { slow: () => (begun.open(), resume.opened) };
    const first = graph.migrate({ migrations });
    await begun.opened;
    await other.migrate({ migrations: { quick: async () => undefined } });
    const stop = new AbortController();
    const onQuery = ({ sql }: { sql: string }) => sql.includes('advisory') && stop.abort();
    const second = (await reopen(graph, [], { onQuery })).migrate({
      migrations,
      signal: stop.signal,
    });
    expect(await failureOf(second)).toMatchObject({ code: 'CANCELLED' });
    resume.open();
    expect((await first).migrations).toEqual(['slow']);
  });
});

describe.skipIf(onCitus)('a concurrent build', () => {
  /** Starts one, which waits for a writer's open transaction. */
  async function start(signal?: AbortSignal) {
    const old = await openWatched([Plain]);
    const graph = await reopen(old, [Strict], { url: watchedUrl(old.schema), poolSize: 1 });
    const writer = await hold(old, () => old.repository(Plain).create({ email: 'a@x' }));
    const outcome = failureOf(graph.migrate({ concurrently: true, signal }));
    await untilBlocked(old);
    return { old, graph, writer, outcome };
  }

  test('lets others write meanwhile', async () => {
    const { old, writer, outcome } = await start();
    await old.repository(Plain).create({ email: 'b@x' });
    await writer.commit();
    expect(await outcome).toBeUndefined();
    await expect(old.repository(Plain).create({ email: 'b@x' })).rejects.toThrow(/duplicate/);
  });

  test('that lost its connection is finished by the next migration', async () => {
    const { old, graph, writer, outcome } = await start();
    const kill = `select pg_terminate_backend(pid) from pg_stat_activity
      where application_name = $1 and wait_event_type = 'Lock'`;
    await withClient((client) => client.query(kill, [old.schema]));
    expect(await outcome).toMatchObject({ code: 'CONNECTION_LOST' });
    await writer.commit();
    expect((await graph.migrate({ concurrently: true })).changes).toHaveLength(2);
    expect(await indexesOf(graph)).toEqual(await indexesOf(await openWatched([Strict])));
    await expect(old.repository(Plain).create({ email: 'a@x' })).rejects.toThrow(/duplicate/);
  });

  test('stops on its signal at once, and can be finished later', async () => {
    const stop = new AbortController();
    const { graph, writer, outcome } = await start(stop.signal);
    stop.abort();
    expect(await outcome).toMatchObject({ code: 'CANCELLED' });
    await writer.commit();
    const users = (await reopen(graph, [Strict])).repository(Strict);
    expect(await users.upsertMany([{ email: 'a@x' }], { on: ['email'] })).toMatchObject([
      { id: writer.result.id },
    ]);
    expect((await graph.migrate({ concurrently: true })).changes).toHaveLength(2);
  });

  test('is refused inside a transaction', async () => {
    const graph = await openWatched();
    const nested = graph.transaction(() => graph.migrate({ concurrently: true }));
    await expect(nested).rejects.toMatchObject({ code: 'INVALID_TRANSACTION' });
  });
});
