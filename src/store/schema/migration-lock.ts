import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { sql } from 'kysely';
import { throwIfCancelled } from '../../core/arguments.js';
import { readText } from '../../core/records.js';
import type { Sql } from '../../database/statement.js';
import type { Store } from '../store.js';
import { runWith, type Run } from './catalog.js';

const POLL_MS = 50;

/** Runs `work` in a transaction that holds the schema's migration lock. */
export function inLockedTransaction<T>(
  { database, schema }: Store,
  signal: AbortSignal | undefined,
  work: (run: Run) => Promise<T>,
): Promise<T> {
  const run = runWith((statement) => database.run(statement, { prepare: false }));
  const attempt = async (): Promise<[T] | undefined> =>
    (await tryLock(run, sql`pg_try_advisory_xact_lock`, schema)) ? [await work(run)] : undefined;
  // Under read committed, each statement sees what the lock's last holder did.
  const isolation = database.inTransaction ? undefined : 'read committed';
  return poll(() => database.transaction(attempt, { isolation, signal }), signal);
}

/** The same with no transaction, which a concurrent index build cannot run in. */
export async function inLockedSession<T>(
  store: Store,
  signal: AbortSignal | undefined,
  work: (run: Run) => Promise<T>,
): Promise<T> {
  const { database, schema } = store;
  if (database.connections.pooled) return besideLockedTransaction(store, signal, work);
  const lease = await database.connections.acquire(signal);
  const runner = (signal?: AbortSignal): Run =>
    runWith((it) => database.runner.run(lease.session, it, { prepare: false, signal }));
  try {
    const lock = async (): Promise<[true] | undefined> =>
      (await tryLock(runner(), sql`pg_try_advisory_lock`, schema)) ? [true] : undefined;
    await poll(lock, signal);
    return await work(runner(signal));
  } finally {
    const unlocked = await tryLock(runner(), sql`pg_advisory_unlock`, schema).catch(() => false);
    lease.release(!unlocked);
  }
}

/** A pooler lends a session only to a transaction. So one holds the lock, and does nothing else. */
function besideLockedTransaction<T>(
  store: Store,
  signal: AbortSignal | undefined,
  work: (run: Run) => Promise<T>,
): Promise<T> {
  const beside = runWith((it) => store.database.runIn(undefined, it, { prepare: false, signal }));
  return inLockedTransaction(store, signal, async (run) => {
    // The last statement with parameters keeps its snapshot, which a build would wait for.
    await run(sql`set local idle_in_transaction_session_timeout = 0`);
    return work(beside);
  });
}

/** Waiting for the lock in a statement would hold a snapshot, which a concurrent build awaits. */
async function poll<T>(attempt: () => Promise<[T] | undefined>, signal?: AbortSignal): Promise<T> {
  for (;;) {
    throwIfCancelled(signal);
    const result = await attempt();
    if (result !== undefined) return result[0];
    await sleep(POLL_MS);
  }
}

async function tryLock(run: Run, call: Sql, schema: string): Promise<boolean> {
  const key = createHash('sha256').update(`kithgraph ${schema}`).digest().readBigInt64BE();
  const [row] = await run(sql`select ${call}(${String(key)}::bigint)::text`);
  return readText(row) === 'true';
}
