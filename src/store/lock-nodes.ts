import { sql } from 'kysely';
import { arrayText } from '../database/statement.js';
import { argument } from '../query/compile/expressions.js';
import type { Store } from './store.js';

/**
 * Locks nodes in the order of their ids, against other writers but not against being linked to.
 *
 * @returns How many of them exist.
 */
export async function lockNodes(store: Store, ids: readonly number[]): Promise<number> {
  const rows = await store.runTemplate('lock nodes', [arrayText([...new Set(ids)])], () => {
    return sql`select from ${store.table('node')} where id = any(${argument(0, 'bigint[]')})
      order by id for no key update`;
  });
  return rows.length;
}
