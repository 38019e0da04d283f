import { settle } from '../../expressions/lookups.js';
import { Scope, type Row } from '../../expressions/scope.js';
import type { ProjectionItem, ReturnClause, WithClause } from '../../syntax/tree.js';
import { hasAggregate } from '../../syntax/walk.js';
import { ORIGIN, type Planning } from '../planning.js';
import { inProcess, inSeries, type Stage } from '../stage.js';
import { distinctBy, planWhere } from './filter.js';
import { planGrouping } from './grouping.js';
import { planOrdering } from './ordering.js';

const CARRIED: ProjectionItem = { name: ORIGIN, expression: { kind: 'variable', name: ORIGIN } };

/** WITH or RETURN. The rows that come out hold its items in order, and nothing else. */
export function planProjection(
  clause: WithClause | ReturnClause,
  before: Scope,
  planning: Planning,
): { stage: Stage; scope: Scope } {
  const all = planning.correlated ? [...clause.items, CARRIED] : clause.items;
  const grouping = all.some((it) => hasAggregate(it.expression))
    ? planGrouping(all, before, planning)
    : undefined;
  const items = grouping?.items ?? all;
  const values = items.map(({ expression }) => planning.compile(expression, before));
  const where = clause.kind === 'with' ? clause.where : undefined;
  // ORDER BY and WHERE also see the earlier variables, so rows are narrowed only after them.
  const wide = clause.orderBy.length > 0 || where !== undefined;
  const scope = wide ? before.child() : new Scope();
  const slots = items.map(({ name }) => scope.declare(name));
  const evaluation = inProcess(
    () => `${clause.kind.toUpperCase()} ${clause.items.map(({ name }) => name).join(', ')}`,
    async function* (input, context) {
      const project = (row: Row): Row => {
        const projected = values.map((value) => value(row, context));
        if (!wide) return projected;
        const copy = row.slice();
        slots.forEach((slot, at) => (copy[slot] = projected[at] ?? null));
        return copy;
      };
      for await (const batch of input) yield await settle(batch, context, project);
    },
  );
  const stages = [
    ...(grouping ? [grouping.stage] : []),
    evaluation,
    ...(clause.distinct ? [distinctBy(slots)] : []),
    ...planOrdering(clause, scope, planning),
    ...(where ? [planWhere(where, scope, planning)] : []),
  ];
  if (!wide) return { stage: inSeries(stages), scope };
  const after = new Scope();
  for (const { name } of items) after.declare(name);
  return { stage: inSeries([...stages, narrowTo(slots)]), scope: after };
}

export function narrowTo(slots: readonly number[]): Stage {
  return {
    async *run(input) {
      for await (const batch of input) {
        yield batch.map((row) => slots.map((slot) => row[slot] ?? null));
      }
    },
    explain: () => [],
  };
}
