import type { Direction } from 'kithgraph';

/*
 * The analytics straight from their definitions, for graphs of a few nodes numbered from 0. They
 * share no code and no method with the product.
 */

export type Arc = readonly [from: number, to: number, weight: number];

export interface Plain {
  readonly nodes: readonly number[];
  readonly arcs: readonly Arc[];
}

export const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);

/** Every way that a relationship can be followed. A loop is one way in any direction. */
export function followed({ nodes, arcs }: Plain, direction: Direction, weighted = false): Plain {
  const out = arcs.map(([from, to, weight]): Arc => [from, to, weighted ? weight : 1]);
  const back = out.map(([from, to, weight]): Arc => [to, from, weight]);
  const both = [...out, ...back.filter(([from, to]) => from !== to)];
  return { nodes, arcs: { out, in: back, both }[direction] };
}

export function degrees({ nodes, arcs }: Plain): number[] {
  return nodes.map((node) => sum(arcs.map(([from, , weight]) => (from === node ? weight : 0))));
}

export function pageRank(graph: Plain, damping: number, rounds: number): number[] {
  const { nodes, arcs } = graph;
  const totals = degrees(graph);
  const chance = (a: number, b: number) =>
    totals[a] === 0
      ? 1 / nodes.length
      : sum(arcs.map(([from, to, weight]) => (from === a && to === b ? weight : 0))) / totals[a]!;
  let ranks = nodes.map(() => 1 / nodes.length);
  for (let round = 0; round < rounds; round++) {
    const inflow = (to: number) => sum(ranks.map((rank, from) => rank * chance(from, to)));
    ranks = nodes.map((node) => (1 - damping) / nodes.length + damping * inflow(node));
  }
  return ranks;
}

/** By Floyd and Warshall. */
export function distances({ nodes, arcs }: Plain): number[][] {
  const table = nodes.map((from) => nodes.map((to): number => (from === to ? 0 : Infinity)));
  for (const [from, to, weight] of arcs) table[from]![to] = Math.min(table[from]![to]!, weight);
  for (const via of nodes) {
    for (const row of table) {
      for (const to of nodes) row[to] = Math.min(row[to]!, row[via]! + table[via]![to]!);
    }
  }
  return table;
}

/** The lowest node that each node reaches and is reached from. */
export function components(graph: Plain): number[] {
  const table = distances(graph);
  return table.map((row, node) => row.findIndex((it, far) => it + table[far]![node]! < Infinity));
}

/** Lists every shortest path, and looks at the nodes inside each. */
export function betweenness(graph: Plain, starts = graph.nodes): number[] {
  const table = distances(graph);
  const scores = graph.nodes.map(() => 0);
  const paths = (from: number, goal: number): number[][] =>
    from === goal
      ? [[]]
      : graph.arcs
          .filter(([a, b, weight]) => a === from && weight + table[b]![goal]! === table[a]![goal])
          .flatMap(([, next]) => paths(next, goal).map((rest) => [from, ...rest]));
  for (const start of starts) {
    for (const goal of graph.nodes.filter((it) => table[start]![it]! < Infinity)) {
      const all = paths(start, goal);
      for (const node of all.flatMap((path) => path.slice(1))) scores[node]! += 1 / all.length;
    }
  }
  return scores;
}

export function labelPropagation({ nodes, arcs }: Plain, rounds: number): number[] {
  let labels = [...nodes];
  for (let round = 0; round < rounds; round++) {
    labels = nodes.map((node) => {
      const around = arcs.filter(([from]) => from === node);
      const votes = nodes.map((it) => sum(around.map(([, to, w]) => (labels[to] === it ? w : 0))));
      return sum(votes) === 0 ? labels[node]! : votes.indexOf(Math.max(...votes));
    });
  }
  return labels;
}

/** For each node, the ordered pairs of its neighbours, and how many of them are joined. */
export function neighbourPairs({ nodes, arcs }: Plain): { pairs: number; joined: number }[] {
  const leads = (a: number, b: number) => arcs.some(([from, to]) => from === a && to === b);
  return nodes.map((node) => {
    const near = nodes.filter((it) => it !== node && (leads(node, it) || leads(it, node)));
    const pairs = near.flatMap((a) => near.filter((b) => b !== a).map((b) => leads(a, b)));
    return { pairs: pairs.length, joined: pairs.filter(Boolean).length };
  });
}

export function topologicalOrder({ nodes, arcs }: Plain): number[] | null {
  const order: number[] = [];
  const isReady = (node: number) =>
    !order.includes(node) && arcs.every(([from, to]) => to !== node || order.includes(from));
  while (nodes.some(isReady)) order.push(nodes.find(isReady)!);
  return order.length === nodes.length ? order : null;
}
