import { checkCount } from '../../core/arguments.js';
import type { GraphSource } from '../../core/graph-source.js';
import { idOf, type Reference } from '../../core/reference.js';
import { DEFAULT_EXPANSION, type Expansion } from '../expansion.js';
import { checkCost, type Cost } from './costs.js';
import { checkEstimate, type Estimate } from './estimates.js';
import { AStarFinder, DijkstraFinder, PathFinder, type FinderState } from './finders.js';
import type { Method } from './method.js';
import { SingleSourceSearch } from './single-source.js';

/** It has no expander, which alone could depend on the type of state. */
const EVERYTHING = DEFAULT_EXPANSION as Expansion;

/**
 * The path finders. Each follows every relationship either way, until `outgoing`, `incoming` or
 * `both` names some.
 */
export class Paths {
  readonly #source: GraphSource;

  /** @internal */
  constructor(source: GraphSource) {
    this.#source = source;
  }

  /** The paths with the fewest relationships. */
  shortest(start: Reference, end: Reference): PathFinder {
    return new PathFinder(this.#state(start, end, { kind: 'shortest' }));
  }

  /** The paths that repeat no relationship. They may repeat nodes, and pass through the end. */
  all(start: Reference, end: Reference): PathFinder {
    return new PathFinder(this.#state(start, end, { kind: 'all' }));
  }

  /** The paths that repeat no node. */
  simple(start: Reference, end: Reference): PathFinder {
    return new PathFinder(this.#state(start, end, { kind: 'simple' }));
  }

  /** The paths of exactly this many relationships that repeat no node. */
  withLength(start: Reference, end: Reference, length: number): PathFinder {
    checkCount(length, 'The length of withLength()');
    return new PathFinder(this.#state(start, end, { kind: 'withLength', length }));
  }

  /** The simple paths of the least total cost. Sums within 1e-8 of the least are ties. */
  dijkstra(start: Reference, end: Reference, cost: Cost): DijkstraFinder {
    const method = { kind: 'dijkstra', cost: checkCost(cost, 'dijkstra()') } as const;
    return new DijkstraFinder(this.#state(start, end, method));
  }

  /**
   * One path of the least total cost, found sooner by an estimate of the cost that is left. Along
   * a relationship the estimate must fall by no more than the cost, or the path may be dearer.
   */
  aStar(start: Reference, end: Reference, cost: Cost, estimate: Estimate): AStarFinder {
    const method = {
      kind: 'aStar',
      cost: checkCost(cost, 'aStar()'),
      estimate: checkEstimate(estimate, 'aStar()'),
    } as const;
    return new AStarFinder(this.#state(start, end, method));
  }

  /** The shortest paths from one node to all others, searched only as far as it is asked. */
  from(start: Reference): SingleSourceSearch {
    const source = this.#source;
    const startId = idOf(start, 'node', source.graph, 'from()');
    return new SingleSourceSearch({ source, startId, expansion: EVERYTHING, maxDepth: Infinity });
  }

  #state(start: Reference, end: Reference, method: Method): FinderState {
    const source = this.#source;
    const call = `${method.kind}()`;
    return {
      source,
      method,
      startId: idOf(start, 'node', source.graph, call),
      endId: idOf(end, 'node', source.graph, call),
      expansion: EVERYTHING,
      maxDepth: Infinity,
      limit: Infinity,
    };
  }
}
