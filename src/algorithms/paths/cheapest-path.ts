import type { Adjacency } from '../../core/adjacency.js';
import { badCost } from '../bad-cost.js';
import { MinHeap } from '../min-heap.js';
import { joinAt, SearchTree, type Ends, type Route } from './search-tree.js';

/** Nodes that are read along with one that is needed, at the least. It grows with the search. */
const READ_AHEAD = 32;

class Side {
  readonly tree: SearchTree;
  readonly open = new MinHeap();
  settled = 0;

  constructor(
    readonly adjacency: Adjacency,
    root: number,
  ) {
    this.tree = new SearchTree(root);
    this.open.push(root, 0);
  }
}

/**
 * A path of the least total cost: Dijkstra's search from both ends.
 *
 * @param costName Names the costs in an error.
 */
export async function cheapestPath(ends: Ends, costName: string): Promise<Route | null> {
  const ahead = new Side(ends.forward, ends.start);
  const behind = new Side(ends.backward, ends.goal);
  const best = { weight: ends.start === ends.goal ? 0 : Infinity, node: ends.start };
  while (ahead.open.least + behind.open.least < best.weight) {
    const side = ahead.settled <= behind.settled ? ahead : behind;
    const { adjacency, tree, open } = side;
    const other = (side === ahead ? behind : ahead).tree;
    const distance = open.least;
    const node = open.pop();
    if (distance > tree.distanceTo(node)) continue;
    side.settled++;
    if (!adjacency.has(node)) {
      await adjacency.load([node], open.upcoming(READ_AHEAD + side.settled));
    }
    const { begin, end, target, relationship, cost } = adjacency;
    for (let at = begin[node]!; at < end[node]!; at++) {
      if (!(cost[at]! >= 0)) throw badCost(relationship[at]!, costName, cost[at]!);
      const [next, total] = [target[at]!, distance + cost[at]!];
      if (total >= tree.distanceTo(next)) continue;
      tree.reach(next, total, node, relationship[at]!);
      open.push(next, total);
      const weight = total + other.distanceTo(next);
      if (weight < best.weight) Object.assign(best, { weight, node: next });
    }
  }
  return best.weight === Infinity ? null : joinAt(best.node, ahead.tree, behind.tree);
}
