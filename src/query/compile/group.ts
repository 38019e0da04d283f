import { sql } from 'kysely';
import type { Sql } from '../../database/statement.js';
import type { Variable } from '../plan.js';
import type { Count, Group } from '../table-plan.js';
import { column } from './expressions.js';
import { Frame } from './frame.js';
import { condition } from './predicates.js';
import { termValue } from './terms.js';

export function addGroup(frame: Frame, { keep, values, counts, doubt }: Group): Frame {
  const columns = new Map<Variable, Sql>([
    ...keep.map(({ of }) => [of, frame.value(of)] as const),
    ...values.map(({ as, value }) => [as, termValue(frame, value)] as const),
  ]);
  const keys = Array.from(columns, (_, at) => sql.lit(at + 1));
  for (const count of counts) columns.set(count.as, counted(frame, count));
  if (doubt) columns.set(doubt.as, sql`bool_or(${condition(frame, doubt.when)})`);
  if (keys.length > 0) frame.tail = sql` group by ${sql.join(keys)}`;
  else if (columns.size === 0) frame.tail = sql` limit 1`;

  const name = frame.compilation.name('s');
  const outer = new Frame(frame.compilation);
  const list = [...columns].map(([variable, value]) => {
    const id = column(name, `v${variable}`);
    const { table, optional } = frame.bindings.get(variable) ?? {};
    if (table === undefined) outer.held.set(variable, id);
    else outer.bindings.set(variable, { table, id, optional });
    return sql`${value} as ${sql.raw(`v${variable}`)}`;
  });
  return outer.join(sql`(${frame.select(sql.join(list))}) ${sql.raw(name)}`);
}

function counted(frame: Frame, { value, distinct }: Count): Sql {
  if (value === undefined) return sql`count(*)`;
  return sql`count(${sql.raw(distinct ? 'distinct ' : '')}${termValue(frame, value)})`;
}
