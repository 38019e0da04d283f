import { sql } from 'kysely';
import { TABLES } from '../../core/records.js';
import { compile, type Sql } from '../../database/statement.js';
import { literal } from '../../query/compile/expressions.js';

/*
 * The PL/pgSQL around the log of changes. An entry is one statement's work, and has a kind:
 *
 * - `node`, `relationship`: the ids of the rows, with the old and new ends of relationships.
 * - `entries`: the ids of entries in named indexes, or none if they were too many to list.
 * - `reload`: too many rows to list, or a truncation.
 * - `pruned`: entries were deleted. `ids` has the least and the greatest of their transaction ids.
 * - `epoch`: a random mark under transaction id 0. The table is unlogged, so a crash, a failover or
 *   a restored backup takes the mark away, just when transaction ids may come to be used again.
 */

const MOST_ROWS_PER_ENTRY = 10_000;
const MOST_IDS_PER_CATCH_UP = 50_000;
const ENTRIES_KEPT = 16_384;
const IDS_KEPT = 1_000_000;

const EVENTS = { insert: ['new'], update: ['old', 'new'], delete: ['old'], truncate: [] } as const;

export const LOGGED = [...TABLES, ...TABLES.map((table) => `${table}_entry` as const)];

/** A trigger that sees the changed rows can have only one event. */
export const TRIGGERS = LOGGED.flatMap((table) =>
  Object.entries<readonly string[]>(EVENTS).map(([event, rows]) => ({
    name: `projection_log_${event}`,
    table,
    event,
    rows,
  })),
);

/** A text that changes whenever a trigger is touched, and is null unless all of them fire. */
export function triggerState(schema: string): Sql {
  const tables = LOGGED.map(
    (table) => sql`to_regclass(${literal(compile(sql.id(schema, table)).sql)})`,
  );
  const names = [...new Set(TRIGGERS.map(({ name }) => name))].map((name) => sql.lit(name));
  return sql`select string_agg(oid || '.' || xmin, ' ' order by oid) from pg_trigger
    where tgrelid in (${sql.join(tables)}) and tgname in (${sql.join(names)}) and tgenabled = 'A'
    having count(*) = ${sql.lit(TRIGGERS.length)}`;
}

/** Writers prune, so the log stays bounded whether or not any projection is alive. */
export function logBody(log: Sql): Sql {
  const branches = TRIGGERS.filter(({ rows }) => rows.length > 0).map(
    ({ table, event, rows }) => sql`
  elsif tg_op = ${sql.lit(event.toUpperCase())} and tg_table_name = ${sql.lit(table)} then
    ${append(log, table, rows)}`,
  );
  return sql`
declare
  latest bigint;
  size integer;
begin
  if tg_op = 'TRUNCATE' then
    insert into ${log} (kind) values ('reload') returning number into latest;${sql.join(branches, sql``)}
  end if;
  if latest % ${sql.lit(ENTRIES_KEPT / 4)} = 0 or latest % (${sql.lit(IDS_KEPT / 4)} / size) = 0 then
    begin
      ${prune(log)}
    exception when serialization_failure then null;
    end;
  end if;
  return null;
end`;
}

function append(log: Sql, table: (typeof LOGGED)[number], ages: readonly string[]): Sql {
  if (table !== 'node' && table !== 'relationship') return appendEntries(log, ages);
  const columns = table === 'node' ? ['id'] : ['id', 'start_id', 'end_id'];
  const most = MOST_ROWS_PER_ENTRY * ages.length;
  const fits = sql`count(*) <= ${sql.lit(most)}`;
  const lists = columns.map((name) => sql`case when ${fits} then array_agg(${sql.raw(name)}) end`);
  const rows = ages.map((age) => `select ${columns.join(', ')} from ${age}_rows`);
  return sql`insert into ${log} (kind, ${sql.raw(columns.map((name) => `${name}s`).join(', '))})
    select case when ${fits} then ${sql.lit(table)} else 'reload' end, ${sql.join(lists)}
    from (${sql.raw(rows.join(' union all '))} limit ${sql.lit(most + 1)}) changed
    having count(*) > 0 returning number, cardinality(ids) into latest, size;`;
}

function appendEntries(log: Sql, ages: readonly string[]): Sql {
  const rows = ages.map((age) => `select id from ${age}_rows where index_id > 0`);
  const most = sql.lit(MOST_ROWS_PER_ENTRY);
  return sql`insert into ${log} (kind, ids)
    select 'entries', case when count(*) <= ${most} then array_agg(distinct id) end
    from (${sql.raw(rows.join(' union all '))} limit ${most} + 1) changed
    having count(*) > 0 returning number, cardinality(ids) into latest, size;`;
}

/** It skips what another writer is pruning, so that no writer ever waits for the log. */
function prune(log: Sql): Sql {
  return sql`with counted as (
        select number, count(*) over newer as entries, sum(cardinality(ids)) over newer as ids
        from ${log} window newer as (order by number desc)),
      gone as (delete from ${log} where ctid = any(array(
        select ctid from ${log} where kind <> 'epoch' and number <= (select max(number) from counted
          where entries > ${sql.lit(ENTRIES_KEPT)} or ids > ${sql.lit(IDS_KEPT)})
        for update skip locked)) returning xid)
      insert into ${log} (kind, ids) select 'pruned', array[min(xid), max(xid)] from gone
      having count(*) > 0 returning number into latest;`;
}

export function openBody(log: Sql): Sql {
  return sql`
begin
  insert into ${log} (xid, kind, ids)
  select 0, 'epoch', array[uuid_hash_extended(gen_random_uuid(), 0)]
  where not exists (select from ${log} where xid = 0);
end`;
}

/**
 * What changed in the transactions that a snapshot could not see, and the caller's own can.
 * `entries` is null if they were too many, which is no reason for a projection to reload.
 */
export function changesBody(schema: string, log: Sql): Sql {
  // Entries beyond the caller's snapshot come from a dump of another server, and mean nothing here.
  const unseen = sql`(select * from ${log} where xid >= since_xmax and xid < upto
    union all select * from ${log} where xid = any(since_xip)) entry`;
  const most = sql.lit(MOST_IDS_PER_CATCH_UP);
  const lost = sql`kind = 'pruned' and (ids[2] >= since_xmax
    or exists (select from unnest(since_xip) xid where xid between ids[1] and ids[2]))`;
  return sql`
declare
  upto bigint := pg_snapshot_xmax(pg_current_snapshot())::text;
  total bigint;
  entry_total bigint;
begin
  snapshot := pg_current_snapshot();
  epoch := (${triggerState(schema)})
    || ' ' || (select coalesce(min(ids[1])::text, gen_random_uuid()::text) from ${log} where xid = 0)
    || ' ' || extract(epoch from pg_postmaster_start_time());
  select bool_or(kind = 'reload' or ${lost}), sum(cardinality(ids)) filter (where kind <> 'entries'),
    sum(coalesce(cardinality(ids), ${most} + 1)) filter (where kind = 'entries')
  into reload, total, entry_total from ${unseen};
  if entry_total is null then entries := '{}';
  elsif entry_total <= ${most} then
    select array_agg(distinct id) into entries from ${unseen}, unnest(ids) id where kind = 'entries';
  end if;
  reload := coalesce(reload or total > ${most}, false);
  if reload or total is null then return; end if;
  select array_agg(distinct id) into nodes from ${unseen}, unnest(ids) id where kind = 'node';
  select array_agg(id), array_agg(start_id), array_agg(end_id) into relationships, starts, ends
  from (select distinct r.* from ${unseen}, unnest(ids, start_ids, end_ids) r(id, start_id, end_id)
    where kind = 'relationship') changed;
end`;
}
