import type pg from 'pg';
import type { Limits } from '../core/limits.js';
import type { QueryEvent } from '../database/runner.js';

/** Where a graph is stored, and how it is reached. */
export interface StoreOptions {
  /**
   * `postgres://…`, `file:DIR` or `memory:`. Left out, it is `DATABASE_URL`, or else
   * `file:.kithgraph` unless `NODE_ENV` is `production`.
   */
  readonly url?: string | undefined;
  /** A pg Pool of your own, in the place of `url`. It is never closed or reconfigured. */
  readonly pool?: pg.Pool | undefined;
  /** The most connections to open to a server. 10 by default. */
  readonly poolSize?: number | undefined;
  /** The Postgres schema that holds the graph. `kithgraph` by default. */
  readonly schema?: string | undefined;
  /** The urls of streaming standbys, one server each, for reads inside `graph.onReplica()`. */
  readonly replicas?: readonly string[] | undefined;
  /** Whether to use named prepared statements. They are used by default, except behind a pooler. */
  readonly prepare?: boolean | undefined;
  /** The limits to set to other than their defaults. */
  readonly limits?: Partial<Limits> | undefined;
  /** Told of each statement once it has run. */
  readonly onQuery?: ((event: QueryEvent) => unknown) | undefined;
}

export const STORE_OPTIONS = [
  'url',
  'pool',
  'poolSize',
  'schema',
  'replicas',
  'prepare',
  'limits',
  'onQuery',
];
