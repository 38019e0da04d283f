import type { Direction } from '../../core/direction.js';
import type { WholeGraph } from '../../core/graph-source.js';
import { isWeighted } from './weights.js';
import type { Work } from './work.js';

/**
 * The number of each node's relationships, or the sum of their weights.
 *
 * @param share The fraction of the analysis that this is.
 */
export async function degree(
  graph: WholeGraph,
  direction: Direction,
  work: Work,
  share = 1,
): Promise<Float64Array> {
  const lists = graph[direction];
  const { begin, end, cost } = lists;
  const degrees = new Float64Array(graph.size);
  await work.overNodes(lists, share, (from, to) => {
    const weighted = isWeighted(lists);
    for (let node = from; node < to; node++) {
      if (!weighted) degrees[node] = end[node]! - begin[node]!;
      else for (let at = begin[node]!; at < end[node]!; at++) degrees[node]! += cost[at]!;
    }
  });
  return degrees;
}
