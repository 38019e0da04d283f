import type { Scope } from '../../expressions/scope.js';
import { planPattern } from '../../match/plan-pattern.js';
import type { Expression, MergeClause } from '../../syntax/tree.js';
import type { Planning } from '../planning.js';
import type { Action, Write } from './actions.js';
import { bindPath, planCreate } from './create.js';
import { readsPatterns } from './footprint.js';
import { shapeOf } from './merge-shape.js';
import { Merging, type MergePlan } from './merging.js';
import { planSetItem } from './set.js';

/** @param planNext The actions that follow for each row before the next is merged, in FOREACH. */
export function planMerge(
  clause: MergeClause,
  scope: Scope,
  planning: Planning,
  planNext: () => Action[] = () => [],
): Write {
  const shape = shapeOf(clause.pattern, scope, planning);
  const searched = scope.child();
  const reads = shape.parts.map(({ name }): Expression => ({ kind: 'variable', name }));
  const matcher = planPattern([shape.pattern], undefined, searched, planning, { reads });
  planning.mention((context) => matcher.explain(context));
  const creation = planCreate(shape.pattern, scope, planning);
  const slots = shape.parts.map(({ name }) => scope.slotOf(name));
  const { variable } = clause.pattern;
  const [nodes, links] = [0, 1].map((odd) => slots.filter((_, at) => at % 2 === odd));
  const path =
    variable === undefined ? [] : [bindPath(scope.declare(variable), nodes ?? [], links ?? [])];
  const [onCreate = [], onMatch = []] = [clause.onCreate, clause.onMatch].map((items) =>
    items.map((item) => planSetItem(item, scope, planning)),
  );
  const next = planNext();
  const plan: MergePlan = {
    ...shape,
    matcher,
    singly: readsPatterns([clause]),
    matchedSlots: shape.parts.map(({ name }) => searched.slotOf(name)),
    slots,
    creation,
    afterCreation: [...path, ...onCreate, ...next],
    afterMatch: [...path, ...onMatch, ...next],
  };
  return (rows, context) => new Merging(plan, context).mergeAll(rows);
}
