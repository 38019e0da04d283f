import { sql } from 'kysely';
import { ANY_LABELS } from '../../core/labels.js';
import type { Bind, Input, Optional } from '../table-plan.js';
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
