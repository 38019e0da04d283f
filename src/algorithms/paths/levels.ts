import type { Adjacency } from '../../core/adjacency.js';
import type { Waiting } from './route.js';
import type { SearchTree } from './search-tree.js';
import { STEPS_PER_RUN, type Search } from './search.js';

/** One side of a breadth-first search, which moves on a level at a time. */
export class Levels {
  readonly tree: SearchTree;
  readonly adjacency: Adjacency;
  /** Every node this near to the root has been reached. */
  depth = 0;
  /** The nodes that lie before this in `tree.reached` have been expanded. */
  expanded = 0;
  /** How many nodes lie at `depth`. */
  width = 1;
  readonly #search: Search;
  #levelEnd = 0;
  #meeting = -1;
  #other: Levels | undefined;
  #most = Infinity;

  constructor(search: Search, adjacency: Adjacency, root: number) {
    this.#search = search;
    this.adjacency = adjacency;
    this.tree = search.tree();
    this.#restart(root);
  }

  /** How many nodes are yet to be expanded. With none, all that can be reached is. */
  get waiting(): number {
    return this.tree.count - this.expanded;
  }

  /** The least that a node's distance from the root can be. */
  least(node: number): number {
    const distance = this.tree.distance[node]!;
    return distance !== Infinity || this.waiting === 0 ? distance : this.depth + 1;
  }

  /**
   * Reaches the next level, or what is left of it.
   *
   * @param other Stops it at the first node that this side has reached too.
   * @returns That node, or -1.
   */
  *advance(other?: Levels): Waiting<number> {
    const { tree, adjacency } = this;
    const search = this.#search;
    this.#meeting = -1;
    while (this.expanded < this.#levelEnd) {
      if (!adjacency.has(tree.reached[this.expanded]!)) {
        yield search.load(adjacency, tree.reached.subarray(this.expanded, this.#levelEnd));
      }
      if (search.budget.spend(this.#run(other?.tree.distance))) yield search.budget.pause();
      if (this.#meeting !== -1) return this.#meeting;
    }
    this.depth++;
    this.width = this.waiting;
    this.#levelEnd = tree.count;
    return -1;
  }

  /** Searches anew, for just the nodes that may lie on a way of `most` steps to the other root. */
  *cover(root: number, other: Levels, most: number): Waiting {
    this.#restart(root);
    this.#other = other;
    this.#most = most;
    while (this.waiting > 0 && this.depth < most) yield* this.advance();
    // What lies at the limit leads nowhere within it.
    this.expanded = this.tree.count;
  }

  #restart(root: number): void {
    this.tree.keepFirst(0);
    this.tree.reach(root, 0, -1, 0);
    this.depth = this.expanded = 0;
    this.#levelEnd = this.width = 1;
  }

  /** @returns How many relationships it followed. */
  #run(opposite: Float64Array | undefined): number {
    const { tree, adjacency } = this;
    const { distance, reached } = tree;
    const depth = this.depth + 1;
    const other = this.#other;
    let steps = 0;
    for (; this.expanded < this.#levelEnd && steps < STEPS_PER_RUN; this.expanded++) {
      const node = reached[this.expanded]!;
      if (!adjacency.has(node)) break;
      const { target } = adjacency;
      const begin = adjacency.begin[node]!;
      const end = adjacency.end[node]!;
      for (let at = begin; at < end; at++) {
        const next = target[at]!;
        if (distance[next] !== Infinity) continue;
        if (other !== undefined && !this.#isWithin(depth + other.least(next))) continue;
        tree.reach(next, depth, node, at);
        if (opposite === undefined || opposite[next] === Infinity) continue;
        this.#meeting = next;
        return steps + at + 1 - begin;
      }
      steps += end - begin;
    }
    return steps;
  }

  #isWithin(length: number): boolean {
    return length <= this.#most && length !== Infinity;
  }
}
