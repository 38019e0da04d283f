import { MinHeap } from '../min-heap.js';
import { AStar } from './a-star.js';
import { weightOf, type Finding, type Route } from './route.js';
import type { Search } from './search.js';
import { TwoWayDijkstra } from './two-way-dijkstra.js';

/** A path that follows `parent` for `fork` relationships, and then goes its own way. */
interface Candidate {
  readonly parent: Route;
  readonly fork: number;
  readonly rest: Route;
  /** The relationships that earlier paths with the same beginning take at the fork. */
  readonly banned: ReadonlySet<number>;
}

/**
 * Up to `most` simple paths by rising cost: Yen's algorithm, with Lawler's rule that a path is
 * forked only past its own fork. The costs to the goal are found once, and guide every fork.
 */
export function* kCheapest(search: Search, most: number): Finding {
  const sides = new TwoWayDijkstra(search);
  const first = yield* sides.cheapest();
  if (first === undefined) return;
  yield first;
  if (most === 1) return;
  yield* sides.coverBehind(weightOf(first));
  const forks = new AStar(search, sides);
  const candidates = new Candidates(most - 1);
  let last: Candidate | undefined = { parent: first, fork: 0, rest: first, banned: new Set() };
  for (let route = first, given = 1; given < most; given++) {
    forks.openAll();
    for (let fork = 0, soFar = 0; fork < route.relationships.length; fork++) {
      if (fork >= last.fork) {
        const banned = new Set(fork === last.fork ? last.banned : []);
        banned.add(route.relationships[fork]!);
        const rest = yield* forks.from(route.nodes[fork]!, banned, candidates.limit - soFar);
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
