import { sql } from 'kysely';
import { readRecord, type RecordOf, type Table } from '../core/records.js';
import { arrayText } from '../database/statement.js';
import { argument, outputs, recordColumns } from '../query/compile/expressions.js';
import type { Store } from './store.js';

/** Locks rows against other writers in the order of their ids, and gives those that exist by id. */
export async function lockRecords<T extends Table>(
  store: Store,
  table: T,
  ids: readonly number[],
): Promise<Map<number, RecordOf[T]>> {
  const rows = await store.runTemplate(`lock records ${table}`, [arrayText(ids)], () => {
    return sql`select ${outputs(recordColumns(table, 't'))} from ${store.table(table)} t
      where t.id = any(${argument(0, 'bigint[]')}) order by t.id for no key update`;
  });
  return new Map(rows.map((row) => readRecord(table, row)).map((it) => [it.id, it]));
}
