import { reverse, type Direction } from '../../core/direction.js';
import type { WholeGraph } from '../../core/graph-source.js';
import { MinHeap } from '../min-heap.js';
import { degree } from './degree.js';
import type { Work } from './work.js';

/**
 * All ids, each before those that it leads to, or `null` if there is a cycle. Kahn's algorithm,
 * which here takes the lowest of those that are ready.
 */
export async function topologicalOrder(
  graph: WholeGraph,
  direction: Direction,
  work: Work,
): Promise<number[] | null> {
  const { begin, end, target } = graph[direction];
  const waiting = await degree(graph, reverse(direction), work, 0);
  const ready = new MinHeap();
  await work.overNodes(graph[direction], 0, (from, to) => {
    for (let node = from; node < to; node++) if (waiting[node] === 0) ready.push(node, node);
  });
  const order: number[] = [];
  while (ready.least < Infinity) {
    const node = ready.pop();
    order.push(graph.ids[node]!);
    for (let at = begin[node]!; at < end[node]!; at++) {
      const far = target[at]!;
      if (--waiting[far]! === 0) ready.push(far, far);
    }
    work.progress.advance(1 / graph.size);
    if (work.spend(1 + end[node]! - begin[node]!)) await work.pause();
  }
  return order.length === graph.size ? order : null;
}
