import { sql } from 'kysely';
import type { Sql } from '../../database/statement.js';
import { SQL_TYPES } from '../operand.js';
import type { Order, Slice } from '../plan.js';
import { Carry } from './carry.js';
import { placeholder } from './expressions.js';
import type { Frame, SortKey } from './frame.js';
import { fieldValue } from './predicates.js';

/** Keys given in a row refine each other. One given after a hop or a slice goes first. */
export function addOrder(frame: Frame, { field, descending, collation, indexed }: Order): Frame {
  const value = fieldValue(frame, field);
  const key: SortKey = {
    value: collation === undefined ? value : sql`(${value} collate ${sql.id(collation)})`,
    type: 'column' in field ? 'bigint' : SQL_TYPES[field.domain],
    descending,
    nullable: !('column' in field),
    indexed,
  };
  frame.order = frame.order.toSpliced(frame.orderRun++, 0, key);
  return frame;
}

/** The chain's order, made total: ties go by id, and then by path. */
export function totalOrder(frame: Frame): SortKey[] {
  const tie = (value: Sql, many = false): SortKey => {
    return { value, type: many ? 'bigint[]' : 'bigint', descending: false, nullable: false };
  };
  const keys = [...frame.order, tie(frame.currentId)];
  if (frame.unique) return keys;
  const path = frame.path.map(({ ids, many }) => tie(ids, many));
  return [...keys, tie(frame.start), ...path, ...frame.copies.map((copy) => tie(copy))];
}

/** Absent values come last, whichever way the others run. */
export function sortList(keys: readonly SortKey[], fromEnd = false): Sql {
  const terms = keys.map(({ value, descending, nullable }) => {
    const nulls = nullable && descending ? (fromEnd ? ' nulls first' : ' nulls last') : '';
    return sql`${value}${sql.raw(`${descending === fromEnd ? '' : ' desc'}${nulls}`)}`;
  });
  return sql.join(terms);
}

export function addSlice(given: Frame, slice: Slice): Frame {
  const [first] = given.order;
  const split = first?.indexed && slice.limit && (first.descending || slice.after);
  const frame = split ? splitByPresence(given, first, slice) : given;
  const keys = totalOrder(frame);
  if (slice.after !== undefined && !split) frame.where(after(keys, placeholder(slice.after.keys)));
  const limit = slice.limit ? sql` limit ${placeholder(slice.limit)}` : sql``;
  const offset = slice.offset ? sql` offset ${placeholder(slice.offset)}` : sql``;
  frame.tail = sql` order by ${sortList(keys, slice.fromEnd)}${limit}${offset}`;
  return frame;
}

/**
 * An index cannot give "descending, absent last", nor "after this value, or absent", in one scan.
 * It can in two, each cut short by the limit: one for rows with the key, one for those without.
 */
function splitByPresence(frame: Frame, first: SortKey, slice: Slice): Frame {
  const carry = new Carry(frame);
  const keys = [{ ...first, nullable: false }, ...totalOrder(frame).slice(1)];
  const counts = [slice.limit, slice.offset].flatMap((count) =>
    count ? [placeholder(count)] : [],
  );
  const branch = (present: boolean): Sql => {
    const half = frame.clone().where(sql`${first.value} is ${sql.raw(present ? 'not ' : '')}null`);
    if (slice.after?.firstAbsent === !present) {
      half.where(after(keys, placeholder(slice.after.keys), present ? 0 : 1));
    }
    const order = sortList(keys, slice.fromEnd);
    half.tail = sql` order by ${order} limit ${sql.join(counts, sql` + `)}`;
    return sql`(${half.select(carry.list)})`;
  };
  const halves = slice.after?.firstAbsent ? [branch(false)] : [branch(true), branch(false)];
  return carry.through(sql.join(halves, sql` union all `));
}

/** True for the rows that sort after the one whose keys are in the text array `last`. */
function after(keys: readonly SortKey[], last: Sql, at = 0): Sql {
  const key = keys[at];
  if (key === undefined) return sql`false`;
  const { value, type, descending, nullable } = key;
  const bound = sql`(${last})[${sql.lit(at + 1)}]::${sql.raw(type)}`;
  const sign = sql.raw(descending ? '<' : '>');
  const rest = after(keys, last, at + 1);
  // The first test is one that an index can start its scan from.
  if (!nullable) return sql`${value} ${sign}= ${bound} and (${value} ${sign} ${bound} or ${rest})`;
  const later = sql`${value} ${sign} ${bound} or ${value} is null and ${bound} is not null`;
  return sql`(${later} or ${value} is not distinct from ${bound} and ${rest})`;
}
