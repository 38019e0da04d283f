import { ANY_LABELS } from '../core/labels.js';
import type { Table } from '../core/records.js';
import { arrayText } from '../database/statement.js';
import { parameter } from './parameter.js';
import type { Result, RowLock, Step, Variable } from './plan.js';
import type { Column, Predicate } from './predicate.js';

/** The variable that a plan's first step binds. */
export const FIRST: Variable = 0;

/** Every row of a table, or those of one label or type. */
export function scan(table: Table, name?: string): Step {
  const names = name === undefined ? [] : [name];
  return table === 'node'
    ? { kind: 'nodes', as: FIRST, labels: [names] }
    : {
        kind: 'relationships',
        as: FIRST,
        types: names,
        startLabels: ANY_LABELS,
        endLabels: ANY_LABELS,
      };
}

export function anchor(id: number): Step {
  return { kind: 'anchor', as: FIRST, id: parameter('bigint', id) };
}

/** The anchor of a plan that runs from each of the ids. */
export function anchors(ids: readonly number[]): Step {
  return { kind: 'anchor', as: FIRST, id: parameter('bigint[]', arrayText(ids)) };
}

export function where(predicate: Predicate): Step {
  return { kind: 'where', predicate };
}

export function limit(count: number): Step {
  return { kind: 'slice', limit: parameter('bigint', count) };
}

export function columnIs(of: Variable, column: Column, value: number): Predicate {
  const field = { of, column };
  return { kind: 'compare', field, operator: '=', value: parameter('bigint', value) };
}

export function idIn(of: Variable, ids: readonly number[]): Predicate {
  const [only] = ids;
  if (only !== undefined && ids.length === 1) return columnIs(of, 'id', only);
  const values = parameter('bigint[]', arrayText(ids));
  return { kind: 'oneOf', field: { of, column: 'id' }, values };
}

export function recordsOf(of: Variable, lock?: RowLock): Result {
  return { kind: 'records', records: [{ of }], lock };
}

/** Every variable that a part of a plan reads. */
export function variablesRead(part: unknown, found = new Set<Variable>()): Set<Variable> {
  if (typeof part !== 'object' || part === null) return found;
  for (const [key, value] of Object.entries(part)) {
    if (key === 'of') found.add(value as Variable);
    else if (key !== 'apart') variablesRead(value, found);
  }
  return found;
}

/** Whether the steps treat their rows as a whole, rather than one by one. */
export function actsOnWhole(steps: readonly Step[], withDistinct: boolean): boolean {
  return steps.some(
    (step) =>
      step.kind === 'slice' ||
      (step.kind === 'distinct' && withDistinct) ||
      (step.kind === 'repeat' && actsOnWhole(step.body, withDistinct)),
  );
}
