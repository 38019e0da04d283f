import type { RecordOf, Table } from '../core/records.js';
import { mergePatches, type Patch } from '../core/values/patch.js';
import type { IndexDeclaration } from '../model/declaration.js';
import type { InsertOptions } from './insertion.js';
import { lockByKeys } from './lock-by-keys.js';
import type { Store } from './store.js';
import { updateEach } from './update-each.js';

export interface UpsertRow {
  /** The stored values of the key, as a JSON object. */
  readonly key: string;
  /** What to change if the row exists. */
  readonly merge: Patch | undefined;
}

export interface Upsert<T extends Table, R extends UpsertRow> {
  readonly unique: IndexDeclaration & { readonly table: T };
  insert(rows: readonly R[], options: InsertOptions): Promise<(RecordOf[T] | undefined)[]>;
  /** Whether a row with the same key is the one meant, and not, say, of a sibling class. */
  isMeant(record: RecordOf[T], row: R): boolean;
}

export interface Stored<R> {
  readonly record: R;
  readonly created: boolean;
}

/** The rows that have one key. */
interface Group<T extends Table, R> {
  readonly row: R;
  merge: Patch | undefined;
  result?: Stored<RecordOf[T]>;
}

/** A row may be deleted between being met and being read, and is then inserted after all. */
const ATTEMPTS = 3;

/**
 * Inserts the rows whose key is new, and merges the others into what is stored. Inserts go in the
 * order of keys and then locks in the order of ids, so that two batches cannot deadlock. Unlike
 * ON CONFLICT DO UPDATE, this also holds when racing rows agree on a second unique key.
 */
export async function upsert<T extends Table, R extends UpsertRow>(
  store: Store,
  how: Upsert<T, R>,
  rows: readonly R[],
): Promise<Stored<RecordOf[T]>[]> {
  const groups = new Map<string, Group<T, R>>();
  for (const row of rows) {
    const group = groups.get(row.key);
    if (group === undefined) groups.set(row.key, { row, merge: row.merge });
    else if (row.merge) group.merge = mergePatches(group.merge, row.merge);
  }
  // A data migration runs before the index is built, and an insert would then meet nothing.
  if (!store.rules.isBuilt(how.unique)) await find(store, how, [...groups.values()]);
  for (let attempt = 1; attempt <= ATTEMPTS; attempt++) {
    // What is still left by the last attempt breaks another rule, and now fails with its error.
    await insertOrFind(store, how, [...groups.values()], attempt < ATTEMPTS);
  }
  const changes = [...groups.values()].flatMap(({ row, merge, result }) =>
    result && merge && (!result.created || merge !== row.merge)
      ? [{ record: result.record, patch: merge }]
      : [],
  );
  const updated = await updateEach(store, how.unique.table, changes);
  return rows.flatMap((row) => {
    const { result, row: first } = groups.get(row.key) ?? {};
    if (result === undefined) return [];
    const record = updated.get(result.record.id) ?? result.record;
    return [{ record, created: result.created && row === first }];
  });
}

async function insertOrFind<T extends Table, R extends UpsertRow>(
  store: Store,
  how: Upsert<T, R>,
  groups: readonly Group<T, R>[],
  skipDuplicates: boolean,
): Promise<void> {
  const open = groups.filter(({ result }) => result === undefined);
  if (open.length === 0) return;
  const rows = open.map(({ row }) => row);
  const inserted = await how.insert(rows, { keys: how.unique.keys, skipDuplicates });
  const met = open.filter((group, at) => {
    const record = inserted[at];
    if (record !== undefined) group.result = { record, created: true };
    return record === undefined;
  });
  await find(store, how, met);
}

async function find<T extends Table, R extends UpsertRow>(
  store: Store,
  how: Upsert<T, R>,
  groups: readonly Group<T, R>[],
): Promise<void> {
  const keys = groups.map(({ row }) => row.key);
  const found = await lockByKeys(store, how.unique, keys);
  groups.forEach((group, at) => {
    const record = found[at];
    if (record && how.isMeant(record, group.row)) group.result = { record, created: false };
  });
}
