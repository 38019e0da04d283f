import type { Expression, ExpressionOf, ReturnClause, WithClause } from '../syntax/tree.js';
import { hasAggregate, mapChildren, someExpression } from '../syntax/walk.js';
import { hiddenName, variable } from './pattern-graph.js';
import { isRandom } from './purity.js';
import type { Tally } from './request.js';
import type { Draft } from './translate/draft.js';
import { subjectOf } from './translate/subjects.js';

export type ProjectionClause = WithClause | ReturnClause;
export type Aggregate = ExpressionOf<'aggregate'>;

/** A projection as it runs on matches that SQL has merged and counted. */
export interface Reduction {
  readonly clause: ProjectionClause;
  /** The first, if there is any, counts the matches that a row stands for. */
  readonly counts: readonly Tally[];
}

/**
 * Where a projection only counts its rows or ignores repeats, SQL can merge the matches that are
 * the same in all that is read of them. The process still groups, so Cypher's equality decides.
 */
export function reductionOf(clause: ProjectionClause, draft: Draft): Reduction | undefined {
  const expressions = clause.items.map(({ expression }) => expression);
  const needsEachRow = (it: Expression): boolean =>
    it.kind === 'aggregate' && !it.distinct && !['count', 'min', 'max'].includes(it.name);
  if (!clause.distinct && !expressions.some(hasAggregate)) return undefined;
  if (expressions.some((it) => isRandom(it) || someExpression(it, needsEachRow))) return undefined;
  const weight: Tally = { name: hiddenName('count'), argument: undefined, distinct: false };
  const counts: Tally[] = [];
  const weighted = (it: Aggregate): Expression => {
    if (it.name !== 'count' || it.distinct) return it;
    if (counts.length === 0) counts.push(weight);
    const [argument] = it.args;
    if (argument === undefined) return sum(variable(weight.name));
    if (subjectOf(argument, draft) === undefined) return sum(ifPresent(argument, weight.name));
    const name = hiddenName('count');
    counts.push({ name, argument, distinct: false });
    return sum(variable(name));
  };
  return { clause: mapAggregates(clause, weighted), counts };
}

export function mapAggregates(
  clause: ProjectionClause,
  replace: (it: Aggregate) => Expression,
): ProjectionClause {
  const map = (it: Expression): Expression => {
    if (it.kind === 'aggregate') return replace(it);
    return hasAggregate(it) ? mapChildren(it, map) : it;
  };
  const items = clause.items.map(({ name, expression }) => ({ name, expression: map(expression) }));
  return { ...clause, items };
}

function sum(it: Expression): Expression {
  return { kind: 'aggregate', name: 'sum', distinct: false, args: [it] };
}

function ifPresent(operand: Expression, name: string): Expression {
  const when: Expression = { kind: 'is-null', operand, negated: true };
  const branches = [{ when, result: variable(name) }];
  return { kind: 'case', subject: undefined, branches, otherwise: undefined };
}
