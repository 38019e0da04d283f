import { sql } from 'kysely';
import type { Sql } from '../../database/statement.js';
import type { Delete, EndsOfEach, Result, Update } from '../plan.js';
import type { Field } from '../predicate.js';
import type { Terms } from '../table-plan.js';
import { nodesAlong, relationshipsAlong } from './along.js';
import { opened } from './carry.js';
import { column, literal, recordColumns } from './expressions.js';
import type { Frame } from './frame.js';
import { sortList, totalOrder } from './ordering.js';
import { fieldValue } from './predicates.js';
import { rankedBy } from './rank.js';
import { pathIds } from './round.js';
import { termValue } from './terms.js';

/** A query's columns, and the SELECT that a list of them goes into. */
export interface Read {
  readonly columns: readonly Sql[];
  readonly select: (list: Sql) => Sql;
}

const LOCKS = { update: sql`for no key update`, share: sql`for share`, delete: sql`for update` };

export function compileRead(
  given: Frame,
  result: Exclude<Result, Update | Delete | EndsOfEach>,
): Read {
  switch (result.kind) {
    case 'records':
      return records(given, result);
    case 'values':
      return inOrder(given, [storedValue(given, result.field)]);
    case 'paths':
      return paths(opened(given), result.legs);
    case 'terms':
      return terms(opened(given), result);
    case 'exists':
      return {
        columns: [sql`exists (${given.select(sql`1`)})`],
        select: (it) => sql`select ${it}`,
      };
    case 'count':
      return whole(opened(given), () => sql`count(*)`);
    case 'groups': {
      const frame = opened(given);
      const value = storedValue(frame, result.field);
      const text = sql`${value}::text collate "C"`;
      frame.tail = sql` group by ${value} order by count(*) desc, ${text}`;
      return { columns: [value, sql`count(*)`], select: (list) => frame.select(list) };
    }
    case 'sum':
    case 'min':
    case 'max':
    case 'average': {
      const aggregate = sql.raw(result.kind === 'average' ? 'avg' : result.kind);
      return whole(opened(given), (frame) => sql`${aggregate}(${fieldValue(frame, result.field)})`);
    }
  }
}

function whole(frame: Frame, aggregate: (frame: Frame) => Sql): Read {
  return { columns: [aggregate(frame)], select: (list) => frame.select(list) };
}

/** Joining a row by its key changes no count, so it may be done under a limit. */
export function inOrder(frame: Frame, columns: readonly Sql[], lock: Sql = sql``): Read {
  if (frame.order.length > 0) frame.tail ??= sql` order by ${sortList(totalOrder(frame))}`;
  return { columns, select: (list) => sql`${frame.select(list)}${lock}` };
}

function records(frame: Frame, result: Extract<Result, { kind: 'records' }>): Read {
  const columns = result.records.flatMap(({ of }) =>
    recordColumns(frame.binding(of).table, frame.row(of)),
  );
  if (result.sortKeys) {
    const keys = totalOrder(frame).map(({ value }) => sql`(${value})::text collate "C"`);
    columns.push(sql`to_json(array[${sql.join(keys)}])`);
  }
  const lock = result.lock && sql` ${LOCKS[result.lock]} of ${sql.raw(frame.row(frame.current))}`;
  return inOrder(frame, columns, lock);
}

function storedValue(frame: Frame, field: Field): Sql {
  if (!('key' in field)) return fieldValue(frame, field);
  return sql`(${column(frame.row(field.of), 'properties')} -> ${literal(field.key)})`;
}

/** The first node's id, then as JSON the relationships in order, and the nodes in any. */
function paths(frame: Frame, legs: number): Read {
  const { compilation, start } = frame;
  const ids = pathIds(frame.path.slice(0, legs));
  const along = [relationshipsAlong(compilation, ids), nodesAlong(compilation, ids, start)];
  return inOrder(frame, [start, ...along]);
}

function terms(frame: Frame, { terms, orderBy, most }: Terms): Read {
  const columns = terms.map((term) => termValue(frame, term));
  const keys = orderBy ? [frame.value(orderBy.of)] : frame.order.map(rankedBy);
  const order = keys.length === 0 ? sql`` : sql` order by ${sql.join(keys)}`;
  frame.tail = most === undefined ? order : sql`${order} limit ${sql.lit(most)}`;
  return { columns, select: (list) => frame.select(list) };
}
