import type pg from 'pg';
import { readText } from '../core/records.js';
import { PgSession } from './pg-session.js';
import { command } from './statement.js';

/** By client, since graphs may share a pool. */
const pooled = new WeakMap<pg.ClientBase, boolean>();

/**
 * Readies a new connection to a server, and says whether it leads to a pooler, where the next
 * transaction may run in another session. A pooler hands out a process id of its own making.
 *
 * @param configure Whether to change the session's settings, if it is no pooler's.
 */
export async function greet(client: pg.ClientBase, configure: boolean): Promise<boolean> {
  const known = pooled.get(client);
  if (known !== undefined) return known;
  // pg's types leave it out, and pg-native does not have it.
  const { processID } = client as { processID?: number | null };
  if (typeof processID !== 'number') return false;
  // A recursive query's estimate sets off JIT, which takes longer than the query.
  const setting = configure ? `set_config('jit', 'off', false)` : `'direct'`;
  const sql = `select case when pg_backend_pid() = ${processID} then ${setting} end`;
  try {
    const session = new PgSession(client, { prepare: false, cancellable: false });
    const [row] = await session.run(command(sql));
    pooled.set(client, readText(row) === '');
  } catch {
    // A dead connection fails again in the caller's own statement, and is reported there.
  }
  return pooled.get(client) ?? false;
}
