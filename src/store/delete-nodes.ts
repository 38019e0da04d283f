import { sql } from 'kysely';
import { readId, readText } from '../core/records.js';
import { arrayText } from '../database/statement.js';
import { argument, outputs } from '../query/compile/expressions.js';
import { FIRST, idIn, scan, where } from '../query/steps.js';
import { deleteMatching } from './delete.js';
import { lockCascade } from './lock-cascade.js';
import type { Store } from './store.js';

// Both run inside a transaction, and lock first, so that they see a link that commits meanwhile.

/** Deletes nodes with their relationships, by the `onDelete` rules, and says all that went. */
export async function deleteDetaching(
  store: Store,
  ids: readonly number[],
): Promise<{ nodes: number[]; relationships: number }> {
  const nodes = await lockCascade(store, await lockToDelete(store, ids));
  if (nodes.length === 0) return { nodes, relationships: 0 };
  const [row] = await store.runTemplate('count links', [arrayText(nodes)], () => {
    const list = argument(0, 'bigint[]');
    return sql`select count(*)::text from ${store.table('relationship')}
      where start_id = any(${list}) or end_id = any(${list})`;
  });
  await deleteMatching(store, 'node', [scan('node'), where(idIn(FIRST, ids))]);
  return { nodes, relationships: Number(readText(row)) };
}

/** Deletes those of the nodes that have no relationship, and gives the ids of the others. */
export async function deleteUnlinked(
  store: Store,
  ids: readonly number[],
): Promise<{ count: number; linked: Set<number> }> {
  const present = await lockToDelete(store, ids);
  const rows = await store.runTemplate('linked nodes', [arrayText(present)], () => {
    const table = store.table('relationship');
    return sql`select ${outputs([sql`n.id`])} from unnest(${argument(0, 'bigint[]')}) n(id)
      where exists (select from ${table} where start_id = n.id)
      or exists (select from ${table} where end_id = n.id)`;
  });
  const linked = new Set(rows.map(([id]) => readId(id)));
  const free = present.filter((id) => !linked.has(id));
  const steps = [scan('node'), where(idIn(FIRST, free))];
  return { count: free.length === 0 ? 0 : await deleteMatching(store, 'node', steps), linked };
}

async function lockToDelete(store: Store, ids: readonly number[]): Promise<number[]> {
  const rows = await store.runTemplate('lock to delete', [arrayText(ids)], () => {
    return sql`select ${outputs([sql`id`])} from ${store.table('node')}
      where id = any(${argument(0, 'bigint[]')}) order by id for update`;
  });
  return rows.map(([id]) => readId(id));
}
