import type { Adjacency } from '../../core/adjacency.js';
import { joinAt, SearchTree, type Ends, type Route } from './search-tree.js';

interface Side {
  readonly adjacency: Adjacency;
  readonly tree: SearchTree;
  frontier: number[];
}

/** A path with the fewest relationships: breadth first from both ends, the smaller side first. */
export async function shortestPath(ends: Ends, maxDepth: number): Promise<Route | null> {
  const { start, goal } = ends;
  const ahead: Side = { adjacency: ends.forward, tree: new SearchTree(start), frontier: [start] };
  const behind: Side = { adjacency: ends.backward, tree: new SearchTree(goal), frontier: [goal] };
  if (start === goal) return joinAt(start, ahead.tree, behind.tree);
  for (let depth = 0; depth < maxDepth; depth++) {
    const side = ahead.frontier.length <= behind.frontier.length ? ahead : behind;
    const { adjacency, frontier } = side;
    if (frontier.length === 0) break;
    if (!frontier.every((node) => adjacency.has(node))) await adjacency.load(frontier);
    const meeting = advance(side, (side === ahead ? behind : ahead).tree);
    if (meeting !== undefined) return joinAt(meeting, ahead.tree, behind.tree);
  }
  return null;
}

/** Moves a side on by one level, or to the first node that the other side has reached. */
function advance(side: Side, other: SearchTree): number | undefined {
  const { adjacency, tree, frontier } = side;
  const { begin, end, target, relationship } = adjacency;
  side.frontier = [];
  for (const node of frontier) {
    const distance = tree.distanceTo(node) + 1;
    for (let at = begin[node]!; at < end[node]!; at++) {
      const next = target[at]!;
      if (tree.distanceTo(next) !== Infinity) continue;
      tree.reach(next, distance, node, relationship[at]!);
      if (other.distanceTo(next) !== Infinity) return next;
      side.frontier.push(next);
    }
  }
  return undefined;
}
