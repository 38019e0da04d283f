import type { Store } from '../../store/store.js';
import { compilePlain } from '../expressions/compile.js';
import type { Context, Evaluator } from '../expressions/context.js';
import type { Scope } from '../expressions/scope.js';
import { planReading } from '../match/plan-reading.js';
import type { Procedure } from '../procedures/procedure.js';
import type { Clause, Expression, Query } from '../syntax/tree.js';
import { ORIGIN, type Outer, type Planning } from './planning.js';
import { planCall } from './reading/call.js';
import { distinctBy } from './reading/filter.js';
import { narrowTo, planProjection } from './reading/projection.js';
import { planSubquery, scopeOf } from './reading/subqueries.js';
import { planUnwind } from './reading/unwind.js';
import { drain, inSeries, type PlanStep, type Stage } from './stage.js';
import { isWrite, planWrites } from './writing/plan-writes.js';

/** What a query is planned against. */
export interface Setting {
  readonly store: Store;
  readonly writes: boolean;
  procedure(name: string): Procedure | undefined;
  sends(statements: number): void;
}

/**
 * The stage that runs a checked query. Its rows hold the returned columns in order, and in a
 * subquery the origin after them.
 */
export function planQuery(query: Query, setting: Setting, outer?: Outer): Stage {
  const last = query.branches[0]?.at(-1);
  const columns = last?.kind === 'return' ? last.items.map(({ name }) => name) : [];
  const names = outer ? [...columns, ORIGIN] : columns;
  const branches = query.branches.map((clauses) => planBranch(clauses, names, setting, outer));
  if (branches.length === 1 && branches[0] !== undefined) return branches[0];
  const union: Stage = {
    async *run(input, context) {
      const rows = await drain(input, context);
      for (const branch of branches) yield* branch.run([rows], context);
    },
    explain: (context) =>
      branches.flatMap((branch, at): PlanStep[] => [
        ...(at === 0 ? [] : [{ runsIn: 'process', description: 'UNION' } as const]),
        ...branch.explain(context),
      ]),
  };
  return query.all ? union : inSeries([union, distinctBy(names.map((_, slot) => slot))]);
}

function planBranch(
  clauses: readonly Clause[],
  names: readonly string[],
  setting: Setting,
  outer: Outer | undefined,
): Stage {
  const mentions: ((context: Context) => readonly PlanStep[])[] = [];
  const planning = planningOf(setting, outer, (explain) => mentions.push(explain));
  const stages: Stage[] = [];
  let scope = scopeOf(outer?.names ?? []);
  for (let rest = clauses; rest.length > 0;) {
    const planned = planNext(rest, scope, planning);
    const inner = mentions.splice(0);
    const explain: Stage['explain'] = (context) => [
      ...inner.flatMap((mention) => mention(context)),
      ...planned.stage.explain(context),
    ];
    stages.push({ run: (input, context) => planned.stage.run(input, context), explain });
    ({ rest, scope = scope } = planned);
  }
  const slots = names.map((name) => (scope.has(name) ? scope.slotOf(name) : scope.reserve()));
  const inPlace = scope.width === slots.length && slots.every((slot, at) => slot === at);
  return inSeries(inPlace ? stages : [...stages, narrowTo(slots)]);
}

/** Plans the first of the clauses, and perhaps some after it. */
function planNext(
  clauses: readonly Clause[],
  scope: Scope,
  planning: Planning,
): { stage: Stage; rest: readonly Clause[]; scope?: Scope } {
  const [clause, ...rest] = clauses;
  switch (clause?.kind) {
    case 'match':
      return planReading(clauses, 0, scope, planning);
    case 'unwind':
      return { stage: planUnwind(clause, scope, planning), rest };
    case 'call':
      return { stage: planCall(clause, scope, planning), rest };
    case 'with':
    case 'return':
      return { ...planProjection(clause, scope, planning), rest };
    default: {
      const reading = clauses.findIndex((it) => !isWrite(it));
      const count = reading === -1 ? clauses.length : reading;
      return {
        stage: planWrites(clauses.slice(0, count), scope, planning),
        rest: clauses.slice(count),
      };
    }
  }
}

function planningOf(
  setting: Setting,
  outer: Outer | undefined,
  mention: Planning['mention'],
): Planning {
  const compile = (expression: Expression, scope: Scope): Evaluator =>
    expression.kind === 'subquery' || expression.kind === 'pattern-comprehension'
      ? planSubquery(expression, scope, planning, (query, its) => planQuery(query, setting, its))
      : compilePlain(expression, scope, compile);
  const planning = { ...setting, correlated: outer !== undefined, outer, compile, mention };
  return planning;
}
