import type { Levels } from './levels.js';
import type { Finding, Waiting } from './route.js';
import type { Search } from './search.js';
import { Surroundings } from './surroundings.js';
import { addStep, Ties, type Step } from './ties.js';

/**
 * The paths with the fewest relationships: breadth first from both ends, the smaller side first.
 * The first is given as soon as the sides meet, and its ties are looked for only if asked.
 */
export function* shortest(search: Search, maxDepth: number): Finding {
  const { start, goal } = search;
  if (start === goal) return yield { nodes: [start], relationships: [], costs: [] };
  const around = new Surroundings(search);
  const meeting = yield* around.meet(maxDepth);
  if (meeting === -1) return;
  const first = search.route(meeting, around.ahead.tree, around.behind.tree);
  yield first;
  yield* around.smaller.advance();
  const steps = yield* stepsBetween(search, around.ahead, around.behind);
  yield* new Ties(start, goal, (node) => steps.get(node)).find(search, first);
}

/** The steps of all shortest paths, by the node that they lead to. */
function* stepsBetween(
  search: Search,
  ahead: Levels,
  behind: Levels,
): Waiting<Map<number, Step[]>> {
  const steps = new Map<number, Step[]>();
  for (const side of [ahead, behind]) {
    const { distance, reached } = side.tree;
    const opposite = (side === ahead ? behind : ahead).tree.distance;
    const { begin, end, target, relationship } = side.adjacency;
    const onTheWay = new Set<number>();
    // From the middle outward, so that it is known of each far end whether it is on the way.
    for (let turn = side.expanded - 1; turn >= 0; turn--) {
      const node = reached[turn]!;
      for (let at = begin[node]!; at < end[node]!; at++) {
        const next = target[at]!;
        if (distance[next] !== distance[node]! + 1) continue;
        if (opposite[next] === Infinity && !onTheWay.has(next)) continue;
        onTheWay.add(node);
        const [from, to] = side === ahead ? [node, next] : [next, node];
        addStep(steps, to, { from, relationship: relationship[at]!, cost: 1, excess: 0 });
      }
      if (search.budget.spend(end[node]! - begin[node]!)) yield search.budget.pause();
    }
  }
  return steps;
}
