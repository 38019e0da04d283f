import { MinHeap } from '../min-heap.js';
import { AStar } from './a-star.js';
import { weightOf, type Finding, type Route, type Waiting } from './route.js';
import type { Search } from './search.js';
import { TwoWayDijkstra } from './two-way-dijkstra.js';

/** Finds the cheapest way on from a node of a path. */
export interface Forks {
  /** Keeps later ways out of a node. */
  close(node: number): void;
  openAll(): void;
  /**
   * @param banned Relationships by which the way may not leave the node `at` steps into the route.
   * @param limit Only a way that is cheaper than this is of use.
   */
  fork(
    route: Route,
    at: number,
    banned: ReadonlySet<number>,
    limit: number,
  ): Waiting<Route | undefined>;
}

/** A path that follows `parent` for `fork` relationships, and then goes its own way. */
interface Candidate {
  readonly parent: Route;
  readonly fork: number;
  readonly rest: Route;
  /** The relationships that earlier paths with the same beginning take at the fork. */
  readonly banned: ReadonlySet<number>;
}

/** Up to `most` simple paths by rising cost. The costs to the goal, found once, guide each fork. */
export function* kCheapest(search: Search, most: number): Finding {
  const sides = new TwoWayDijkstra(search);
  const first = yield* sides.cheapest();
  if (first === undefined) return;
  yield first;
  if (most === 1) return;
  yield* sides.coverBehind(weightOf(first));
  yield* runnersUp(search, new AStar(search, sides), first, most - 1);
}

/** Yen's algorithm, with Lawler's rule that a path is forked only past its own fork. */
export function* runnersUp(search: Search, forks: Forks, first: Route, most: number): Finding {
  const candidates = new Candidates(most);
  let last: Candidate | undefined = { parent: first, fork: 0, rest: first, banned: new Set() };
  for (let route = first, given = 0; given < most; given++) {
    forks.openAll();
    for (let fork = 0, soFar = 0; fork < route.relationships.length; fork++) {
      if (fork >= last.fork) {
        const banned = new Set(fork === last.fork ? last.banned : []);
        banned.add(route.relationships[fork]!);
        const rest = yield* forks.fork(
          last.rest,
          fork - last.fork,
          banned,
          candidates.limit - soFar,
        );
        if (rest) candidates.add({ parent: route, fork, rest, banned }, soFar + weightOf(rest));
      }
      forks.close(route.nodes[fork]!);
      soFar += route.costs[fork]!;
    }
    if ((last = candidates.take()) === undefined) return;
    yield (route = routeOf(last));
    yield* search.spend(route.relationships.length);
  }
}

function routeOf({ parent, fork, rest }: Candidate): Route {
  const join = (part: keyof Route): number[] => parent[part].slice(0, fork).concat(rest[part]);
  return { nodes: join('nodes'), relationships: join('relationships'), costs: join('costs') };
}

/** The paths that were found and not yet given. */
class Candidates {
  readonly #all: (Candidate | undefined)[] = [];
  readonly #cheapest = new MinHeap();
  /** The weights of the cheapest that were ever added, as many as are wanted, negated. */
  readonly #dearest = new MinHeap();
  readonly #wanted: number;

  constructor(wanted: number) {
    this.#wanted = wanted;
  }

  /** A path of this weight or more would never be given. */
  get limit(): number {
    return this.#dearest.size < this.#wanted ? Infinity : -this.#dearest.least;
  }

  add(candidate: Candidate, weight: number): void {
    this.#cheapest.push(this.#all.push(candidate) - 1, weight);
    this.#dearest.push(0, -weight);
    if (this.#dearest.size > this.#wanted) this.#dearest.pop();
  }

  take(): Candidate | undefined {
    if (this.#cheapest.size === 0) return undefined;
    const at = this.#cheapest.pop();
    const candidate = this.#all[at];
    this.#all[at] = undefined;
    return candidate;
  }
}
