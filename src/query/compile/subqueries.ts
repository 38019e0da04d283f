import { sql } from 'kysely';
import { ANY_LABELS } from '../../core/labels.js';
import type { Sql } from '../../database/statement.js';
import type { Step, Variable } from '../plan.js';
import { variablesRead } from '../steps.js';
import { column } from './expressions.js';
import { Frame, type Sequel } from './frame.js';

const ONLY_THE_SET: Sequel = { setLike: true, reads: new Set() };

/** The time to order joins grows steeply, so further subqueries of a frame stay apart. */
const MOST_JOINED = 4;

/** Subqueries that run per row multiply as they nest, so deeper ones run once, for all nodes. */
const MOST_NESTED = 4;

/** Whether the steps, taken from the variable, find anything. */
export function leadsAnywhere(frame: Frame, of: Variable, steps: readonly Step[]): Sql {
  const { compilation } = frame;
  const outer = frame.boundAmong(variablesRead(steps));
  if (compilation.nested < MOST_NESTED || outer.some((variable) => variable !== of)) {
    return probe(frame, of, steps);
  }
  const { id, impliedLabels: labels = ANY_LABELS } = frame.binding(of);
  const scan: Step = { kind: 'nodes', as: of, labels };
  const nodes = compilation.apply(new Frame(compilation), [scan], ONLY_THE_SET);
  return hashed(id, nodes.where(probe(nodes, of, steps)).select(nodes.currentId));
}

/** Whether the variable is among the results of steps that have variables of their own. */
export function isAmong(frame: Frame, of: Variable, steps: readonly Step[]): Sql {
  const { compilation } = frame;
  const inner = compilation.apply(new Frame(compilation), steps, ONLY_THE_SET);
  const ids = inner.select(sql`${inner.currentId} as id`);
  const { id } = frame.binding(of);
  if (++frame.subqueries > MOST_JOINED) return hashed(id, ids);
  const found = compilation.name('s');
  return sql`exists (select from (${ids}) ${sql.raw(found)} where ${column(found, 'id')} = ${id})`;
}

/** With no variable to start from, the steps name their own start. */
export function probe(frame: Frame, of: Variable | undefined, steps: readonly Step[]): Sql {
  const { compilation } = frame;
  compilation.nested++;
  const inner = compilation.apply(frame.branch(of), steps, ONLY_THE_SET);
  compilation.nested--;
  if (++frame.subqueries > MOST_JOINED) inner.tail ??= sql` offset 0`;
  return sql`exists (${inner.select(sql`1`)})`;
}

/** IS TRUE keeps the planner from making a join of it, so the ids are found once. */
function hashed(id: Sql, ids: Sql): Sql {
  return sql`(${id} in (${ids})) is true`;
}
