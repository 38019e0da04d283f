import { Levels } from './levels.js';
import type { Finding, Waiting } from './route.js';
import type { Search } from './search.js';
import { addStep, Ties, type Step } from './ties.js';

/**
 * The paths with the fewest relationships: breadth first from both ends, the smaller side first.
 * The first is given as soon as the sides meet, and its ties are looked for only if asked.
 */
export function* shortest(search: Search, maxDepth: number): Finding {
  const ahead = new Levels(search, search.forward, search.start);
  if (search.start === search.goal) return yield search.route(search.start, ahead.tree);
  const behind = new Levels(search, search.backward, search.goal);
  for (let depth = 0; depth < maxDepth && ahead.waiting > 0 && behind.waiting > 0; depth++) {
    const side = ahead.waiting <= behind.waiting ? ahead : behind;
    const meeting = yield* side.advance(side === ahead ? behind : ahead);
    if (meeting === -1) continue;
    const first = search.route(meeting, ahead.tree, behind.tree);
    yield first;
    yield* side.advance();
    const steps = yield* stepsBetween(search, ahead, behind);
    return yield* new Ties(search.start, search.goal, (node) => steps.get(node)).find(
      search,
      first,
    );
  }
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
