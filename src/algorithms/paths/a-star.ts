import type { Guide } from './estimates.js';
import type { Forks } from './k-cheapest.js';
import type { Finding, Route, Waiting } from './route.js';
import type { SearchTree } from './search-tree.js';
import { STEPS_PER_RUN, type Search } from './search.js';

/** The distance of a node that is never entered again, since no way is cheaper than that. */
const CLOSED = -1;
const NONE: ReadonlySet<number> = new Set();

/** One path, which is a cheapest if the guide is consistent. */
export function* aStar(search: Search, guide: Guide): Finding {
  const route = yield* new AStar(search, guide).from(search.start);
  if (route !== undefined) yield route;
}

/** The A* search. It can be run again and again, with more and more nodes closed to it. */
export class AStar implements Forks {
  readonly #search: Search;
  readonly #guide: Guide;
  readonly #tree: SearchTree;
  #closedForGood = 0;
  #root = -1;
  #banned = NONE;
  #limit = Infinity;

  constructor(search: Search, guide: Guide) {
    this.#search = search;
    this.#guide = guide;
    this.#tree = search.tree();
  }

  close(node: number): void {
    this.#tree.keepFirst(this.#closedForGood++);
    this.#tree.reach(node, CLOSED, -1, 0);
  }

  openAll(): void {
    this.#closedForGood = 0;
  }

  fork(
    route: Route,
    at: number,
    banned: ReadonlySet<number>,
    limit: number,
  ): Waiting<Route | undefined> {
    return this.from(route.nodes[at]!, banned, limit);
  }

  *from(root: number, banned = NONE, limit = Infinity): Waiting<Route | undefined> {
    const search = this.#search;
    const tree = this.#tree;
    const { open } = tree;
    [this.#root, this.#banned, this.#limit] = [root, banned, limit];
    tree.keepFirst(this.#closedForGood);
    tree.reach(root, 0, -1, 0);
    open.push(root, 0);
    while (open.least < limit) {
      const node = open.top;
      if (node === search.goal) return search.route(node, tree);
      if (tree.distance[node] !== CLOSED && !search.forward.has(node)) {
        yield search.load(search.forward, [node], open.upcoming());
        this.#guide.refresh?.();
      }
      if (search.budget.spend(this.#run())) yield search.budget.pause();
    }
    return undefined;
  }

  /** @returns How many relationships it followed. */
  #run(): number {
    const { forward, goal, costs } = this.#search;
    const tree = this.#tree;
    const guide = this.#guide;
    const { open, distance } = tree;
    const limit = this.#limit;
    let steps = 0;
    while (steps < STEPS_PER_RUN && open.least < limit) {
      const node = open.top;
      const soFar = distance[node]!;
      if (soFar === CLOSED) {
        open.pop();
        continue;
      }
      if (node === goal || !forward.has(node)) break;
      const { target, cost, relationship } = forward;
      const begin = forward.begin[node]!;
      const end = forward.end[node]!;
      distance[node] = CLOSED;
      let onTop = true;
      for (let at = begin; at < end; at++) {
        const next = target[at]!;
        const total = soFar + (cost[at]! >= 0 ? cost[at]! : costs.of(cost[at]!, relationship[at]!));
        if (total >= distance[next]!) continue;
        if (node === this.#root && this.#banned.has(relationship[at]!)) continue;
        const key = total + guide.from(next);
        tree.reach(next, total, node, at);
        if (onTop) open.replaceTop(next, key);
        else open.push(next, key);
        onTop = false;
      }
      if (onTop) open.pop();
      steps += end - begin;
    }
    return steps;
  }
}
