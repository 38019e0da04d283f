import type { Table } from '../core/records.js';
import type { Store } from './store.js';

/** Keeps what is derived from rows, which is their search entries, in step with them. */
export interface WriteHook {
  /** Runs in the transaction that wrote the rows, and so holds their locks. */
  written(table: Table, ids: Iterable<number>): Promise<void>;
  /** Finds and mends the rows that were written without it. */
  catchUp(table: Table, signal: AbortSignal | undefined): Promise<void>;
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
