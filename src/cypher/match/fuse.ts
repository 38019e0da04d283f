import type { Scope } from '../expressions/scope.js';
import type { Clause, MatchClause } from '../syntax/tree.js';
import { variablesIn } from '../syntax/walk.js';
import { graphOf, namesOf, type PatternGraph, type Patterns } from './pattern-graph.js';
import { isRandom } from './purity.js';
import { trialDraft } from './statement-matcher.js';
import { fits, isDecided, translate } from './translate/translate.js';

/** The time that Postgres takes to plan grows steeply with the joins of one statement. */
const MOST_CLAUSES = 8;

/** The clauses that one statement serves, and those after them. */
export interface Fused {
  readonly graph: PatternGraph;
  readonly optionals: readonly PatternGraph[];
  readonly rest: readonly Clause[];
}

/**
 * Takes the MATCH clauses that follow one, and then the optional ones that SQL can decide. It
 * passes through a WITH that only filters and narrows.
 */
export function fuse(first: MatchClause, following: readonly Clause[], before: Scope): Fused {
  const isInput = (name: string): boolean => before.has(name);
  const clauses: Patterns[] = [first];
  const optionals: PatternGraph[] = [];
  let graph = graphOf(clauses, isInput);
  let taken = 0;
  for (const clause of first.optional ? [] : following.slice(0, MOST_CLAUSES - 1)) {
    const earlier = [graph, ...optionals];
    const names = new Set([...before.names, ...earlier.flatMap(namesOf)]);
    const next = asMatch(clause, names, following.slice(taken + 1));
    if (next === undefined || next.patterns.some(({ shortest }) => shortest)) break;
    const own = graphOf([next], (name) => names.has(name));
    const fresh = namesOf(own).filter((name) => !names.has(name));
    if (earlier.some((it) => mustEnd(it, fresh))) break;
    if (next.optional) {
      if (!isExact(own, earlier, before)) break;
      optionals.push(own);
    } else if (next.patterns.length > 0 || next.where) {
      if (optionals.length > 0) break;
      clauses.push(next);
      graph = graphOf(clauses, isInput);
    }
    taken++;
  }
  return { graph, optionals, rest: following.slice(taken) };
}

/** A WITH is a MATCH of nothing, unless a name that it ends is used again. */
function asMatch(
  clause: Clause,
  names: ReadonlySet<string>,
  later: readonly Clause[],
): MatchClause | undefined {
  if (clause.kind === 'match') return clause;
  if (clause.kind !== 'with') return undefined;
  const { items, distinct, orderBy, skip, limit, where } = clause;
  if (distinct || orderBy.length > 0 || skip || limit) return undefined;
  if (!items.every(({ name, expression: it }) => it.kind === 'variable' && it.name === name)) {
    return undefined;
  }
  const isEnded = (name: string): boolean =>
    names.has(name) && !items.some((item) => item.name === name);
  if ([...variablesIn(later)].some(isEnded)) return undefined;
  return { kind: 'match', optional: false, patterns: [], where };
}

/** A later name could capture a subquery's own, and later rows would each draw a random number. */
function mustEnd({ shortest, conditions }: PatternGraph, laterNames: readonly string[]): boolean {
  const mentioned = new Set(conditions.flatMap((it) => [...variablesIn(it)]));
  if (shortest.length > 0 || conditions.some(isRandom)) return true;
  return laterNames.some((name) => mentioned.has(name));
}

/** Whether SQL decides all of an optional pattern, whatever the rows and parameters are. */
function isExact(optional: PatternGraph, earlier: readonly PatternGraph[], before: Scope): boolean {
  if (optional.paths.length > 0) return false;
  const draft = trialDraft(before);
  earlier.forEach((graph, at) => translate(graph, draft, at > 0));
  if (!fits(optional, draft)) return false;
  return [...translate(optional, draft, true).conditions.values()].every(isDecided);
}
