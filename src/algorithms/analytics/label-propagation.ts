import type { Lists } from '../../core/adjacency.js';
import type { Direction } from '../../core/direction.js';
import type { WholeGraph } from '../../core/graph-source.js';
import { everyNode } from './choice.js';
import { isWeighted } from './weights.js';
import type { Work } from './work.js';

/** For each node, the id that names its community. All nodes change at once, round by round. */
export async function labelPropagation(
  graph: WholeGraph,
  direction: Direction,
  iterations: number,
  work: Work,
): Promise<Float64Array> {
  const { size, ids, [direction]: lists } = graph;
  const votes = new Float64Array(size);
  let [labels, next]: [Int32Array, Int32Array] = [everyNode(size), new Int32Array(size)];
  for (let round = 0, changed = true; round < iterations && changed; round++) {
    changed = false;
    await work.overNodes(lists, 1 / iterations, (from, to) => {
      for (let node = from; node < to; node++) {
        next[node] = elect(lists, node, labels, votes);
        changed ||= next[node] !== labels[node];
      }
    });
    [labels, next] = [next, labels];
  }
  return ids.map((_, node) => ids[labels[node]!]!);
}

/**
 * The label with the most votes around a node, and of several the lowest.
 *
 * @param votes By label. All are 0, before and after.
 */
function elect(lists: Lists, node: number, labels: Int32Array, votes: Float64Array): number {
  const { begin, end, target, cost } = lists;
  const weighted = isWeighted(lists);
  for (let at = begin[node]!; at < end[node]!; at++) {
    votes[labels[target[at]!]!]! += weighted ? cost[at]! : 1;
  }
  let winner = labels[node]!;
  let most = 0;
  for (let at = begin[node]!; at < end[node]!; at++) {
    const label = labels[target[at]!]!;
    const count = votes[label]!;
    votes[label] = 0;
    if (count > most || (count === most && count > 0 && label < winner)) {
      winner = label;
      most = count;
    }
  }
  return winner;
}
