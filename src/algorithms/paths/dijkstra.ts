import { weightOf, type Finding, type Waiting } from './route.js';
import type { Search } from './search.js';
import { addStep, Ties, TOLERANCE, type Step } from './ties.js';
import { TwoWayDijkstra } from './two-way-dijkstra.js';

/** More than a sum of a million costs can differ by, in parts of it, with the order of adding. */
const ROUNDING = 1e-9;

/** The simple paths of the least total cost. The ties of the first are looked for only if asked. */
export function* dijkstra(search: Search): Finding {
  const sides = new TwoWayDijkstra(search);
  const first = yield* sides.cheapest();
  if (first === undefined) return;
  yield first;
  if (search.start === search.goal) return;
  const limit = weightOf(first) * (1 + ROUNDING) + TOLERANCE;
  yield* sides.coverAhead(limit);
  const others = yield* stepsBesideTree(search, sides, limit);
  const { parent, place } = sides.ahead;
  const stepsInto = (node: number): Step[] => [
    stepAt(search, parent[node]!, place[node]!, 0),
    ...(others.get(node) ?? []),
  ];
  yield* new Ties(search.start, search.goal, stepsInto).find(search, first);
}

/** The steps that are as good as the one by which the tree reaches a node. Most nodes have none. */
function* stepsBesideTree(
  search: Search,
  sides: TwoWayDijkstra,
  limit: number,
): Waiting<Map<number, Step[]>> {
  const { distance, place, reached, count } = sides.ahead;
  const { begin, end, target, cost } = search.forward;
  const steps = new Map<number, Step[]>();
  for (const node of reached.subarray(0, count)) {
    if (!sides.mayPass(node, limit)) continue;
    for (let at = begin[node]!; at < end[node]!; at++) {
      const next = target[at]!;
      const excess = distance[node]! + search.costs.tryOf(cost[at]!) - distance[next]!;
      if (excess <= TOLERANCE && at !== place[next] && next !== node) {
        addStep(steps, next, stepAt(search, node, at, excess));
      }
    }
    if (search.budget.spend(end[node]! - begin[node]!)) yield search.budget.pause();
  }
  return steps;
}

function stepAt({ forward, costs }: Search, from: number, place: number, excess: number): Step {
  const relationship = forward.relationship[place]!;
  return { from, relationship, cost: costs.tryOf(forward.cost[place]!), excess };
}
