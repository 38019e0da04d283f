import type { GraphNode } from '../../../core/graph-node.js';
import type { Branch } from '../../traversal/branch.js';
import type { Walk } from '../../traversal/walk.js';
import type { CostFunction, StoredCosts } from '../costs.js';
import { CoordinateGuide, StoredEstimate, type Estimate } from '../estimates.js';
import { judgeCost, judgeEstimate } from '../judged-adjacency.js';
import type { Waiting } from '../route.js';
import type { Search } from '../search.js';
import { settled } from './choosing.js';

export interface Weights {
  /** Without one, each relationship costs 1. */
  readonly cost?: StoredCosts | CostFunction;
  readonly estimate?: Estimate;
}

/** The costs and estimates of branches. The user's code is asked once about each thing. */
export class Scales {
  readonly #search: Search;
  readonly #walk: Walk;
  readonly #weights: Weights;
  /** By relationship: a stored number, or the user's answer. */
  readonly #costs = new Map<number, number>();
  readonly #estimates = new Map<number, number>();
  #guide: CoordinateGuide | undefined;
  #goal: GraphNode | undefined;

  constructor(search: Search, walk: Walk, weights: Weights) {
    this.#search = search;
    this.#walk = walk;
    this.#weights = weights;
  }

  /** The cost of a branch's last relationship. One whose row has gone cannot be passed. */
  *cost(branch: Branch): Waiting<number> {
    const { cost } = this.#weights;
    if (cost === undefined) return 1;
    const id = branch.relationship;
    if (typeof cost !== 'function') {
      if (!this.#costs.has(id)) yield* this.#readCosts(branch.parent!);
      return cost.of(this.#costs.get(id) ?? Infinity, id);
    }
    if (!this.#costs.has(id)) {
      const there = yield* settled(this.#walk.fill(branch));
      this.#costs.set(id, there ? judgeCost(cost, branch.last!) : Infinity);
    }
    return this.#costs.get(id)!;
  }

  *estimate(branch: Branch): Waiting<number> {
    const { cost, estimate } = this.#weights;
    const { view, goal } = this.#search;
    // Any other node is a step away at least, so a path to the goal comes before its whole level.
    if (cost === undefined) return branch.node === goal ? -0.5 : 1;
    if (estimate === undefined) return 0;
    if (estimate instanceof StoredEstimate) {
      (this.#guide ??= new CoordinateGuide(view, estimate, goal)).refresh();
      return this.#guide.from(branch.node);
    }
    if (!this.#estimates.has(branch.node)) {
      const { rows } = this.#walk.search;
      if (this.#goal === undefined) yield rows.read((batch) => batch.addNode(goal));
      this.#goal ??= rows.node(goal);
      const there = yield* settled(this.#walk.fill(branch));
      if (!there || this.#goal === undefined) return Infinity;
      this.#estimates.set(branch.node, judgeEstimate(estimate, branch.end!, this.#goal));
    }
    return this.#estimates.get(branch.node)!;
  }

  *#readCosts(branch: Branch): Waiting {
    const { forward } = this.#search;
    const { node } = branch;
    if (!forward.has(node)) yield forward.load([node], nodesOf(this.#walk.upcoming(branch)));
    for (let at = forward.begin[node]!; at < forward.end[node]!; at++) {
      this.#costs.set(forward.relationship[at]!, forward.cost[at]!);
    }
  }
}

function* nodesOf(branches: Iterable<Branch>): Generator<number> {
  for (const { node } of branches) yield node;
}
