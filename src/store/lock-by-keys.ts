import { sql } from 'kysely';
import { readRecord, type RecordOf, type Row, type Table } from '../core/records.js';
import type { IndexDeclaration } from '../model/declaration.js';
import {
  all,
  argument,
  belongsTo,
  column,
  comparable,
  outputs,
  recordColumns,
} from '../query/compile/expressions.js';
import { inBatches, jsonList } from './batches.js';
import type { Store } from './store.js';

/**
 * Finds and locks, in the order of their ids, the rows that have these values of a unique key.
 *
 * @param wanted Stored properties that hold the key.
 */
export function lockByKeys<T extends Table>(
  store: Store,
  unique: IndexDeclaration & { readonly table: T },
  wanted: readonly string[],
): Promise<(RecordOf[T] | undefined)[]> {
  const { table, owner, keys } = unique;
  const find = async (batch: readonly string[]): Promise<(RecordOf[T] | undefined)[]> => {
    const rows = await store.runTemplate(`by ${JSON.stringify(unique)}`, [jsonList(batch)], () => {
      const tests = keys.map(({ key, domain }) => {
        const given = comparable(sql`input.properties`, key, domain);
        return sql`${comparable(sql`t.properties`, key, domain)} = ${given}`;
      });
      return sql`select ${outputs([sql`input.place`, ...recordColumns(table, 't')])}
        from jsonb_array_elements(${argument(0, 'jsonb')}) with ordinality input(properties, place)
        join ${store.table(table)} t
        on ${all([belongsTo(table, owner, (name) => column('t', name)), ...tests])}
        order by t.id for no key update of t`;
    });
    const byPlace = new Map<number, Row>(rows.map((row) => [Number(row[0]) - 1, row]));
    return batch.map((_, at) => {
      const row = byPlace.get(at);
      return row && readRecord(table, row, 1);
    });
  };
  return inBatches(store, wanted, (text) => text.length, find);
}
