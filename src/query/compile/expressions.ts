import { sql } from 'kysely';
import { delimitLabel, type LabelTest } from '../../core/labels.js';
import { RECORD_COLUMNS, type Table } from '../../core/records.js';
import type { Domain } from '../../core/values/domain.js';
import { escapeLike } from '../../core/values/text.js';
import type { Sql } from '../../database/statement.js';
import type { Parameter } from '../parameter.js';

/** Stands among a compiled statement's parameters for the value in one slot of the plan. */
export class Slot {
  constructor(readonly index: number) {}
}

export function placeholder({ slot, type }: Parameter): Sql {
  return sql`${new Slot(slot ?? -1)}::${sql.raw(type)}`;
}

/** The placeholder for one of a template's values. */
export function argument(slot: number, type: Parameter['type']): Sql {
  return placeholder({ slot, type });
}

/** A label, type or key in the SQL text itself, which a partial or expression index needs. */
export function literal(text: string): Sql {
  // E'' reads the same whatever standard_conforming_strings is set to.
  return text.includes('\\') ? sql`E${sql.lit(text.replaceAll('\\', '\\\\'))}` : sql.lit(text);
}

/** A column of a source that the compiler itself named, so that neither needs quotes. */
export function column(source: string, name: string): Sql {
  return sql.raw(`${source}.${name}`);
}

export function all(conditions: readonly Sql[]): Sql {
  return conditions.length === 0 ? sql`true` : sql.join(conditions, sql` and `);
}

export function any(conditions: readonly Sql[]): Sql {
  const [only = sql`false`] = conditions;
  return conditions.length <= 1 ? only : sql`(${sql.join(conditions, sql` or `)})`;
}

/** No condition at all where the test lets every node through. */
export function hasLabels(labels: Sql, test: LabelTest): Sql[] {
  if (test.some((alternative) => alternative.length === 0)) return [];
  const has = (label: string): Sql =>
    sql`${labels} like ${literal(`%${escapeLike(delimitLabel(label))}%`)}`;
  return [any(test.map((alternative) => all(alternative.map(has))))];
}

export function hasType(type: Sql, types: readonly string[]): Sql[] {
  if (types.length === 0) return [];
  const list = sql.join(types.map(literal));
  return [types.length === 1 ? sql`${type} = ${list}` : sql`${type} in (${list})`];
}

/** The test for the rows of one label or one type, on columns named by `columnOf`. */
export function belongsTo(table: Table, owner: string, columnOf: (name: string) => Sql): Sql {
  return all(
    table === 'node'
      ? hasLabels(columnOf('labels'), [[owner]])
      : hasType(columnOf('type'), [owner]),
  );
}

/** A property as filters, sorts and indexes all see it: null unless it lies in the domain. */
export function comparable(properties: Sql, key: string, domain: Domain): Sql {
  const value = sql`${properties} -> ${literal(key)}`;
  return inDomain(value, domain, sql`${properties} ->> ${literal(key)}`);
}

/** The same for any stored value. jsonb's own order of text would follow the server's locale. */
export function inDomain(value: Sql, domain: Domain, text: Sql = sql`${value} #>> '{}'`): Sql {
  switch (domain) {
    case 'text':
      return sql`case jsonb_typeof(${value}) when 'string' then (${text}) collate "C" end`;
    case 'number':
      return sql`case jsonb_typeof(${value}) when 'number' then (${value})::numeric else (${value} ->> '$bigint')::numeric end`;
    case 'instant':
      return sql`case jsonb_typeof(${value}) when 'object' then (${value} ->> '$date') collate "C" end`;
    case 'boolean':
      return sql`case jsonb_typeof(${value}) when 'boolean' then (${value})::boolean end`;
    case 'json':
      return sql`coalesce(${value} -> '$json', ${value})`;
  }
}

/** The same for a value inside JSON, where a tag is only a key like any other. */
export function plainInDomain(value: Sql, domain: Domain): Sql {
  if (domain === 'json') return sql`nullif(${value}, 'null')`;
  if (domain !== 'number') return inDomain(value, domain);
  return sql`case jsonb_typeof(${value}) when 'number' then (${value})::numeric end`;
}

/** The columns of a record, as `readRecord` takes them. */
export function recordColumns(table: Table, source: string): Sql[] {
  return RECORD_COLUMNS[table].map((name) => column(source, name));
}

/** A select list. Each column is text and has its own name, so any driver setup reads it alike. */
export function outputs(columns: readonly Sql[]): Sql {
  return sql.join(columns.map((value, at) => sql`${value}::text as ${sql.raw(`c${at}`)}`));
}

/**
 * A jsonb object of one key, whose value must not be null. `jsonb_build_object` and `to_jsonb` are
 * not immutable, so Citus refuses them on a column in an UPDATE.
 */
export function objectOf(key: Sql, value: Sql): Sql {
  return sql`jsonb_set('{}', array[${key}], ${value})`;
}
