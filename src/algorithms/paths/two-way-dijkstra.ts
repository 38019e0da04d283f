import type { Adjacency } from '../../core/adjacency.js';
import type { Guide } from './estimates.js';
import type { Route, Waiting } from './route.js';
import type { SearchTree } from './search-tree.js';
import { STEPS_PER_RUN, type Search } from './search.js';

/** Few of the open nodes lie on a tie, and each load would otherwise go through them all. */
const MOST_LOOKED_AHEAD = 1024;

/**
 * Dijkstra's search from both ends, the side with fewer open nodes first. As a guide, it tells
 * what it has learnt of the cost to the goal.
 */
export class TwoWayDijkstra implements Guide {
  readonly ahead: SearchTree;
  readonly #behind: SearchTree;
  readonly #search: Search;
  /**
   * The side from the goal stops for good at a faulty cost, which is an error only if the side
   * from the start comes to it.
   */
  #oneWay: boolean;
  #weight = Infinity;
  #meeting = -1;
  /** The side whose next node is not loaded. */
  #stalled: SearchTree | undefined;

  constructor(search: Search) {
    this.#search = search;
    this.#oneWay = search.oneWay;
    this.ahead = planted(search, search.start);
    this.#behind = planted(search, search.goal);
    if (search.start === search.goal) [this.#weight, this.#meeting] = [0, search.start];
  }

  from(node: number): number {
    return Math.min(this.#behind.distance[node]!, this.#behind.open.least);
  }

  *cheapest(): Waiting<Route | undefined> {
    const search = this.#search;
    while (this.ahead.open.least + this.#behind.open.least < this.#weight) {
      if (search.budget.spend(this.#run())) yield search.budget.pause();
      if (this.#stalled !== undefined) yield this.#load(this.#stalled);
    }
    if (this.#meeting === -1) return undefined;
    return search.route(this.#meeting, this.ahead, this.#behind);
  }

  /** Goes on from the start, until every node that may lie on a path this cheap is expanded. */
  *coverAhead(weight: number): Waiting {
    const search = this.#search;
    const { open } = this.ahead;
    while (open.least <= weight) {
      const node = open.top;
      if (open.least > this.ahead.distance[node]! || !this.mayPass(node, weight)) open.pop();
      else if (!search.forward.has(node)) yield this.#load(this.ahead, weight);
      else yield* search.spend(this.#expand(this.ahead, search.forward, this.#behind));
    }
  }

  /** Goes on from the goal, until every node this near to it is expanded. */
  *coverBehind(weight: number): Waiting {
    const search = this.#search;
    const { open } = this.#behind;
    while (!this.#oneWay && open.least < weight) {
      if (open.least > this.#behind.distance[open.top]!) open.pop();
      else if (!search.backward.has(open.top)) yield this.#load(this.#behind);
      else yield* search.spend(this.#expand(this.#behind, search.backward, this.ahead));
    }
  }

  /** Whether a path this cheap may lead through a node that was reached from the start. */
  mayPass(node: number, weight: number): boolean {
    return node !== this.#search.goal && this.ahead.distance[node]! + this.from(node) <= weight;
  }

  #load(tree: SearchTree, weight?: number): Promise<void> {
    const search = this.#search;
    const adjacency = tree === this.ahead ? search.forward : search.backward;
    const likely = weight === undefined ? tree.open.upcoming() : this.#passable(weight);
    return search.load(adjacency, [tree.open.top], likely);
  }

  *#passable(weight: number): Generator<number> {
    let looked = 0;
    for (const node of this.ahead.open.upcoming()) {
      if (++looked > MOST_LOOKED_AHEAD) return;
      if (this.mayPass(node, weight)) yield node;
    }
  }

  /** @returns How many relationships it followed. */
  #run(): number {
    const { ahead } = this;
    const behind = this.#behind;
    const { forward } = this.#search;
    const backward = this.#oneWay ? forward : this.#search.backward;
    let steps = 0;
    this.#stalled = undefined;
    while (steps < STEPS_PER_RUN && ahead.open.least + behind.open.least < this.#weight) {
      const isAhead = this.#oneWay || ahead.open.size <= behind.open.size;
      const tree = isAhead ? ahead : behind;
      const adjacency = isAhead ? forward : backward;
      const { open } = tree;
      if (open.least > tree.distance[open.top]!) open.pop();
      else if (adjacency.has(open.top)) {
        steps += this.#expand(tree, adjacency, isAhead ? behind : ahead);
      } else {
        this.#stalled = tree;
        break;
      }
    }
    return steps;
  }

  /** Takes the next open node of a side. @returns How many relationships it has. */
  #expand(tree: SearchTree, adjacency: Adjacency, other: SearchTree): number {
    const { open, distance } = tree;
    const { target, cost } = adjacency;
    const node = open.top;
    const soFar = open.least;
    const begin = adjacency.begin[node]!;
    const end = adjacency.end[node]!;
    let onTop = true;
    for (let at = begin; at < end; at++) {
      const total = soFar + (cost[at]! >= 0 ? cost[at]! : this.#mend(tree, adjacency, at));
      if (!(total < distance[target[at]!]!)) {
        if (!Number.isNaN(total)) continue;
        // The node stays open, as the bound on all that this side has not reached.
        if (!onTop) open.push(node, soFar);
        this.#oneWay = true;
        return at - begin;
      }
      const next = target[at]!;
      tree.reach(next, total, node, at);
      if (onTop) open.replaceTop(next, total);
      else open.push(next, total);
      onTop = false;
      if (total + other.distance[next]! < this.#weight) {
        this.#weight = total + other.distance[next]!;
        this.#meeting = next;
      }
    }
    if (onTop) open.pop();
    return end - begin;
  }

  #mend(tree: SearchTree, { cost, relationship }: Adjacency, at: number): number {
    const { costs } = this.#search;
    return tree === this.ahead ? costs.of(cost[at]!, relationship[at]!) : costs.tryOf(cost[at]!);
  }
}

function planted(search: Search, root: number): SearchTree {
  const tree = search.tree();
  tree.reach(root, 0, -1, 0);
  tree.open.push(root, 0);
  return tree;
}
