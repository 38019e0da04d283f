import type { Context, Evaluator } from '../../expressions/context.js';
import { bounded } from '../../expressions/growth.js';
import { ask, settle, type Lookup } from '../../expressions/lookups.js';
import { Scope, type Row } from '../../expressions/scope.js';
import { planPattern } from '../../match/plan-pattern.js';
import type { ExpressionOf, Query } from '../../syntax/tree.js';
import { variablesIn } from '../../syntax/walk.js';
import { keyOf } from '../../values/key.js';
import type { Value } from '../../values/value.js';
import { ORIGIN, type Outer, type Planning } from '../planning.js';
import { inBatches, type Stage } from '../stage.js';

/** Plans the clauses of a subquery, on rows of the outer variables. Its rows end in the origin. */
export type PlanInner = (query: Query, outer: Outer) => Stage;

type Answer = (rows: readonly Row[], context: Context) => Promise<Value[]>;

/** An expression that holds a pattern. Its statements each serve a whole batch of rows. */
export function planSubquery(
  expression: ExpressionOf<'subquery' | 'pattern-comprehension'>,
  scope: Scope,
  planning: Planning,
  planInner: PlanInner,
): Evaluator {
  const names = [...variablesIn(expression)].filter((name) => scope.has(name));
  const slots = names.map((name) => scope.slotOf(name));
  planning.sends(Infinity);
  const answer =
    expression.kind === 'subquery'
      ? planCount(expression, names, planning, planInner)
      : planComprehension(expression, scopeOf(names), planning);
  const lookup: Lookup = async (rows, context) => {
    const answers: Value[] = [];
    for (const batch of inBatches(rows)) answers.push(...(await answer(batch, context)));
    return answers;
  };
  return (row, context) => {
    const given = slots.map((slot) => row[slot] ?? null);
    return ask(context, lookup, keyOf(given, true), given);
  };
}

export function scopeOf(names: readonly string[]): Scope {
  const scope = new Scope();
  for (const name of names) scope.declare(name);
  return scope;
}

function planComprehension(
  { pattern, where, result }: ExpressionOf<'pattern-comprehension'>,
  scope: Scope,
  planning: Planning,
): Answer {
  const matcher = planPattern([pattern], where, scope, planning, { reads: [result] });
  planning.mention((context) => matcher.explain(context));
  const evaluate = planning.compile(result, scope);
  return async (rows, context) => {
    const lists = rows.map((): Value[] => []);
    let held = 0;
    for await (const found of matcher.match(rows, context)) {
      context.hold((held += found.rows.length));
      const values = await settle(found.rows, context, (row) => evaluate(row, context));
      found.owners.forEach((owner, at) => lists[owner]?.push(values[at] ?? null));
    }
    return lists.map((list) => bounded(list, context));
  };
}

function planCount(
  { query, yields }: ExpressionOf<'subquery'>,
  names: readonly string[],
  planning: Planning,
  planInner: PlanInner,
): Answer {
  const ownersOf = planOwners(query, yields === 'exists', names, planning, planInner);
  return async (rows, context) => {
    const counts = rows.map(() => 0);
    for await (const owners of ownersOf(rows, context)) {
      for (const owner of owners) counts[owner] = (counts[owner] ?? 0) + 1;
    }
    return counts.map((count) => (yields === 'exists' ? count > 0 : BigInt(count)));
  };
}

/** For each row of a subquery, the place of the outer row that it belongs to. */
function planOwners(
  query: Query,
  first: boolean,
  names: readonly string[],
  planning: Planning,
  planInner: PlanInner,
): (rows: readonly Row[], context: Context) => AsyncIterable<readonly number[]> {
  const [only, ...others] = query.branches.flat();
  if (only?.kind === 'match' && !only.optional && others.length === 0) {
    const matcher = planPattern(only.patterns, only.where, scopeOf(names), planning, {
      first,
      reads: [],
    });
    planning.mention((context) => matcher.explain(context));
    return async function* (rows, context) {
      for await (const { owners } of matcher.match(rows, context)) yield owners;
    };
  }
  const outer: Outer = { names: [...names, ORIGIN], counts: new WeakMap() };
  const stage = planInner(query, outer);
  planning.mention((context) => stage.explain(context));
  return async function* (rows, context) {
    const numbered = rows.map((row, at) => [...row, at]);
    outer.counts.set(context, rows.length);
    for await (const batch of stage.run([numbered], context)) {
      yield batch.map((row) => Number(row.at(-1)));
    }
  };
}
