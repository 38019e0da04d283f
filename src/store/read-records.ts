import { NotFoundError } from '../core/errors.js';
import { readRecord, type RecordOf, type Table } from '../core/records.js';
import { FIRST, idIn, recordsOf, scan, where } from '../query/steps.js';
import type { Store } from './store.js';

/** The rows with these ids, in the same order. Throws if one is missing. */
export async function readRecords<T extends Table>(
  store: Store,
  table: T,
  ids: readonly number[],
  signal?: AbortSignal,
): Promise<RecordOf[T][]> {
  const byId = await findRecords(store, table, ids, signal);
  return ids.map((id) => {
    const record = byId.get(id);
    if (record === undefined) throw notFound(table, id);
    return record;
  });
}

/** Those of the rows with these ids that exist, by id. */
export async function findRecords<T extends Table>(
  store: Store,
  table: T,
  ids: readonly number[],
  signal?: AbortSignal,
): Promise<Map<number, RecordOf[T]>> {
  if (ids.length === 0) return new Map();
  const steps = [scan(table), where(idIn(FIRST, ids))];
  const rows = await store.run({ steps, result: recordsOf(FIRST) }, signal);
  return new Map(rows.map((row) => readRecord(table, row)).map((it) => [it.id, it]));
}

export function notFound(what: string, id: number): NotFoundError {
  return new NotFoundError(`There is no ${what} with the id ${id}.`);
}
