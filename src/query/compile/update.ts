import { sql } from 'kysely';
import type { Table } from '../../core/records.js';
import { refuse } from '../../database/refusal.js';
import type { Sql } from '../../database/statement.js';
import type { Update } from '../plan.js';
import {
  belongsTo,
  column,
  comparable,
  inDomain,
  literal,
  objectOf,
  outputs,
  placeholder,
  recordColumns,
} from './expressions.js';
import type { Frame } from './frame.js';

/** @param targets A frame with one row per target, which is its current variable. */
export function compileUpdate(targets: Frame, update: Update): Sql {
  const { table } = targets.binding(targets.current);
  const target = targets.row(targets.current);
  const row = update.single ? target : 'changed';
  const labels = update.labels ? sql`, labels = ${newLabels(row, update.labels)}` : sql``;
  const id = column(target, 'id');
  const locked = sql`${targets.select(id)} order by ${id} for no key update of ${sql.raw(target)}`;
  const change = sql`update ${targets.compilation.table(table)} ${sql.raw(row)}
    set properties = ${newProperties(table, row, update)}, version = version + 1${labels}
    where ${update.single ? targets.conditions : sql`id = any(array(${locked}))`}`;
  if (update.single) return sql`${change} returning ${outputs(recordColumns(table, row))}`;
  return countChanged(change, row, update.listsIds);
}

/** Gives how many rows an UPDATE changes, and on request their ids with commas between them. */
export function countChanged(update: Sql, row: string, listsIds = false): Sql {
  const ids = listsIds ? [sql`string_agg(id::text, ',')`] : [];
  return sql`with done as (${update} returning ${column(row, 'id')})
    select ${outputs([sql`count(*)`, ...ids])} from done`;
}

function newProperties(table: Table, row: string, update: Update): Sql {
  const old = column(row, 'properties');
  const { set, remove, keepIfEqual } = update;
  const parts = [remove ? sql`(${old} - ${placeholder(remove)})` : old, placeholder(set)];
  if (keepIfEqual !== undefined) {
    const given = inDomain(sql`${placeholder(set)} -> key`, 'json');
    parts.push(sql`(select coalesce(jsonb_object_agg(key, ${old} -> key), '{}')
      from unnest(${placeholder(keepIfEqual)}) key
      where ${inDomain(sql`${old} -> key`, 'json')} = ${given})`);
  }
  for (const addition of update.increments) {
    parts.push(objectOf(literal(addition.key), sum(row, addition)));
  }
  for (const { owner, value } of update.stamps) {
    const applies = belongsTo(table, owner, (name) => column(row, name));
    parts.push(sql`case when ${applies} then ${placeholder(value)} else '{}' end`);
  }
  return sql.join(parts, sql` || `);
}

/** The stored form of a value plus an amount. It fails where the sum would not read back whole. */
function sum(row: string, { key, type, amount }: Update['increments'][number]): Sql {
  const old = column(row, 'properties');
  const stored = sql`${old} -> ${literal(key)}`;
  const number = comparable(old, key, 'number');
  const failure = sql`${refuse('increment', literal(key), column(row, 'id'))}::text::jsonb`;
  const forms = {
    bigint: sql`case when total = trunc(total)
      then jsonb_object(array['$bigint', trunc(total)::text]) else ${failure} end`,
    integer: sql`case when abs(total) <= ${sql.lit(Number.MAX_SAFE_INTEGER)}
      then total::text::jsonb else ${failure} end`,
    // Through float8 and back, so that the digits stored are those that JavaScript reads.
    float: sql`case when abs(total) <= ${sql.raw(String(Number.MAX_VALUE))}
      then (total::float8::text::numeric + 0.0)::text::jsonb else ${failure} end`,
  };
  const form =
    type === 'any'
      ? sql`case when jsonb_typeof(${stored}) = 'object' then ${forms.bigint}
        when scale(total) = 0 then ${forms.integer} else ${forms.float} end`
      : forms[type];
  return sql`(select case when total is null then ${failure} else ${form} end
    from (select case when ${stored} is null then 0 else ${number} end + ${placeholder(amount)}
    as total) addition)`;
}

/** Both lists hold labels in their escaped form. */
function newLabels(row: string, { add, remove }: NonNullable<Update['labels']>): Sql {
  return sql`(select ':' || coalesce(string_agg(label || ':', '' order by label collate "C"), '')
    from (select distinct unnest(string_to_array(${column(row, 'labels')}, ':') || ${placeholder(add)})
    as label) labels where label <> '' and label <> all(${placeholder(remove)}))`;
}
