import { setTimeout as sleep } from 'node:timers/promises';
import type { ConnectOptions, Graph } from 'kithgraph';
import pg from 'pg';
import { onTestFinished } from 'vitest';
import { onCitus } from './citus.js';
import { newSchemaName, openGraph, serverUrl, type TestGraph } from './graphs.js';

/** A point that one task waits at until another opens it. */
export function gate<T = void>(): { opened: Promise<T>; open: (value: T) => void } {
  let open!: (value: T) => void;
  return { opened: new Promise<T>((resolve) => (open = resolve)), open };
}

/** What a call was rejected with, or `undefined`. It can be left running while others act. */
export function failureOf(call: Promise<unknown>): Promise<unknown> {
  return call.then(
    () => undefined,
    (error: unknown) => error,
  );
}

export interface Held<T> {
  readonly result: T;
  commit(): Promise<void>;
  rollBack(): Promise<void>;
}

/**
 * Does `work` in a transaction, and leaves that open with all of its locks.
 *
 * @param last What it does once it is told to commit.
 */
export async function hold<T>(
  graph: Graph,
  work: () => Promise<T>,
  last?: () => Promise<unknown>,
): Promise<Held<T>> {
  const [done, verdict] = [gate<T>(), gate<boolean>()];
  const ended = graph.transaction(async () => {
    done.open(await work());
    if (!(await verdict.opened)) throw new Error('rolled back by the test');
    await last?.();
  });
  const rollBack = async () => (verdict.open(false), void (await failureOf(ended)));
  onTestFinished(rollBack);
  await Promise.race([done.opened, ended]);
  return { result: await done.opened, commit: () => (verdict.open(true), ended), rollBack };
}

/** A graph on the server whose connections can be watched: they are named after its schema. */
export function openWatched(
  models: ConnectOptions['models'] = [],
  options: ConnectOptions = {},
): Promise<TestGraph> {
  const { schema = newSchemaName() } = options;
  return openGraph(models, { url: watchedUrl(schema), ...options, schema });
}

export function watchedUrl(schema: string): string {
  const url = new URL(serverUrl);
  url.searchParams.set('application_name', schema);
  return url.href;
}

/** Runs `work` on a connection of its own. */
export async function withClient<T>(work: (client: pg.Client) => Promise<T>): Promise<T> {
  // With no name, it would keep that of a pooled connection's last user.
  const client = new pg.Client({ connectionString: serverUrl, application_name: 'test' });
  await client.connect();
  return work(client).finally(() => client.end());
}

/** Waits until just `count` connections of a watched graph meet a test on pg_stat_activity. */
export function untilSessions(graph: Graph, test: string, count: number): Promise<void> {
  const query = `select from pg_stat_activity where application_name = $1 and ${test}`;
  return withClient(async (client) => {
    for (let tries = 0; (await client.query(query, [graph.schema])).rowCount !== count; tries++) {
      if (tries === 2000) throw new Error(`Never saw ${count} connections with ${test}.`);
      await sleep(5);
    }
  });
}

/** Waits until `count` statements of a watched graph are waiting for a lock. */
export function untilBlocked(graph: Graph, count = 1): Promise<void> {
  const onWorker = `citus_calculate_gpid(citus_coordinator_nodeid(), pid)
    in (select waiting_gpid from citus_lock_waits)`;
  return untilSessions(graph, onCitus ? onWorker : `wait_event_type = 'Lock'`, count);
}

/** Starts `call`, and commits `held` once the call is waiting for it. */
export async function behind<T>(
  graph: Graph,
  held: Pick<Held<unknown>, 'commit'>,
  call: () => Promise<T>,
): Promise<T> {
  const result = call();
  void failureOf(result);
  await untilBlocked(graph);
  await held.commit();
  return result;
}

/** Ends those connections of a watched graph that meet a test, as a restart of the server would. */
export async function dropConnections(graph: Graph, test = 'true'): Promise<void> {
  const query = `select pg_terminate_backend(pid) from pg_stat_activity
    where application_name = $1 and ${test}`;
  await withClient((client) => client.query(query, [graph.schema]));
  await untilSessions(graph, test, 0);
}
