import { sql } from 'kysely';
import { quote } from '../../core/describe.js';
import { QueryError } from '../../core/errors.js';
import { readText } from '../../core/records.js';
import type { Run } from './catalog.js';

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
