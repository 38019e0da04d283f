import { readFileSync } from 'node:fs';
import type { Graph } from 'kithgraph';
import { storeLarge } from '../../support/drawn-graphs.js';
import { dataPath } from '../data.js';

export type Algorithm = 'bfs' | 'sssp' | 'pr' | 'wcc' | 'cdlp' | 'lcc';

/** One of the validation graphs of LDBC Graphalytics, with the output of one algorithm on it. */
export interface Case {
  readonly name: string;
  /** An undirected graph has each edge once, and is searched both ways. */
  readonly directed: boolean;
  /** In rising order. */
  readonly vertices: readonly number[];
  readonly edges: readonly (readonly [from: number, to: number, weight?: number])[];
  /** By vertex. One that cannot be reached has Infinity. */
  readonly expected: ReadonlyMap<number, number>;
  /** A setting of the algorithm, such as `source-vertex`. */
  parameter(name: string): number;
}

/** The four cases of an algorithm: its own graph and the example, directed and undirected. */
export function casesOf(algorithm: Algorithm): Case[] {
  return [true, false].flatMap((directed) => {
    const kind = directed ? 'directed' : 'undirected';
    const own = `${algorithm}/${directed ? 'dir' : 'undir'}`;
    const example = `example/example-${kind}`;
    const read = algorithm === 'sssp' ? readEdgeList : readAdjacency;
    return [
      {
        ...describe(`test-${algorithm}-${kind}`, algorithm, `${own}-output`),
        ...read(`${own}-input`, directed),
        directed,
      },
      {
        ...describe(`example-${kind}`, algorithm, `${example}-${algorithm.toUpperCase()}`),
        ...readEdgeList(example),
        directed,
      },
    ];
  });
}

/**
 * Stores a case with the type `TO`, and its weights as `cost`. Ids rise as the vertices do.
 *
 * @returns The id of each vertex.
 */
export async function storeCase(graph: Graph, it: Case): Promise<Map<number, number>> {
  const at = (vertex: number) => it.vertices.indexOf(vertex);
  const edges = it.edges.map(([from, to, weight]) => [at(from), at(to), weight] as const);
  const ids = await storeLarge(graph, it.vertices.length, edges);
  return new Map(it.vertices.map((vertex, index) => [vertex, ids[index]!]));
}

function describe(name: string, algorithm: Algorithm, output: string) {
  const settings = new Map(lines(`params/${name}.properties`).map(([key, , it]) => [key, it]));
  const value = (number: number) => (number > Number.MAX_SAFE_INTEGER ? Infinity : number);
  return {
    name,
    expected: new Map(numbers(output).map(([vertex, it]) => [vertex!, value(it!)])),
    parameter: (key: string) => Number(settings.get(`graph.${name}.${algorithm}.${key}`)),
  };
}

function readEdgeList(stem: string): Pick<Case, 'vertices' | 'edges'> {
  const edges = numbers(`${stem}.e`).map(([from, to, weight]) => [from!, to!, weight] as const);
  return { vertices: rising(numbers(`${stem}.v`).flat()), edges };
}

function readAdjacency(file: string, directed: boolean): Pick<Case, 'vertices' | 'edges'> {
  const rows = numbers(file);
  const pairs = rows.flatMap(([from, ...far]) => far.map((to) => [from!, to] as const));
  // An undirected edge is listed at each of its ends.
  const byKey = new Map(pairs.map((pair) => [String(directed ? pair : rising(pair)), pair]));
  return { vertices: rising(rows.flat()), edges: [...byKey.values()] };
}

function rising(values: readonly number[]): number[] {
  return [...new Set(values)].sort((a, b) => a - b);
}

function numbers(file: string): number[][] {
  return lines(file).map((words) => words.map(Number));
}

function lines(file: string): string[][] {
  const text = readFileSync(dataPath('graphalytics', file), 'utf8');
  return text.split('\n').flatMap((line) => (line.trim() === '' ? [] : [line.trim().split(/\s+/)]));
}
