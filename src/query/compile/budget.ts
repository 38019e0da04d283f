import { sql } from 'kysely';
import { refuse } from '../../database/refusal.js';
import type { Sql } from '../../database/statement.js';
import type { Variable } from '../plan.js';
import { Carry } from './carry.js';
import type { Frame, Compilation } from './frame.js';

/**
 * The rows of `counted`, until its column `spent` passes the budget of paths and the statement
 * fails. The check lies inside the statement because nothing outside can interrupt the embedded
 * engine. OFFSET 0 keeps out later filters, which would drop rows before they were checked.
 */
export function withinBudget({ limits }: Compilation, counted: Sql): Sql {
  const failure = refuse('paths', sql.lit(String(limits.paths)), sql`spent`);
  return sql`select * from (${counted}) counted
    where case when spent > ${sql.lit(limits.paths)} then ${failure} = 0 else true end offset 0`;
}

/** Counts a frame's rows against the budget as they come. Only the `live` variables go on. */
export function budgeted(frame: Frame, live: readonly Variable[]): Frame {
  const carry = new Carry(frame, [frame.current, ...live]);
  const counted = frame.select(sql`${carry.list}, row_number() over () as spent`);
  return carry.through(withinBudget(frame.compilation, counted));
}
