import type { Expression, Pattern, RelationshipPattern } from '../syntax/tree.js';

/** A relationship of a pattern, or with a range a run of them. */
export interface Edge extends Pick<RelationshipPattern, 'direction' | 'types' | 'range'> {
  readonly name: string;
  readonly left: string;
  readonly right: string;
  /** Edges of one clause match no relationship twice. */
  readonly clause: number;
}

export interface NamedPath {
  readonly name: string;
  readonly start: string;
  readonly edges: readonly Edge[];
}

/** A path that a finder looks for, once its ends are matched. */
export interface Shortest {
  readonly path: string | undefined;
  readonly edge: Edge;
  readonly all: boolean;
}

/** The patterns of some clauses as one graph, in which everything has a name. */
export interface PatternGraph {
  /** Each with its labels. */
  readonly nodes: ReadonlyMap<string, readonly string[]>;
  readonly edges: readonly Edge[];
  readonly paths: readonly NamedPath[];
  readonly shortest: readonly Shortest[];
  /** All must be true. They include the properties that the patterns state. */
  readonly conditions: readonly Expression[];
}

export interface Patterns {
  readonly patterns: readonly Pattern[];
  readonly where: Expression | undefined;
}

let hiddenNames = 0;

/** A name that no query can have. */
export function hiddenName(stem: string): string {
  return `\0${stem}${++hiddenNames}`;
}

export function variable(name: string): Expression {
  return { kind: 'variable', name };
}

/** @param isBound Whether a name is that of a variable from before the clauses. */
export function graphOf(
  clauses: readonly Patterns[],
  isBound: (name: string) => boolean,
): PatternGraph {
  const nodes = new Map<string, string[]>();
  const [edges, paths, shortest] = [[] as Edge[], [] as NamedPath[], [] as Shortest[]];
  const conditions: Expression[] = [];
  const addPattern = (pattern: Pattern, clause: number): void => {
    const names = pattern.nodes.map(
      ({ variable: name = hiddenName('node'), labels, properties }) => {
        nodes.set(name, [...new Set([...(nodes.get(name) ?? []), ...labels])]);
        conditions.push(...equalities(name, properties));
        return name;
      },
    );
    const own = pattern.relationships.map((it, at): Edge => {
      const isTaken = (name: string): boolean =>
        isBound(name) || edges.some((edge) => edge.name === name);
      const name = nameOf(it, isTaken, conditions);
      const { direction, types, range } = it;
      return { name, left: names[at]!, right: names[at + 1]!, direction, types, range, clause };
    });
    const path = pattern.variable;
    if (pattern.shortest) {
      shortest.push({ path, edge: own[0]!, all: pattern.shortest === 'all' });
      return;
    }
    edges.push(...own);
    if (path !== undefined) paths.push({ name: path, start: names[0]!, edges: own });
  };
  for (const [clause, { patterns, where }] of clauses.entries()) {
    for (const pattern of patterns) addPattern(pattern, clause);
    if (where !== undefined) conditions.push(...conjuncts(where));
  }
  return { nodes, edges, paths, shortest, conditions };
}

/** Every name in the graph, except those that only a finder gives a value. */
export function namesOf({ nodes, edges, paths }: PatternGraph): string[] {
  return [...new Set([...nodes.keys(), ...[...edges, ...paths].map(({ name }) => name)])];
}

/** Names a relationship, and adds the conditions that its pattern states. */
function nameOf(
  { variable: given, range, properties }: RelationshipPattern,
  isTaken: (name: string) => boolean,
  conditions: Expression[],
): string {
  let name = given ?? hiddenName('relationship');
  if (range === undefined) {
    conditions.push(...equalities(name, properties));
    return name;
  }
  if (isTaken(name)) {
    const right = variable(name);
    name = hiddenName('relationships');
    conditions.push({ kind: 'binary', operator: '=', left: variable(name), right });
  }
  const [each, list] = [hiddenName('each'), variable(name)];
  for (const where of equalities(each, properties)) {
    conditions.push({ kind: 'quantifier', quantifier: 'all', variable: each, list, where });
  }
  return name;
}

function equalities(name: string, properties: Expression | undefined): Expression[] {
  return (properties?.kind === 'map' ? properties.entries : []).map(({ key, value }) => {
    const left: Expression = { kind: 'property', subject: variable(name), key };
    return { kind: 'binary', operator: '=', left, right: value };
  });
}

function conjuncts(it: Expression): Expression[] {
  return it.kind === 'logical' && it.operator === 'AND' ? it.operands.flatMap(conjuncts) : [it];
}
