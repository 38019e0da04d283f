import type { ConnectOptions } from 'kithgraph';
import { afterAll, beforeAll, onTestFinished } from 'vitest';
import { ask } from '../../support/ask.js';
import { connectBare, type TestGraph } from '../../support/graphs.js';
import { startPostgres, type PostgresServer } from '../../support/postgres-server.js';
import { addTestRole } from '../../support/test-role.js';
import { caughtUp, onPortOf, startStandby, until } from './servers.js';

/** So long that only a graph's own writes can make a standby too old. */
export const ANY_LAG = { replicaLagMs: 3_600_000 };

/** A primary and one standby for a file's tests. */
export class Replicated {
  primary!: PostgresServer;
  standby!: PostgresServer;
  /** The primary, for a role that is no superuser. */
  url!: string;

  constructor() {
    beforeAll(async () => {
      this.primary = await startPostgres({ fsync: 'off', wal_keep_size: '1GB', autovacuum: 'off' });
      this.url = await addTestRole(this.primary.url);
      this.standby = await startStandby(this.primary);
    });
    afterAll(() => Promise.all([this.standby?.stop(), this.primary?.stop()]));
  }

  /** A migrated graph that reads from the standby, unless the options name other replicas. */
  async open(options: ConnectOptions = {}): Promise<TestGraph> {
    const replicas = [onPortOf(this.standby, this.url)];
    const graph = await connectBare({ url: this.url, replicas, limits: ANY_LAG, ...options });
    onTestFinished(() => graph.close());
    await graph.migrate();
    return graph;
  }

  /** Writes as another process would. `@` stands for the graph's schema. */
  async psql({ schema }: TestGraph, text: string): Promise<void> {
    await ask(this.url, text.replaceAll('@', `${schema}.`));
  }

  /** A standby for one test to do harm to. */
  async spare(settings?: Record<string, string>): Promise<PostgresServer> {
    const standby = await startStandby(this.primary, settings);
    let stopping: Promise<void> | undefined;
    const stop = () => (stopping ??= standby.stop());
    onTestFinished(stop);
    return { ...standby, stop };
  }

  /** Stops the standby's replay, until the returned function is called or the test ends. */
  async pause(standby = this.standby): Promise<() => Promise<unknown>> {
    await caughtUp(this.primary, standby);
    await ask(standby.url, 'select pg_wal_replay_pause()');
    const paused = `select pg_get_wal_replay_pause_state() = 'paused'`;
    await until('the replay paused', () => ask(standby.url, paused));
    const resume = () => ask(standby.url, 'select pg_wal_replay_resume()');
    onTestFinished(async () => void (await resume()));
    return resume;
  }
}

export type Place = 'primary' | 'replica';

/** Runs `work` inside `onReplica()`, and gives its result and where its statements went, in order. */
export async function routed<T>(graph: TestGraph, work: () => Promise<T>): Promise<[T, Place[]]> {
  graph.log.length = 0;
  const result = await graph.onReplica(work);
  const places = graph.log.map(({ replica }): Place => (replica ? 'replica' : 'primary'));
  return [result, places.filter((place, at) => place !== places[at - 1])];
}

/** Waits until the graph has seen that a standby is new enough. */
export function untilReplicaServes(graph: TestGraph): Promise<void> {
  return until('a replica serves', async () => {
    const [, places] = await routed(graph, () => graph.nodes.count());
    return places.join() === 'replica';
  });
}
