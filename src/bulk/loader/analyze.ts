import { sql } from 'kysely';
import { readText, type Table } from '../../core/records.js';
import { compile } from '../../database/statement.js';
import type { Store } from '../../store/store.js';
import type { Channel } from './channel.js';
import type { BulkCounts } from './loader.js';

/** Autovacuum's own measure of statistics that have gone stale. */
const STALE_SHARE = 0.1;
/** So many rows may be a label or a type that the planner has not heard of, in any graph. */
const ALWAYS_STALE = 10_000;

/** Renews the statistics of each table that grew enough to matter, and gives those tables. */
export async function analyze(channel: Channel, counts: BulkCounts): Promise<Table[]> {
  const renewed: Table[] = [];
  for (const table of ['node', 'relationship'] as const) {
    const added = counts[`${table}s`];
    if (added === 0) continue;
    const name = channel.store.table(table);
    const [row] = await channel.run(
      sql`select reltuples::text from pg_class where oid = ${compile(name).sql}::regclass`,
    );
    if (added < Math.min(ALWAYS_STALE, STALE_SHARE * Number(readText(row)))) continue;
    // Another load may hold the lock until it commits.
    await channel.run(sql`analyze (skip_locked) ${name}`);
    renewed.push(table);
  }
  return renewed;
}

/**
 * Lets hops read the new rows from the indexes alone. The embedded engine has no autovacuum to do
 * that, and a vacuum cannot run in a transaction.
 */
export async function vacuumEmbedded(store: Store, tables: readonly Table[]): Promise<void> {
  const { database } = store;
  if (!database.embedded || database.level !== undefined) return;
  for (const table of tables) {
    // The load has committed, and must not seem to have failed. `onQuery` sees the error.
    await database
      .run(compile(sql`vacuum ${store.table(table)}`), { prepare: false })
      .catch(() => undefined);
  }
}
