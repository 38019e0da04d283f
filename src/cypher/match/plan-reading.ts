import type { Row, Scope } from '../expressions/scope.js';
import type { Planning } from '../run/planning.js';
import type { Stage } from '../run/stage.js';
import type { Clause, MatchClause } from '../syntax/tree.js';
import { fuse, type Fused } from './fuse.js';
import { optionally, type Matcher } from './matcher.js';
import { needsOf } from './needs.js';
import { pagingOf, type Paging } from './page.js';
import { planPage, type Reading } from './plan-page.js';
import { declareAll, matcherFor } from './plan-pattern.js';
import { isRandom } from './purity.js';
import { reductionOf, type Reduction } from './reduction.js';
import type { Request } from './request.js';
import { trialDraft } from './statement-matcher.js';
import { isDecided, translate } from './translate/translate.js';

/**
 * Plans the MATCH at `at`, with as much of what follows it as the same statement can do, and
 * declares the new variables in `scope`. The clauses that are left are rewritten to suit.
 */
export function planReading(
  clauses: readonly Clause[],
  at: number,
  scope: Scope,
  planning: Planning,
): Reading {
  // The caller has looked at its kind.
  const clause = clauses[at] as MatchClause;
  planning.sends(scope.width === 0 ? 1 : Infinity);
  const before = scope.child();
  const fused = fuse(clause, clauses.slice(at + 1), before);
  const { graph, optionals } = fused;
  const names = declareAll([graph, ...optionals], scope);
  const { reduction, paging } = summariesOf(fused, before);
  const rest = reduction ? [reduction.clause, ...fused.rest.slice(1)] : fused.rest;
  const counts = reduction?.counts;
  const slots = counts?.map(({ name }) => scope.declare(name)) ?? [];
  const needs = needsOf(rest, planning.writes);
  const request: Request = { graph, optionals, before, after: scope.child(), needs, counts };
  const matcher = withoutEmptyGroups(matcherFor(request, planning), slots[0]);
  if (clause.optional) {
    const nulls = names.map((name) => scope.slotOf(name));
    const pad = (row: Row): Row => {
      const padded = row.slice();
      for (const slot of nulls) padded[slot] = null;
      slots.forEach((slot, place) => (padded[slot] = place === 0 ? 1n : 0n));
      return padded;
    };
    return { stage: stageOf(optionally(matcher, pad), 'OPTIONAL '), rest };
  }
  const plain = { stage: stageOf(matcher), rest };
  return paging && !planning.correlated ? planPage(paging, request, plain, scope, planning) : plain;
}

/** The ways in which SQL can help with the projection that follows the patterns. */
function summariesOf(
  { graph, optionals, rest: [next] }: Fused,
  before: Scope,
): { reduction?: Reduction | undefined; paging?: Paging | undefined } {
  if (next?.kind !== 'with' && next?.kind !== 'return') return {};
  if (graph.shortest.length > 0 || graph.conditions.some(isRandom)) return {};
  const draft = trialDraft(before);
  const conditions = [...translate(graph, draft, false).conditions.values()];
  for (const it of optionals) translate(it, draft, true);
  const inDoubt = conditions.some((it) => it !== undefined && !isDecided(it));
  const reduction = reductionOf(next, draft);
  const paging = pagingOf(next, draft, inDoubt);
  return { reduction, paging: paging?.counts && !reduction ? undefined : paging };
}

/** With nothing to group by, SQL gives a count of 0 where there is no match. */
function withoutEmptyGroups(matcher: Matcher, weight: number | undefined): Matcher {
  if (weight === undefined) return matcher;
  return {
    explain: (context) => matcher.explain(context),
    async *match(rows, context) {
      for await (const found of matcher.match(rows, context)) {
        if (found.rows[0]?.[weight] !== 0n) yield found;
      }
    },
  };
}

function stageOf(matcher: Matcher, prefix = ''): Stage {
  return {
    explain: (context) =>
      matcher
        .explain(context)
        .map((it, at) => (at === 0 ? { ...it, description: prefix + it.description } : it)),
    async *run(input, context) {
      for await (const batch of input) {
        for await (const { rows } of matcher.match(batch, context)) yield rows;
      }
    },
  };
}
