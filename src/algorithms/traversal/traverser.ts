import { checkCount, signalOf, type CallOptions } from '../../core/arguments.js';
import type { GraphNode } from '../../core/graph-node.js';
import type { GraphRelationship } from '../../core/graph-relationship.js';
import type { TraversalPath } from '../expansion.js';
import { collect, count } from './collect.js';
import type { Job, Request, TraversalMetadata } from './job.js';
import { END_NODES, LAST_RELATIONSHIPS, PATHS, type Shape } from './shapes.js';
import { stream } from './stream.js';

/** What a traverser shares with the results that are derived from it. */
interface Shared {
  readonly job: Job;
  latest: TraversalMetadata;
}

/** The results of a traversal. Each call that asks for them, and each `for await`, walks afresh. */
export class TraversalResults<T> {
  readonly #shared: Shared;
  readonly #shape: Shape<T>;
  readonly #limit: number;

  /** @internal */
  constructor(shared: Shared, shape: Shape<T>, limit = Infinity) {
    this.#shared = shared;
    this.#shape = shape;
    this.#limit = limit;
  }

  /** How far the latest run has come. */
  get metadata(): TraversalMetadata {
    return { ...this.#shared.latest };
  }

  /** Stops after this many results. */
  limit(count: number): TraversalResults<T> {
    const limit = Math.min(this.#limit, checkCount(count, 'The count of limit()'));
    return new TraversalResults(this.#shared, this.#shape, limit);
  }

  /** All results. */
  async toArray(options?: CallOptions): Promise<T[]> {
    return collect(this.#request(options, 'toArray()'));
  }

  /** The first result, or `null`. */
  async first(options?: CallOptions): Promise<T | null> {
    return (await collect(this.limit(1).#request(options, 'first()')))[0] ?? null;
  }

  /** The number of results. */
  async count(options?: CallOptions): Promise<number> {
    return count(this.#request(options, 'count()'));
  }

  /** The results one by one, as `for await` gives them. It holds a connection until it is left. */
  stream(options?: CallOptions): AsyncGenerator<T> {
    return stream(this.#request(options, 'stream()'));
  }

  [Symbol.asyncIterator](): AsyncGenerator<T> {
    return this.stream();
  }

  #request(options: CallOptions | undefined, call: string): Request<T> {
    const signal = signalOf(options, call);
    const metadata = (this.#shared.latest = nothingYet());
    return { job: this.#shared.job, shape: this.#shape, limit: this.#limit, signal, metadata };
  }
}

/** The paths of a traversal. */
export class Traverser extends TraversalResults<TraversalPath> {
  readonly #shared: Shared;

  /** @internal */
  constructor(job: Job) {
    const shared = { job, latest: nothingYet() };
    super(shared, PATHS);
    this.#shared = shared;
  }

  /** The end node of each path, repeats included. */
  nodes(): TraversalResults<GraphNode> {
    return new TraversalResults(this.#shared, END_NODES);
  }

  /** The last relationship of each path that has one. */
  relationships(): TraversalResults<GraphRelationship> {
    return new TraversalResults(this.#shared, LAST_RELATIONSHIPS);
  }
}

function nothingYet(): Request<unknown>['metadata'] {
  return { pathsReturned: 0, relationshipsTraversed: 0 };
}
