import { sql } from 'kysely';
import type { Sql } from '../../database/statement.js';
import type { Field, Predicate } from '../predicate.js';
import {
  all,
  any,
  column,
  comparable,
  inDomain,
  literal,
  placeholder,
  plainInDomain,
} from './expressions.js';
import type { Frame } from './frame.js';
import { isAmong, leadsAnywhere, probe } from './subqueries.js';
import { termCondition } from './terms.js';

/** A field's value, joining its row to the frame if need be. */
export function fieldValue(frame: Frame, field: Field, element: Sql = sql`null`): Sql {
  if ('column' in field) {
    return field.column === 'id'
      ? frame.binding(field.of).id
      : column(frame.row(field.of), field.column);
  }
  const { domain, path } = field;
  const inside = field.tagged ? inDomain : plainInDomain;
  if ('element' in field) {
    if (path === undefined) return inDomain(element, domain);
    return inside(reach(inDomain(element, 'json'), path), domain);
  }
  const properties = column(frame.searchedRow(field.of), 'properties');
  if (path === undefined) return comparable(properties, field.key, domain);
  return inside(reach(comparable(properties, field.key, 'json'), path), domain);
}

export function condition(frame: Frame, predicate: Predicate, element?: Sql): Sql {
  const value = (field: Field): Sql => fieldValue(frame, field, element);
  switch (predicate.kind) {
    case 'and':
    case 'or': {
      const parts = predicate.predicates.map((part) => condition(frame, part, element));
      return predicate.kind === 'and' ? all(parts) : any(parts);
    }
    case 'not': {
      const inner = condition(frame, predicate.predicate, element);
      // These are never unknown, and the planner makes an anti-join only of a plain NOT.
      const plain = ['exists', 'finds', 'among', 'same'].includes(predicate.predicate.kind);
      return plain ? sql`not ${inner}` : sql`(${inner}) is not true`;
    }
    case 'compare': {
      const { field, folding, operator } = predicate;
      const left = folding
        ? sql`translate(${value(field)}, ${placeholder(folding.from)}, ${placeholder(folding.to)})`
        : value(field);
      return sql`${left} ${sql.raw(operator)} ${placeholder(predicate.value)}`;
    }
    case 'oneOf':
      return sql`${value(predicate.field)} = any(${placeholder(predicate.values)})`;
    case 'absent':
      return sql`${value(predicate.field)} is null`;
    case 'some': {
      const list = value(predicate.field);
      const items = frame.compilation.name('e');
      const test = condition(frame, predicate.predicate, column(items, 'value'));
      const array = sql`case jsonb_typeof(${list}) when 'array' then ${list} end`;
      return sql`exists (select from jsonb_array_elements(${array}) ${sql.raw(items)} where ${test})`;
    }
    case 'same':
      return sql`${frame.binding(predicate.of).id} = ${frame.binding(predicate.other.of).id}`;
    case 'exists':
      return leadsAnywhere(frame, predicate.of, predicate.steps);
    case 'finds':
      return probe(frame, undefined, predicate.steps);
    case 'among':
      return isAmong(frame, predicate.of, predicate.apart);
    case 'relate':
    case 'null':
    case 'composite':
    case 'named':
    case 'timely':
    case 'disjoint':
      return termCondition(frame, predicate);
  }
}

function reach(json: Sql, path: readonly (string | number)[]): Sql {
  return path.reduce((value: Sql, step) => {
    if (typeof step === 'string') return sql`(${value} -> ${literal(step)})`;
    if (step !== 0 && step !== -1) return sql`(${value} -> ${sql.lit(step)})`;
    // To `->`, a string or a number is a list of itself.
    const index = sql.lit(step === 0 ? 'strict $[0]' : 'strict $[last]');
    return sql`jsonb_path_query_first(${value}, ${index}, silent => true)`;
  }, json);
}
