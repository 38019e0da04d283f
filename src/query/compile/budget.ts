import { sql } from 'kysely';
import { refuse } from '../../database/refusal.js';
import type { Sql } from '../../database/statement.js';
import { Carry } from './carry.js';
import { column } from './expressions.js';
import type { Frame, Compilation } from './frame.js';

/**
 * Is `otherwise` until `spent` passes the budget of paths, and then fails the statement. The check
 * lies inside the statement because nothing outside can interrupt the embedded engine.
 */
export function withinBudget(
  compilation: Compilation,
  spent: Sql,
  otherwise: Sql = sql`true`,
): Sql {
  const budget = compilation.limits.paths;
  const failure = refuse('paths', sql.lit(String(budget)), spent);
  return sql`case when ${spent} > ${sql.lit(budget)} then ${failure} = 0 else ${otherwise} end`;
}

/** Counts a frame's rows against the budget as they come. */
export function budgeted(frame: Frame): Frame {
  const carry = new Carry(frame);
  const name = frame.compilation.name('s');
  const counted = frame.select(sql`${carry.list}, row_number() over () as spent`);
  return carry.through(counted, name).where(withinBudget(frame.compilation, column(name, 'spent')));
}
