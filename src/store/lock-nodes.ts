import { sql } from 'kysely';
import { readId } from '../core/records.js';
import { arrayText } from '../database/statement.js';
import { argument, outputs } from '../query/compile/expressions.js';
import type { Store } from './store.js';

/**
 * Locks nodes in the order of their ids, against other writers but not against being linked to.
 *
 * @returns The ids of those that exist.
 */
export async function lockNodes(store: Store, ids: readonly number[]): Promise<Set<number>> {
  const rows = await store.runTemplate('lock nodes', [arrayText([...new Set(ids)])], () => {
    return sql`select ${outputs([sql`id`])} from ${store.table('node')}
      where id = any(${argument(0, 'bigint[]')}) order by id for no key update`;
  });
  return new Set(rows.map(([id]) => readId(id)));
}
