import { sql } from 'kysely';
import type { Limits } from '../../core/limits.js';
import type { Sql } from '../../database/statement.js';
import type { Plan, Step, Variable } from '../plan.js';
import { variablesRead } from '../steps.js';
import { applySteps } from './apply-steps.js';
import { compileDelete } from './delete.js';
import { column, outputs } from './expressions.js';
import { compileEndsOfEach, OWNER_ID, readForEach } from './for-each.js';
import { Frame, type Compilation } from './frame.js';
import { condition } from './predicates.js';
import { compileRead } from './reads.js';
import { compileUpdate } from './update.js';

export interface Target {
  readonly schema: string;
  readonly limits: Limits;
}

/**
 * The one place where a plan becomes SQL.
 *
 * @param forEach Whether the plan's anchor, in slot 0, is a list of ids. The plan then runs for
 *   each, and every row ends with the place of its id in the list, from 1.
 */
export function compilePlan(plan: Plan, { schema, limits }: Target, forEach: boolean): Sql {
  const { steps, result } = plan;
  let named = 0;
  const compilation: Compilation = {
    limits,
    owner: forEach || result.kind === 'endsOfEach' ? OWNER_ID : undefined,
    budgetsHops: result.kind !== 'terms',
    rounds: 0,
    nested: 0,
    table: (name) => sql.id(schema, name),
    name: (prefix) => `${prefix}${++named}`,
    apply: applySteps,
  };
  if (result.kind === 'update') return compileUpdate(targetsOf(compilation, steps), result);
  if (result.kind === 'delete') return compileDelete(targetsOf(compilation, steps), result);
  const setLike = ['exists', 'min', 'max'].includes(result.kind);
  const frame = applySteps(new Frame(compilation), steps, {
    setLike,
    reads: variablesRead(result),
  });
  if (result.kind === 'endsOfEach') return compileEndsOfEach(frame, result);
  const read = compileRead(frame, result);
  return forEach ? readForEach(read) : read.select(outputs(read.columns));
}

/**
 * A frame over the table of the current variable, with one row per target. The target's own
 * filters are stated on that row, so that Postgres tests them again after waiting for its lock.
 */
function targetsOf(compilation: Compilation, steps: readonly Step[]): Frame {
  const everything = { setLike: true, reads: new Set<Variable>() };
  if (steps.slice(1).every((step) => step.kind === 'where')) {
    return applySteps(new Frame(compilation), steps, everything);
  }
  const matched = applySteps(new Frame(compilation), steps, everything);
  const { current } = matched;
  const { table } = matched.binding(current);
  const row = compilation.name('target');
  const targets = new Frame(compilation)
    .join(sql`${compilation.table(table)} ${sql.raw(row)}`)
    .begin(current, { table, id: column(row, 'id'), row })
    .where(sql`${column(row, 'id')} in (${matched.select(matched.currentId)})`);
  for (const step of steps) {
    if (step.kind !== 'where') continue;
    const read = variablesRead(step);
    if (read.size === 1 && read.has(current)) targets.where(condition(targets, step.predicate));
  }
  return targets;
}
