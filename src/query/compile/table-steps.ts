import { sql } from 'kysely';
import { ANY_LABELS } from '../../core/labels.js';
import { variablesRead } from '../steps.js';
import type { Bind, Input, Optional, Union } from '../table-plan.js';
import { column, placeholder } from './expressions.js';
import type { Frame, Sequel } from './frame.js';
import { termValue } from './terms.js';

export function addInput(frame: Frame, { as, columns }: Input): Frame {
  const name = frame.compilation.name('input');
  const arrays = columns.map(({ values }) => placeholder(values));
  const names = sql.raw(columns.map((_, at) => `v${at}`).join(', '));
  frame.join(sql`unnest(${sql.join(arrays)}) with ordinality ${sql.raw(name)}(${names}, place)`);
  frame.held.set(as, column(name, 'place'));
  for (const [at, { as, type }] of columns.entries()) {
    frame.held.set(as, sql`${column(name, `v${at}`)}::${sql.raw(type)}`);
  }
  return frame;
}

export function addBinding(frame: Frame, { as, table, id, labels = ANY_LABELS }: Bind): Frame {
  frame.bindings.set(as, { table, id: termValue(frame, id), impliedLabels: labels });
  return frame;
}

/** OFFSET 0 keeps each branch a search of its own for each row. */
export function addUnion(frame: Frame, { as, branches }: Union): Frame {
  // The rows that the branches compare with are joined here, once, and not in each of them.
  for (const variable of frame.boundAmong(variablesRead(branches))) frame.row(variable);
  const selects = branches.map((steps) => {
    const reads = new Set([as]);
    const inner = frame.compilation.apply(frame.branch(), steps, { setLike: false, reads });
    return inner.select(sql`${inner.value(as)} as id`);
  });
  const name = frame.compilation.name('s');
  frame.join(sql`lateral (${sql.join(selects, sql` union all `)} offset 0) ${sql.raw(name)}`);
  frame.unique = false;
  return frame.begin(as, { table: 'node', id: column(name, 'id') });
}

export function addOptional(frame: Frame, { steps }: Optional, sequel: Sequel): Frame {
  const outer = new Set(frame.variables);
  const reads = new Set([...sequel.reads].filter((variable) => !outer.has(variable)));
  const inner = frame.compilation.apply(frame.branch(), steps, { ...sequel, reads });
  const name = frame.compilation.name('s');
  const columns = inner.boundAmong(reads).map((variable) => {
    const id = column(name, `v${variable}`);
    const table = inner.bindings.get(variable)?.table;
    if (table === undefined) frame.held.set(variable, id);
    else frame.bindings.set(variable, { table, id, optional: true });
    return sql`${inner.value(variable)} as ${sql.raw(`v${variable}`)}`;
  });
  frame.unique = false;
  return frame.leftJoin(sql`lateral (${inner.select(sql.join(columns))}) ${sql.raw(name)}`);
}
