import { MinHeap } from '../../min-heap.js';
import { Branch } from '../../traversal/branch.js';
import { Walk } from '../../traversal/walk.js';
import type { Forks } from '../k-cheapest.js';
import type { Finding, Route, Waiting } from '../route.js';
import type { Search } from '../search.js';
import { TOLERANCE } from '../ties.js';
import { Arrivals, type Arrival } from './arrivals.js';
import { routeOf, settled, type Choosing } from './choosing.js';
import { Scales, type Weights } from './scales.js';

/**
 * The best paths that an expander allows: best first from the start, going on only from the
 * cheapest arrivals at each node.
 *
 * Ties can be exponentially many. So those that came by the same relationship with the same state
 * as an earlier one are put off, and grown only once it is known which lead to the goal.
 */
export class BestBranches implements Forks {
  readonly #search: Search;
  readonly #walk: Walk;
  readonly #scales: Scales;
  readonly #open = new MinHeap();
  readonly #closed = new Set<number>();
  readonly #ends = new WeakMap<Route, Branch>();
  /** What the numbers in the heap stand for. */
  #waiting: (Arrival | undefined)[] = [];
  #putOff: Arrival[] = [];
  #arrivals = new Arrivals(false);

  constructor(search: Search, choosing: Choosing, weights: Weights) {
    const visits = {
      start: () => undefined,
      admit: (_: Branch, node: number) => !this.#closed.has(node),
      isUsedUp: (node: number) => this.#arrivals.isExpanded(node),
    };
    this.#search = search;
    this.#walk = new Walk(choosing.search, { ...choosing, visits });
    this.#walk.upcoming = (current) => this.#upcoming(current);
    this.#scales = new Scales(search, this.#walk, weights);
  }

  /** One best path. */
  *first(): Waiting<Route | undefined> {
    this.#restart(yield* this.#start(), false);
    return this.#route(yield* this.#next(Infinity));
  }

  /** All best paths that weigh at most `most`. */
  *ties(most: number): Finding {
    const { start, goal } = this.#search;
    this.#restart(yield* this.#start(), true);
    for (let arrival; (arrival = yield* this.#next(most));) {
      yield this.#route(arrival)!;
      if (start === goal) return;
      yield* this.#search.spend(arrival.branch.depth);
      most = this.#arrivals.weightAt(goal) + TOLERANCE;
    }
    if (this.#arrivals.weightAt(goal) !== Infinity) yield* this.#otherTies();
  }

  close(node: number): void {
    this.#closed.add(node);
  }

  openAll(): void {
    this.#closed.clear();
  }

  *fork(
    route: Route,
    at: number,
    banned: ReadonlySet<number>,
    limit: number,
  ): Waiting<Route | undefined> {
    const end = this.#ends.get(route)!;
    const grown = end.cutTo(end.depth - route.relationships.length + at);
    this.#restart(new Branch(grown.parent, grown.node, grown.relationship, grown.inherited), false);
    return this.#route(yield* this.#next(limit, banned));
  }

  #start(): Waiting<Branch> {
    const { view, start } = this.#search;
    return settled(this.#walk.begin(this.#walk.starts([view.idOf(start)])[0]!));
  }

  #restart(branch: Branch, ties: boolean): void {
    const root = { branch, before: undefined, cost: 0, weight: 0 };
    [this.#waiting, this.#putOff, this.#arrivals] = [[root], [], new Arrivals(ties)];
    this.#arrivals.offer(root);
    this.#open.size = 0;
    this.#open.push(0, 0);
  }

  /** The next arrival at the goal that weighs at most `most`. */
  *#next(most: number, banned?: ReadonlySet<number>): Waiting<Arrival | undefined> {
    const [open, arrivals] = [this.#open, this.#arrivals];
    while (open.least <= most && open.least !== Infinity) {
      const at = open.pop();
      const arrival = this.#waiting[at]!;
      this.#waiting[at] = undefined;
      if (arrival.weight > most || !arrivals.isCheapest(arrival)) continue;
      if (arrival.branch.node === this.#search.goal) return arrival;
      if (!arrivals.claim(arrival)) this.#putOff.push(arrival);
      else yield* this.#expand(arrival, arrival.before === undefined ? banned : undefined);
    }
    return undefined;
  }

  *#expand(parent: Arrival, banned: ReadonlySet<number> | undefined): Waiting {
    for (let child; (child = yield* this.#grow(parent));) {
      if (child.weight === Infinity || banned?.has(child.branch.relationship)) continue;
      if (!this.#arrivals.offer(child)) continue;
      const key = child.weight + (yield* this.#scales.estimate(child.branch));
      this.#open.push(this.#waiting.push(child) - 1, key);
    }
  }

  *#grow(before: Arrival): Waiting<Arrival | undefined> {
    const branch = yield* settled(this.#walk.grow(before.branch));
    if (branch === undefined) return undefined;
    const cost = yield* this.#scales.cost(branch);
    return { branch, before, cost, weight: before.weight + cost };
  }

  *#otherTies(): Finding {
    const { goal } = this.#search;
    const useful = this.#arrivals.leadingTo(goal);
    const stack = this.#putOff.filter(({ branch }) => useful.has(branch.node));
    while (stack.length > 0) {
      const child = yield* this.#grow(stack.at(-1)!);
      if (child === undefined) stack.pop();
      else if (!useful.has(child.branch.node) || !this.#arrivals.isTie(child)) continue;
      else if (child.branch.node !== goal) stack.push(child);
      else {
        yield this.#route(child)!;
        yield* this.#search.spend(child.branch.depth);
      }
    }
  }

  #route(arrival: Arrival | undefined): Route | undefined {
    if (arrival === undefined) return undefined;
    const costs = [];
    for (let at = arrival; at.before !== undefined; at = at.before) costs.push(at.cost);
    const route = routeOf(arrival.branch, arrival.branch.depth - costs.length, costs.reverse());
    this.#ends.set(route, arrival.branch);
    return route;
  }

  *#upcoming(current: Branch): Generator<Branch> {
    yield current;
    for (const at of this.#open.upcoming()) yield this.#waiting[at]!.branch;
  }
}
