import { sql } from 'kysely';
import type { Sql } from '../../database/statement.js';
import type { Variable } from '../plan.js';
import type { Rank, RankKey } from '../table-plan.js';
import { Carry } from './carry.js';
import { placeholder } from './expressions.js';
import type { Frame, Sequel, SortKey } from './frame.js';
import { condition } from './predicates.js';
import { termValue } from './terms.js';

/**
 * Sorts narrow rows, of ids and keys, so that only those of the slice are read in full. Rows in
 * doubt go first, which tells whether there are any at no further cost.
 */
export function addRank(given: Frame, rank: Rank, { reads }: Sequel): Frame {
  const { keys, doubt, offset, limit } = rank;
  if (keys.length === 0 && doubt === undefined) return slice(given, limit, offset, reads);
  const live = new Set([...reads, ...(doubt ? [doubt.as] : [])]);
  const frame = withKeys(given, rank, live);
  frame.order = keys.flatMap((key, at) => partsOf(key, frame.order[at]!.value));
  if (doubt) frame.order.unshift(sortKey(frame.value(doubt.as), true));
  if (limit === undefined && offset === undefined) return frame;
  if (doubt === undefined || offset === undefined) return slice(frame, limit, offset, live);
  const first = limit ? slice(frame, sum(rank), undefined, live) : frame;
  first.held.set(doubt.as, sql`bool_or(${first.value(doubt.as)}) over ()`);
  return slice(first, undefined, offset, live);
}

/** Null is the greatest, as it is to Postgres by default. */
export function rankedBy({ value, descending }: SortKey): Sql {
  return descending ? sql`${value} desc` : value;
}

/** A frame in which each key has been computed once, and lies in `order`. */
function withKeys(frame: Frame, rank: Rank, live: ReadonlySet<Variable>): Frame {
  const { keys, doubt, index } = rank;
  frame.order = keys.map(({ value, descending }) => sortKey(termValue(frame, value), descending));
  if (doubt) frame.held.set(doubt.as, sql`((${condition(frame, doubt.when)}) is true)`);
  if (index === undefined || rank.limit === undefined) {
    if (!keys.some(({ mixed }) => mixed)) return frame;
    const carry = new Carry(frame, live);
    return carry.through(sql`${frame.select(carry.list)} offset 0`);
  }
  // The index gives the first few of its own domain. Any other value may come before those.
  const indexed = termValue(frame, index);
  const carry = new Carry(frame, live);
  const within = frame.clone().where(sql`${indexed} is not null`);
  const order = rankedBy(sortKey(indexed, keys[0]?.descending === true));
  const ties = sql.raw(keys.length > 1 ? 'with ties' : 'only');
  within.tail = sql` order by ${order} fetch first (${sum(rank)}) rows ${ties}`;
  const others = frame.where(sql`${indexed} is null`).select(carry.list);
  return carry.through(sql`(${within.select(carry.list)}) union all (${others} offset 0)`);
}

/** jsonb's own order differs between types, and for text follows the server's locale. */
function partsOf({ mixed, descending }: RankKey, value: Sql): SortKey[] {
  const type = sql`jsonb_typeof(${value})`;
  const parts = [
    sql`strpos('object string boolean number', ${type})`,
    sql`case ${type} when 'number' then (${value})::numeric end`,
    sql`case when ${type} <> 'number' then (${value} #>> '{}') collate "C" end`,
  ];
  return (mixed ? parts : [value]).map((part) => sortKey(part, descending));
}

function sortKey(value: Sql, descending: boolean): SortKey {
  return { value, type: 'jsonb', descending, nullable: true };
}

function sum({ limit, offset }: Rank): Sql {
  return sql.join(
    [limit, offset].flatMap((count) => (count ? [placeholder(count)] : [])),
    sql` + `,
  );
}

function slice(
  frame: Frame,
  limit: Rank['limit'] | Sql,
  offset: Rank['offset'],
  live: ReadonlySet<Variable>,
): Frame {
  const { order } = frame;
  const clauses = [
    order.length > 0 && sql` order by ${sql.join(order.map(rankedBy))}`,
    limit && sql` limit ${'type' in limit ? placeholder(limit) : limit}`,
    offset && sql` offset ${placeholder(offset)}`,
  ];
  const carry = new Carry(frame, live);
  frame.tail = sql.join(
    clauses.filter((clause) => clause !== false && clause !== undefined),
    sql``,
  );
  return carry.through(frame.select(carry.list));
}
