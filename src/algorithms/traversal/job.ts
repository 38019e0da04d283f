import type { GraphSource } from '../../core/graph-source.js';
import type { Types } from '../../core/ways.js';
import type { Branch } from './branch.js';
import type { Comparator } from './description.js';
import type { Steps } from './orders.js';
import type { ReadAhead } from './rows.js';
import type { Search } from './search.js';
import type { Shape } from './shapes.js';

/** A traversal with its starts, which can be run any number of times. */
export interface Job {
  readonly source: GraphSource;
  readonly nodes: readonly number[];
  readonly types: Types;
  /** `IDS`, `ROWS` or `USER_CODE`. */
  readonly needs: number;
  readonly comparator?: Comparator | undefined;
  start(search: Search): Run;
}

export interface Run {
  readonly steps: Steps;
  /** How many relationships it has looked at. */
  looked(): number;
  /** The rows that will probably be needed after those of this result. */
  ahead(branch: Branch): ReadAhead;
}

/** How far the latest run of a traverser has come. */
export interface TraversalMetadata {
  readonly pathsReturned: number;
  /** The relationships that it looked at, those that it refused included. */
  readonly relationshipsTraversed: number;
}

/** One request for results. */
export interface Request<T> {
  readonly job: Job;
  readonly shape: Shape<T>;
  readonly limit: number;
  readonly signal: AbortSignal | undefined;
  /** It is kept up to date as the run goes. */
  readonly metadata: { -readonly [K in keyof TraversalMetadata]: number };
}
