import { sql } from 'kysely';
import type { Table } from '../core/records.js';
import type { Sql } from '../database/statement.js';
import type { Store } from './store.js';

/**
 * A table's size on disk, or 0 if it has no row. Unlike the planner's statistics, it is never old.
 * Asking through a row sends the question to where the rows are, which on Citus is a worker.
 */
export function tableBytes(store: Store, table: Table): Sql {
  return sql`coalesce((select pg_relation_size(tableoid) from ${store.table(table)} limit 1), 0)`;
}
