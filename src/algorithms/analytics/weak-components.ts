import type { Lists } from '../../core/adjacency.js';
import type { WholeGraph } from '../../core/graph-source.js';
import { everyNode } from './choice.js';
import type { Work } from './work.js';

/** For each node, the lowest id in its component. Union-find, in which the lower root stays. */
export async function weakComponents(graph: WholeGraph, work: Work): Promise<Float64Array> {
  const { size, ids, out } = graph;
  const parent = everyNode(size);
  await work.overNodes(out, 0.9, (from, to) => join(parent, out, from, to));
  const components = new Float64Array(size);
  await work.overNodes(out, 0.1, (from, to) => {
    for (let node = from; node < to; node++) components[node] = ids[rootOf(parent, node)]!;
  });
  return components;
}

function join(parent: Int32Array, { begin, end, target }: Lists, from: number, to: number): void {
  for (let node = from; node < to; node++) {
    let root = rootOf(parent, node);
    for (let at = begin[node]!, last = end[node]!; at < last; at++) {
      const other = rootOf(parent, target[at]!);
      if (other > root) parent[other] = root;
      else if (other < root) root = parent[root] = other;
    }
  }
}

/** Halves the way to the root as it goes, which keeps the trees shallow. */
function rootOf(parent: Int32Array, start: number): number {
  let node = start;
  for (let above = parent[node]!; above !== node; above = parent[node]!) {
    node = parent[node] = parent[above]!;
  }
  return node;
}
