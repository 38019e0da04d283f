import { command } from '../../database/statement.js';
import type { Database } from '../../database/database.js';
import type { Transaction } from '../../database/transaction.js';

/** Fewer entries than this are quick to add even by a plan that reads their whole table. */
export const MANY_ENTRIES = 512;

const addedIn = new WeakMap<Transaction, number>();

/**
 * Has the connection plan anew each time that a transaction doubles the entries it has added. The
 * check of a foreign key keeps its plan, one made for a tiny table reads all of it, and statistics
 * are renewed only after the commit.
 */
export async function replanFor(database: Database, coming: number): Promise<void> {
  let outermost = database.level;
  while (outermost?.parent !== undefined) outermost = outermost.parent;
  if (outermost === undefined) return;
  const before = addedIn.get(outermost) ?? 0;
  const after = before + coming;
  addedIn.set(outermost, after);
  if (after < MANY_ENTRIES || Math.clz32(after) === Math.clz32(before)) return;
  await database.run(command('discard plans'), { prepare: false });
}
