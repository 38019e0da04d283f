import { visitsFor, type Visits } from '../../traversal/uniqueness.js';
import { Walk } from '../../traversal/walk.js';
import type { Bounds } from '../bounded.js';
import type { Finding } from '../route.js';
import type { Search } from '../search.js';
import { Surroundings } from '../surroundings.js';
import { routeOf, settled, type Choosing } from './choosing.js';

/**
 * Every simple path or trail that an expander allows, depth first. It can only narrow what it is
 * offered, so the distances to the goal over all that is offered still prune.
 */
export function* boundedBranches(search: Search, choosing: Choosing, bounds: Bounds): Finding {
  const { least, most, trails } = bounds;
  const { view, start, goal } = search;
  if (start === goal && least === 0) yield { nodes: [start], relationships: [], costs: [] };
  if (least > most || (start === goal && !trails)) return;
  const { distance } = (yield* new Surroundings(search).toGoal(most)).tree;
  const unique = visitsFor(trails ? 'RELATIONSHIP_PATH' : 'NODE_PATH', true);
  const isNear = (node: number, depth: number): boolean =>
    (distance[node] ?? Infinity) < most - depth + 1;
  const visits: Visits = {
    start: (node) => unique.start(node),
    admit: (parent, node, id) => isNear(node, parent.depth + 1) && unique.admit(parent, node, id),
    isUsedUp: (node) => !isNear(node, 1),
  };
  const walk = new Walk(choosing.search, { ...choosing, visits, maxDepth: most, depthFirst: true });
  const stack = [yield* settled(walk.begin(walk.starts([view.idOf(start)])[0]!))];
  walk.upcoming = function* () {
    for (let at = stack.length - 1; at >= 0; at--) yield stack[at]!;
  };
  while (stack.length > 0) {
    const parent = stack.at(-1)!;
    const branch = parent.depth < most ? yield* settled(walk.grow(parent)) : undefined;
    if (branch === undefined) stack.pop();
    else if (trails || branch.node !== goal) stack.push(branch);
    if (branch?.node !== goal || branch.depth < least) continue;
    yield search.counting ? 1 : routeOf(branch);
    if (!search.counting) yield* search.spend(branch.depth);
  }
}
