/**
 * The older dialect's `a-[?]->b`, as OPTIONAL MATCH. What can be reached from known nodes without
 * crossing a `?` must match. Each `?`, with what lies behind it, then may.
 */
import { unsupported } from './faults.js';
import { inPlaceOf } from './positions.js';
import { binary, joined } from './precedence.js';
import { filterClause } from './start-points.js';
import type { Clause, Expression, MatchClause, Pattern, RelationshipPattern } from './tree.js';
import { variablesOfPattern } from './walk.js';
import { hiddenName } from './words.js';

/** Each relationship is compared with every other, to keep it from being used twice. */
const MOST_PARTS = 32;

const optionals = new WeakSet<object>();

export function markOptional(relationship: RelationshipPattern): RelationshipPattern {
  optionals.add(relationship);
  return relationship;
}

export function isOptional(node: object): boolean {
  return optionals.has(node);
}

/** The pieces of a MATCH. Every node and relationship in them has a variable. */
interface Pieces {
  readonly required: Pattern[];
  /** One hop each, between nodes that are only named. */
  readonly hops: Pattern[];
  /** The named paths that cross a `?`, over variables that the other pieces bind. */
  readonly paths: Pattern[];
}

function cut(patterns: readonly Pattern[], fresh: () => string): Pieces {
  const pieces: Pieces = { required: [], hops: [], paths: [] };
  const named = <P extends { variable: string | undefined }>(part: P): P =>
    inPlaceOf(part, { ...part, variable: part.variable ?? fresh() });
  for (const pattern of patterns) {
    const [nodes, relationships] = [pattern.nodes.map(named), pattern.relationships.map(named)];
    const bare = nodes.map((node) =>
      inPlaceOf(node, { ...node, labels: [], properties: undefined }),
    );
    const whole = !pattern.relationships.some(isOptional) || relationships.length === 1;
    const piece = (from: number, to: number, ends = nodes): Pattern =>
      inPlaceOf(pattern, {
        ...pattern,
        variable: whole && to - from === relationships.length ? pattern.variable : undefined,
        shortest: to > from ? pattern.shortest : undefined,
        nodes: ends.slice(from, to + 1),
        relationships: relationships.slice(from, to),
      });
    let from = 0;
    pattern.relationships.forEach((relationship, at) => {
      if (!isOptional(relationship)) return;
      pieces.required.push(piece(from, at));
      pieces.hops.push(piece(at, at + 1, bare));
      from = at + 1;
    });
    pieces.required.push(piece(from, relationships.length));
    if (!whole && pattern.variable !== undefined) {
      pieces.paths.push(inPlaceOf(pattern, { ...pattern, nodes: bare, relationships }));
    }
  }
  return pieces;
}

/** That the two share no relationship. Either may be null. */
function apart(one: RelationshipPattern, other: RelationshipPattern, each: string): Expression {
  const [left, right] = [one, other].map(({ variable = '', range }): Expression => {
    const value: Expression = { kind: 'variable', name: variable };
    return range ? value : { kind: 'list', items: [value] };
  }) as [Expression, Expression]; // Two were mapped.
  const where = binary('IN', { kind: 'variable', name: each }, right);
  const none: Expression = {
    kind: 'quantifier',
    quantifier: 'none',
    variable: each,
    list: left,
    where,
  };
  return { kind: 'function', name: 'coalesce', args: [none, { kind: 'literal', value: true }] };
}

function mayCoincide({ types }: RelationshipPattern, other: RelationshipPattern): boolean {
  const untyped = types.length === 0 || other.types.length === 0;
  return untyped || types.some((type) => other.types.includes(type));
}

/** Groups the pieces into clauses: the first must match, and the others may. */
function stages({ required, hops }: Pieces, known: Set<string>): Pattern[][] {
  const touches = (piece: Pattern): boolean => variablesOfPattern(piece).some((v) => known.has(v));
  const take = (from: Pattern[], at: number): Pattern[] => {
    const taken = from.splice(at, 1);
    for (const name of taken.flatMap(variablesOfPattern)) known.add(name);
    return taken;
  };
  const reachable = (): Pattern[] => {
    const at = required.findIndex(touches);
    return at < 0 ? [] : [...take(required, at), ...reachable()];
  };
  const must = reachable();
  const may: Pattern[][] = [];
  while (hops.length + required.length > 0) {
    const at = hops.findIndex(touches);
    if (at < 0) must.push(...take(required, 0), ...reachable());
    else may.push([...take(hops, at), ...reachable()]);
  }
  return [must, ...may];
}

/** Whether a piece is only a variable that the hop, or an earlier clause, has. */
function addsNothing({ variable, nodes }: Pattern, bound: (name: string) => boolean): boolean {
  const [node] = nodes;
  if (!node || nodes.length > 1 || variable !== undefined) return false;
  return node.labels.length === 0 && !node.properties && bound(node.variable ?? '');
}

function lowerMatch(match: MatchClause, known: ReadonlySet<string>, fresh: () => string): Clause[] {
  if (match.patterns.flatMap((pattern) => pattern.nodes).length > MOST_PARTS) {
    throw unsupported(`A ? among more than ${MOST_PARTS} nodes`, match, 'Use OPTIONAL MATCH.');
  }
  const pieces = cut(match.patterns, fresh);
  const mentioned = [...pieces.required, ...pieces.hops].flatMap(variablesOfPattern);
  const earlier: RelationshipPattern[] = [];
  const clauses = stages(pieces, new Set(mentioned.filter((name) => known.has(name)))).flatMap(
    (group, at): Clause[] => {
      const patterns = group.filter((piece) => !addsNothing(piece, (v) => at > 0 || known.has(v)));
      const own = patterns.flatMap((pattern) => pattern.relationships);
      const tests = own.flatMap((one) =>
        earlier
          .filter((other) => mayCoincide(one, other))
          .map((other) => apart(one, other, fresh())),
      );
      earlier.push(...own);
      const where = tests.length > 0 ? joined('AND', tests) : undefined;
      return patterns.length > 0 ? [{ kind: 'match', optional: at > 0, patterns, where }] : [];
    },
  );
  for (const path of pieces.paths) {
    clauses.push({ kind: 'match', optional: true, patterns: [path], where: undefined });
  }
  if (match.where) clauses.push(filterClause(match.where));
  return clauses.map((clause) => inPlaceOf(match, clause));
}

function namesBoundBy(clause: Clause): readonly string[] {
  switch (clause.kind) {
    case 'match':
    case 'create':
      return clause.patterns.flatMap(variablesOfPattern);
    case 'merge':
      return variablesOfPattern(clause.pattern);
    case 'unwind':
      return [clause.variable];
    case 'with':
      return clause.items.map((item) => item.name);
    case 'call':
      return typeof clause.yields === 'object' ? clause.yields.map((item) => item.variable) : [];
    default:
      return [];
  }
}

/** The clauses, with each MATCH that has a `?` replaced by those that it stands for. */
export function lowerOptionalRelationships(clauses: readonly Clause[]): Clause[] {
  const known = new Set<string>();
  let names = 0;
  return clauses.flatMap((clause) => {
    const older =
      clause.kind === 'match' &&
      !clause.optional &&
      clause.patterns.some((pattern) => pattern.relationships.some(isOptional));
    const lowered = older ? lowerMatch(clause, known, () => hiddenName(names++)) : [clause];
    if (clause.kind === 'with' && !clause.star) known.clear();
    for (const name of namesBoundBy(clause)) known.add(name);
    return lowered;
  });
}
