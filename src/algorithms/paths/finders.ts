import { checkCount, checkFunction, signalOf, type CallOptions } from '../../core/arguments.js';
import type { Path, WeightedPath } from '../../core/path.js';
import {
  expandFunctionOf,
  Expanding,
  listedTypes,
  offeredWays,
  type Expander,
  type Expansion,
  type InitialState,
} from '../expansion.js';
import type { Method } from './method.js';
import type { Question } from './question.js';
import { countPaths, findPaths, streamPaths } from './read-paths.js';

/** What a finder has been told so far. */
export interface FinderState extends Omit<Question, 'ways' | 'expander' | 'signal'> {
  readonly expansion: Expansion;
  readonly initialState?: InitialState<unknown>;
}

/** What all finders share. Each is immutable, and searches anew whenever it is read. */
export abstract class Finder<Self, P extends Path> extends Expanding<Self> {
  /** @internal */
  protected readonly state: FinderState;

  /** @internal */
  constructor(state: FinderState) {
    super();
    this.state = state;
  }

  /**
   * Lets your own code choose the ways on, in the place of any earlier expander. It is offered what
   * `outgoing`, `incoming` and `both` named before it, or else every relationship. The search then
   * goes from the start alone, and the expander sees its real paths.
   *
   * @param initialState The branch state of the start, or a function that computes it.
   */
  override expand<S = unknown>(expander: Expander<S>, initialState?: InitialState<S>): Self {
    checkFunction(expandFunctionOf(expander), 'expand()');
    // The state goes only to the expander that it was given with.
    const expansion = { ...this.expansion, expander: expander as Expander };
    return this.with({ expansion, initialState });
  }

  /** Gives at most this many paths, and searches no further than they need. */
  limit(count: number): Self {
    return this.with({ limit: Math.min(checkCount(count, 'limit()'), this.state.limit) });
  }

  /** The first path, or `null`. */
  async first(options?: CallOptions): Promise<P | null> {
    const question = this.#question(options, 'first()');
    const [path] = await findPaths({ ...question, limit: Math.min(question.limit, 1) });
    // The subclass names the kind of path that its method gives.
    return (path as P | undefined) ?? null;
  }

  /** All the paths. */
  async toArray(options?: CallOptions): Promise<P[]> {
    return (await findPaths(this.#question(options, 'toArray()'))) as P[];
  }

  /** How many paths there are. Ties are counted without being listed. */
  async count(options?: CallOptions): Promise<number> {
    return countPaths(this.#question(options, 'count()'));
  }

  /** The paths one by one, as they are found. `for await` on the finder itself does the same. */
  stream(options?: CallOptions): AsyncGenerator<P, void, undefined> {
    return streamPaths(this.#question(options, 'stream()')) as AsyncGenerator<P, void, undefined>;
  }

  [Symbol.asyncIterator](): AsyncGenerator<P, void, undefined> {
    return this.stream();
  }

  /** @internal */
  protected get expansion(): Expansion {
    return this.state.expansion;
  }

  /** @internal */
  protected withExpansion(expansion: Expansion): Self {
    return this.with({ expansion });
  }

  /** @internal */
  protected with(changes: Partial<FinderState>): Self {
    // Each subclass gives itself as `Self`, and keeps this constructor.
    const Same = this.constructor as new (state: FinderState) => Self;
    return new Same({ ...this.state, ...changes });
  }

  #question(options: CallOptions | undefined, call: string): Question {
    const { source, method, startId, endId, maxDepth, limit, expansion, initialState } = this.state;
    const ways = offeredWays(listedTypes(expansion));
    const expander = expansion.expander && { expansion, initialState };
    const signal = signalOf(options, call);
    return { source, method, startId, endId, ways, expander, maxDepth, limit, signal };
  }
}

/** A finder that goes by the number of relationships. */
export class PathFinder extends Finder<PathFinder, Path> {
  /** Leaves out paths of more relationships than this. */
  maxDepth(depth: number): PathFinder {
    return this.with({ maxDepth: checkCount(depth, 'maxDepth()') });
  }
}

/** A finder of the paths of least cost. */
export class DijkstraFinder extends Finder<DijkstraFinder, WeightedPath> {
  /** Gives the `k` cheapest simple paths by rising cost, rather than only those that tie. */
  cheapest(k: number): DijkstraFinder {
    // This class is made only with a method that has a cost.
    const { cost } = this.state.method as Extract<Method, { cost: unknown }>;
    return this.with({ method: { kind: 'cheapest', cost, k: checkCount(k, 'cheapest()', 1) } });
  }
}

/** A finder of one cheapest path, steered by an estimate. */
export class AStarFinder extends Finder<AStarFinder, WeightedPath> {}
