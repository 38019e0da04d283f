import { sql } from 'kysely';
import { readId, TABLES, type Table } from '../core/records.js';
import type { Store } from './store.js';

/** Keeps what is derived from rows, which is their search entries, in step with them. */
export interface WriteHook {
  /** Runs in the transaction that wrote the rows, and so holds their locks. */
  written(table: Table, ids: readonly number[]): Promise<void>;
  /** Finds and mends the rows that were written without it: all, or those past an id. */
  catchUp(
    table: Table,
    options?: { afterId?: number; signal?: AbortSignal | undefined },
  ): Promise<void>;
}

/** What a write may change. What is left out may be anything. */
export interface Reach {
  readonly table: Table;
  /** The stored labels of its nodes, or the type of its relationships. */
  readonly name?: string | undefined;
  readonly keys?: readonly string[] | undefined;
}

/**
 * Does a write, and then the hook's work, as one. Where nothing in reach is searched, it does only
 * the write, with no transaction around it.
 *
 * @param write Is told whether the ids of its rows will be asked for.
 */
export function withUpkeep<T>(
  store: Store,
  { table, name, keys }: Reach,
  write: (listsIds: boolean) => Promise<T>,
  idsOf: (result: T) => readonly number[],
  signal?: AbortSignal,
): Promise<T> {
  const searched = store.rules.searched(table, name);
  if (!searched.some(({ key }) => keys?.includes(key) ?? true)) return write(false);
  return store.database.atomically(async () => {
    const result = await write(true);
    await store.hook?.written(table, idsOf(result));
    return result;
  }, signal);
}

/** The same for a load, which only adds rows, has a transaction, and may not know their ids. */
export async function withUpkeepOfNewRows<T>(store: Store, load: () => Promise<T>): Promise<T> {
  const lastIds = new Map<Table, number>();
  for (const table of TABLES.filter((it) => store.rules.searched(it).length > 0)) {
    const [row] = await store.runTemplate(`last ${table}`, [], () => {
      return sql`select coalesce(max(id), 0)::text from ${store.table(table)}`;
    });
    lastIds.set(table, readId(row?.[0]));
  }
  const result = await load();
  for (const [table, afterId] of lastIds) await store.hook?.catchUp(table, { afterId });
  return result;
}
