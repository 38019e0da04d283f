import type { Context } from '../expressions/context.js';
import type { Row, Scope } from '../expressions/scope.js';
import type { Planning } from '../run/planning.js';
import type { Expression, Pattern } from '../syntax/tree.js';
import { firstOnly, type Matcher } from './matcher.js';
import { Needs } from './needs.js';
import { graphOf, hiddenName, namesOf, type PatternGraph, type Patterns } from './pattern-graph.js';
import { holdsPattern } from './purity.js';
import { canMergeMatches } from './reduction.js';
import type { Request } from './request.js';
import { divide, withShortest } from './shortest/plan-shortest.js';
import { StatementMatcher, trialDraft } from './statement-matcher.js';
import type { Outlook } from './translate/inputs.js';
import { isDecided, translate } from './translate/translate.js';

export type { Matcher } from './matcher.js';

export interface PatternOptions {
  /** Whether one match for each row is enough. Its new variables are then not filled in. */
  readonly first?: boolean;
  /** All that will be evaluated on the matches. Left out, every named variable is read whole. */
  readonly reads?: readonly Expression[];
}

/** Plans the patterns of MERGE or of an expression, and declares their variables in `scope`. */
export function planPattern(
  patterns: readonly Pattern[],
  where: Expression | undefined,
  scope: Scope,
  planning: Planning,
  { first, reads }: PatternOptions = {},
): Matcher {
  const before = scope.child();
  const graph = graphOf([{ patterns, where }], (name) => before.has(name));
  const names = declareAll([graph], scope);
  const needs = new Needs();
  if (reads) for (const expression of reads) needs.read(expression);
  else if (!first) for (const name of names) if (!name.startsWith('\0')) needs.add(name, ['whole']);
  const request = { graph, optionals: [], before, after: scope.child(), needs, first };
  const matcher = matcherFor(request, planning);
  return first ? firstOnly(matcher) : matcher;
}

/** The same for COUNT { }: how many matches each row of a batch has, as SQL counts them. */
export function planCounting(
  { patterns, where }: Patterns,
  scope: Scope,
  planning: Planning,
): Pick<Matcher, 'explain'> & { count(rows: readonly Row[], context: Context): Promise<bigint[]> } {
  const before = scope.child();
  const graph = graphOf([{ patterns, where }], (name) => before.has(name));
  declareAll([graph], scope);
  const name = hiddenName('count');
  const slot = scope.declare(name);
  const counts = canMergeMatches(graph)
    ? [{ name, argument: undefined, distinct: false }]
    : undefined;
  const request = {
    graph,
    optionals: [],
    before,
    after: scope.child(),
    needs: new Needs(),
    counts,
  };
  const matcher = matcherFor(request, planning);
  return {
    explain: (context) => matcher.explain(context),
    async count(input, context) {
      const totals = input.map(() => 0n);
      for await (const { rows, owners } of matcher.match(input, context)) {
        owners.forEach((owner, at) => {
          const weight = rows[at]?.[slot];
          totals[owner]! += typeof weight === 'bigint' ? weight : 1n;
        });
      }
      return totals;
    },
  };
}

/** @returns The names that are new. */
export function declareAll(graphs: readonly PatternGraph[], scope: Scope): string[] {
  const all = graphs.flatMap((graph) => [
    ...namesOf(graph),
    ...graph.shortest.flatMap(({ path, edge }) => (path ? [path, edge.name] : [edge.name])),
  ]);
  const names = [...new Set(all)].filter((name) => !scope.has(name));
  for (const name of names) scope.declare(name);
  return names;
}

export function matcherFor(request: Request, planning: Planning): Matcher {
  if (request.graph.shortest.length === 0) return statementFor(request, planning);
  const { ends, searches } = divide(request);
  const matcher: Matcher = statementFor(ends, planning);
  return searches.reduce((all, it) => withShortest(all, it, request.after, planning), matcher);
}

function statementFor(request: Request, planning: Planning): StatementMatcher {
  const matcher = new StatementMatcher(request, planning);
  const { graph, before } = request;
  if (!graph.conditions.some(holdsPattern)) return matcher;
  const leftOver = (outlook: Outlook): Expression[] => {
    const { conditions } = translate(graph, trialDraft(before, outlook), false);
    return graph.conditions.filter((it) => holdsPattern(it) && !isDecided(conditions.get(it)));
  };
  if (leftOver('worst').length > 0) planning.sends(Infinity);
  for (const condition of leftOver('usual')) matcher.check(condition);
  return matcher;
}
