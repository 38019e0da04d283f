import { sql } from 'kysely';
import { quote } from '../../core/describe.js';
import { QueryError } from '../../core/errors.js';
import { readText } from '../../core/records.js';
import type { Store } from '../store.js';
import type { Run } from './catalog.js';
import { inLockedTransaction } from './migration-lock.js';

/** Whether Citus keeps the graph's tables on a worker, or would if they were made now. */
export async function isOnCitus(run: Run, schema: string): Promise<boolean> {
  const [row] = await run(sql`select (to_regclass('pg_catalog.pg_dist_schema') is not null)::text`);
  if (readText(row) !== 'true') return false;
  const [sharded] = await run(sql`select coalesce(
    (select exists (select from pg_dist_schema where schemaid = n.oid)
      from pg_namespace n where nspname = ${schema}),
    current_setting('citus.enable_schema_based_sharding')::boolean)::text`);
  return readText(sharded) === 'true';
}

/** @param reason What cannot work and why, and what to do. */
export async function refuseOnCitus(run: Run, schema: string, reason: string): Promise<void> {
  if (!(await isOnCitus(run, schema))) return;
  throw new QueryError('UNSUPPORTED', `Citus shards the schema ${quote(schema)}: ${reason}`);
}

/**
 * Commits a new schema ahead of its tables. For a role that is no superuser, Citus records a
 * sequence over a second connection, which cannot see a schema that is not committed.
 */
export async function makeSchemaOnCitus(
  store: Store,
  run: Run,
  signal: AbortSignal | undefined,
): Promise<void> {
  const { database, schema } = store;
  if (database.level !== undefined) {
    const reason = 'its first migrate() cannot run inside a transaction. Call that outside.';
    return refuseOnCitus(run, schema, reason);
  }
  if (!(await isOnCitus(run, schema))) return;
  await inLockedTransaction(store, signal, (locked) =>
    locked(sql`create schema if not exists ${sql.id(schema)}`),
  );
}
