import { sql } from 'kysely';
import type { NodeRecord } from '../core/records.js';
import { argument, outputs } from '../query/compile/expressions.js';
import { inBatches, jsonList } from './batches.js';
import { insertedIds, insertion, type InsertOptions } from './insertion.js';
import type { Store } from './store.js';
import { withUpkeep } from './write-hook.js';

/**
 * @param labels In their stored form.
 * @param rows Each node's stored properties.
 * @returns A record per row, or `undefined` for a duplicate that was skipped.
 */
export async function insertNodes(
  store: Store,
  labels: string,
  rows: readonly string[],
  options: InsertOptions = {},
): Promise<(NodeRecord | undefined)[]> {
  const write = (batch: readonly string[]): Promise<number[]> =>
    insertBatch(store, labels, batch, options);
  const ids = await withUpkeep(
    store,
    { table: 'node', name: labels },
    () => inBatches(store, rows, (row) => row.length, write),
    (inserted) => inserted,
  );
  await store.statistics.changed('node', rows.length, 'added');
  return rows.map((properties, at) => {
    const id = ids[at];
    return id ? { id, version: 1, properties, labels } : undefined;
  });
}

async function insertBatch(
  store: Store,
  labels: string,
  rows: readonly string[],
  options: InsertOptions,
): Promise<number[]> {
  if (rows.length === 1 && !options.skipDuplicates) {
    const result = await store.runTemplate('insert node', [labels, rows[0]], () => {
      return sql`insert into ${store.table('node')} (labels, properties)
        values (${argument(0, 'text')}, ${argument(1, 'jsonb')}) returning ${outputs([sql`id`])}`;
    });
    return insertedIds(result);
  }
  const key = `insert nodes ${JSON.stringify(options)}`;
  const result = await store.runTemplate(key, [labels, jsonList(rows)], () => {
    const given = sql`select ${argument(0, 'text')} as labels, properties, place
      from jsonb_array_elements(${argument(1, 'jsonb')}) with ordinality input(properties, place)`;
    return sql`with ${insertion(store, 'node', sql`labels, properties`, given, options)}`;
  });
  return insertedIds(result);
}
