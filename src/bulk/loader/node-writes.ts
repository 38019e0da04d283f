import { sql } from 'kysely';
import { readText } from '../../core/records.js';
import { compile } from '../../database/statement.js';
import { literal } from '../../query/compile/expressions.js';
import type { Channel } from './channel.js';

/**
 * A number that rises with each write of this transaction to a node, whatever SQL made it.
 *
 * @returns NaN, which equals nothing, if the server does not count them.
 */
export async function countNodeWrites(channel: Channel): Promise<number> {
  const [row] = await channel.runTemplate('count node writes', [], () => {
    const table = literal(compile(channel.store.table('node')).sql);
    const counts = ['inserted', 'updated', 'deleted'].map(
      (how) => sql`${sql.raw(`pg_stat_get_xact_tuples_${how}`)}(${table}::regclass)`,
    );
    // A truncation starts the counts again, in a new file. Citus counts on its workers.
    return sql`select (${sql.join(counts, sql` + `)}
      + pg_relation_filenode(${table}::regclass)::bigint)::text as total
      where current_setting('track_counts')::boolean and to_regclass('pg_dist_partition') is null`;
  });
  return row === undefined ? NaN : Number(readText(row));
}
