import { sql } from 'kysely';
import {
  ownersOf,
  readId,
  readRecord,
  type RecordOf,
  type Row,
  type Table,
} from '../core/records.js';
import { isEmptyPatch, type Patch } from '../core/values/patch.js';
import { joinStored } from '../core/values/properties.js';
import { arrayText, type Sql } from '../database/statement.js';
import { argument, outputs, recordColumns } from '../query/compile/expressions.js';
import { inBatches } from './batches.js';
import type { Store } from './store.js';
import { keysWritten, stampsOf } from './timestamps.js';
import { withUpkeep } from './write-hook.js';

export interface Change<T extends Table> {
  readonly record: RecordOf[T];
  /** With no increments. */
  readonly patch: Patch;
}

/**
 * Gives each of some rows a patch of its own. The caller has locked them. A row that its patch
 * would not change is left alone, version and timestamps too.
 *
 * @param compared As `text`, writing 1.0 over 1 is a change.
 * @returns The rows that changed, by id.
 */
export async function updateEach<T extends Table>(
  store: Store,
  table: T,
  changes: readonly Change<T>[],
  compared: 'jsonb' | 'text' = 'jsonb',
): Promise<Map<number, RecordOf[T]>> {
  const entries = changes
    .filter(({ patch }) => !isEmptyPatch(patch))
    .map(({ record, patch }) => {
      const parts = [
        joinStored(patch.set),
        JSON.stringify(patch.remove),
        stampsOf(store, table, record),
      ];
      return { id: record.id, text: `"${record.id}":[${parts.join(',')}]` };
    });
  const write = (batch: Readonly<typeof entries>): Promise<Row[]> => {
    const values = [
      arrayText(batch.map(({ id }) => id)),
      `{${batch.map(({ text }) => text).join(',')}}`,
    ];
    return store.runTemplate(`update each ${table} ${compared}`, values, () => {
      const part = (at: number): Sql =>
        sql`((select patches from input) -> t.id::text -> ${sql.lit(at)})`;
      const kept = sql`(t.properties - array(select jsonb_array_elements_text(${part(1)})))`;
      return sql`with input as materialized (select ${argument(1, 'jsonb')} as patches)
        update ${store.table(table)} t
        set properties = ${kept} || ${part(2)} || ${part(0)}, version = version + 1
        where t.id = any(${argument(0, 'bigint[]')})
        and t.properties::${sql.raw(compared)} <> (${kept} || ${part(0)})::${sql.raw(compared)}
        returning ${outputs(recordColumns(table, 't'))}`;
    });
  };
  const searched = changes.filter(
    ({ record }) => store.rules.searched(table, ownersOf(record)).length > 0,
  );
  const rows = await withUpkeep(
    store,
    {
      table,
      keys: [...new Set(searched.flatMap(({ patch }) => keysWritten(store, table, patch)))],
    },
    () => inBatches(store, entries, ({ text }) => text.length, write),
    (changed) => changed.map(([id]) => readId(id)),
  );
  await store.statistics.changed(table, rows.length, 'rewritten');
  return new Map(rows.map((row) => readRecord(table, row)).map((record) => [record.id, record]));
}
