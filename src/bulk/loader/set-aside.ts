import { sql } from 'kysely';
import { readText } from '../../core/records.js';
import { compile, type Sql } from '../../database/statement.js';
import { sqlState } from '../../database/translate-error.js';
import { literal, outputs } from '../../query/compile/expressions.js';
import type { Channel } from './channel.js';
import type { BulkCounts } from './loader.js';

/** Everyone who comes later queues behind the request for the lock, so it gives up soon. */
const LOCK_TIMEOUT = '250ms';

/**
 * Drops the indexes and keys of a graph that holds nothing but this load's rows. That is part of
 * the transaction, so a load that fails, or a process that dies, leaves them all in place.
 *
 * @param own What the load has written so far.
 * @returns The statements that put them back. None if the graph has other rows, is in use, or may
 * not be altered by this role.
 */
export async function setIndexesAside(channel: Channel, own: BulkCounts): Promise<string[]> {
  if (!(await holdsOnly(channel, own))) return [];
  const { store } = channel;
  let rebuild: string[] = [];
  await channel.run(sql`savepoint kithgraph_bulk`);
  try {
    const [timeout] = await channel.run(sql`select current_setting('lock_timeout')`);
    await channel.run(sql`set local lock_timeout = ${sql.lit(LOCK_TIMEOUT)}`);
    await channel.run(sql`lock table ${store.table('node')}, ${store.table('relationship')}`);
    const parts = (await holdsOnly(channel, own)) ? await channel.run(removable(store.schema)) : [];
    for (const part of parts.toReversed()) await channel.run(sql.raw(readText(part, 0)));
    await channel.run(sql`select set_config('lock_timeout', ${readText(timeout)}, true)`);
    rebuild = parts.map((part) => readText(part, 1));
  } catch (error) {
    // Whatever the server refuses here, the live way does not need.
    if (sqlState(error) === undefined || sqlState(error) === '57014') throw error;
  }
  if (rebuild.length === 0) await channel.run(sql`rollback to savepoint kithgraph_bulk`);
  await channel.run(sql`release savepoint kithgraph_bulk`);
  return rebuild;
}

/** Under repeatable read it may miss a late row, which the rebuilt indexes cover all the same. */
async function holdsOnly(channel: Channel, { nodes }: BulkCounts): Promise<boolean> {
  const [row] = await channel.run(sql`select count(*)::text
    from (select from ${channel.store.table('node')} limit ${sql.lit(nodes + 1)}) sample`);
  return Number(readText(row)) === nodes;
}

/**
 * How to drop and how to make each index and key, in the order of making.
 *
 * A unique index that is a rule stays, so that a row that breaks it is refused when it comes and
 * can be named. So does whatever has more to it than its definition tells, such as a comment, and
 * a key that another table refers to.
 */
function removable(schema: string): Sql {
  const tables = ['node', 'relationship', 'node_entry', 'relationship_entry'];
  const [node, relationship, ...entries] = tables.map(
    (table) => sql`${literal(compile(sql.id(schema, table)).sql)}::regclass`,
  );
  return sql`with links as (select * from pg_constraint k
      where contype = 'f' and conrelid in (${relationship}, ${sql.join(entries)})
      and confrelid in (${node}, ${relationship})
      and obj_description(k.oid, 'pg_constraint') is null),
    plain as (select i.* from pg_index i join pg_class c on c.oid = i.indexrelid
      where indrelid in (${node}, ${relationship}) and indisvalid and reltablespace = 0
      and not (indisreplident or indisclustered or indisexclusion) and reloptions is null
      and obj_description(c.oid, 'pg_class') is null),
    keys as (select k.* from pg_constraint k join plain on indexrelid = conindid
      join pg_attribute a on attrelid = indrelid and attnum = indkey[0]
      where contype in ('p', 'u') and attname = 'id'
      and obj_description(k.oid, 'pg_constraint') is null
      and not exists (select from pg_constraint other where other.contype = 'f'
        and other.conindid = k.conindid and other.oid not in (select oid from links)))
    select ${outputs([sql`unmake`, sql`make`])} from (
      select contype = 'f' as late, oid,
        format('alter table %s drop constraint %I', conrelid::regclass, conname) as unmake,
        format('alter table %s add constraint %I %s', conrelid::regclass, conname,
          pg_get_constraintdef(oid)) as make
      from (select oid, contype, conrelid, conname from keys
        union all select oid, contype, conrelid, conname from links) k
      union all
      select false, indexrelid, format('drop index %s', indexrelid::regclass),
        pg_get_indexdef(indexrelid)
      from plain where not indisunique) parts
    order by late, oid`;
}
