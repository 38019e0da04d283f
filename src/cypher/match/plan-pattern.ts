import type { Scope } from '../expressions/scope.js';
import type { Planning } from '../run/planning.js';
import type { Expression, Pattern } from '../syntax/tree.js';
import { firstOnly, type Matcher } from './matcher.js';
import { Needs } from './needs.js';
import { graphOf, namesOf, type PatternGraph } from './pattern-graph.js';
import { holdsPattern } from './purity.js';
import type { Request } from './request.js';
import { divide, withShortest } from './shortest/plan-shortest.js';
import { StatementMatcher, trialDraft } from './statement-matcher.js';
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
  for (const [it, condition] of translate(graph, trialDraft(before), false).conditions) {
    if (holdsPattern(it) && !isDecided(condition)) matcher.check(it);
  }
  return matcher;
}
