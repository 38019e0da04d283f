import { readFileSync } from 'node:fs';
import type { Direction, Graph, Path } from 'kithgraph';
import { expect } from 'vitest';
import { store, type Drawn, type Edge } from '../support/drawn-graphs.js';
import { dataPath } from './data.js';

/** A stock evaluator, by its name and arguments. */
export interface CaseEvaluator {
  name: string;
  depth?: number;
  nodes?: string[];
  types?: string[];
  ifMatch?: string;
  ifNoMatch?: string;
}

export interface CaseParams {
  start: string | string[];
  end?: string | string[];
  direction?: Direction;
  types?: string[];
  minDepth?: number;
  maxDepth?: number;
  maxHitCount?: number;
  length?: number;
  costProperty?: string;
  defaultCost?: number;
  estimate?: { name: string; properties?: string[]; property?: string };
  uniqueness?: string;
  recentSize?: number;
  order?: 'depthFirst' | 'breadthFirst' | 'postorderDepthFirst' | 'postorderBreadthFirst';
  evaluators?: CaseEvaluator[];
  collisionEvaluators?: CaseEvaluator[];
}

interface Expectation {
  paths?: string[][];
  nodes?: string[];
  relationships?: number[];
  depths?: number[];
  count?: number;
  subsetOf?: string[][];
  anyOf?: Expectation[];
  weight?: number;
  costs?: Record<string, number>;
}

/** A graph and an answer from the tests of Neo4j. */
export interface Case {
  id: string;
  kind: string;
  nodes: Record<string, Record<string, unknown>>;
  edges: Edge[];
  params: CaseParams;
  expect: Expectation;
}

export interface Answer {
  /** A path with no weight weighs its length. */
  paths: readonly (Path & { weight?: number })[];
  /** The distance from the start to each node, by name. */
  costs?: Record<string, number | null>;
}

export function casesOf(...kinds: string[]): Case[] {
  const cases = JSON.parse(readFileSync(dataPath('neo4j-cases.json'), 'utf8')) as Case[];
  return cases.filter(({ kind }) => kinds.includes(kind));
}

export function storeCase(graph: Graph, { nodes, edges }: Case): Promise<Drawn> {
  return store(graph, nodes, edges);
}

/** Gives a traversal or a finder the direction and types of a case. */
export function following<T>(
  builder: Record<'outgoing' | 'incoming' | 'both', (...types: string[]) => T>,
  { direction = 'both', types = [] }: CaseParams,
): T {
  return builder[({ out: 'outgoing', in: 'incoming', both: 'both' } as const)[direction]](...types);
}

export function checkCase({ expect: expected }: Case, drawn: Drawn, answer: Answer): void {
  check(expected, drawn, answer);
}

function check(expected: Expectation, drawn: Drawn, answer: Answer): void {
  const { paths, nodes, relationships, depths, count, subsetOf, anyOf, weight, costs, ...unknown } =
    expected;
  expect(unknown).toEqual({});
  const found = answer.paths;
  const named = found.map((path) => path.nodes.map((node) => node.properties.name));
  const sorted = (items: unknown[]) => items.map((item) => JSON.stringify(item)).sort();
  if (paths) expect(sorted(named)).toEqual(sorted(paths));
  if (nodes) expect(sorted(found.map(({ end }) => end.properties.name))).toEqual(sorted(nodes));
  if (relationships) {
    const lasts = found.flatMap((path) => path.relationships.slice(-1));
    const places = lasts.map((last) => drawn.relationships.findIndex(({ id }) => id === last.id));
    expect(sorted(places)).toEqual(sorted(relationships));
  }
  if (depths) expect(found.map(({ length }) => length)).toEqual(depths);
  if (count !== undefined) expect(found).toHaveLength(count);
  if (subsetOf) for (const path of named) expect(subsetOf).toContainEqual(path);
  if (anyOf) expect(anyOf.filter((each) => holds(each, drawn, answer))).not.toEqual([]);
  if (weight !== undefined) {
    expect(found).not.toEqual([]);
    for (const path of found) {
      expect(Math.abs((path.weight ?? path.length) - weight)).toBeLessThanOrEqual(1e-8);
    }
  }
  if (costs) expect(answer.costs).toMatchObject(costs);
}

function holds(expected: Expectation, drawn: Drawn, answer: Answer): boolean {
  try {
    check(expected, drawn, answer);
    return true;
  } catch {
    return false;
  }
}
