import { checkCount, checkOptions } from './arguments.js';

/** The adjustable limits of a graph. Work past one ends with a `LimitError`. */
export interface Limits {
  /** Paths that one `hops()`, `repeat()` or run of four or more hops may walk. 1,000,000. */
  readonly paths: number;
  /** Relationships that one in-process search may follow. 10,000,000. */
  readonly searchSteps: number;
  /** Bytes of one projection, or of the graph that an analysis loads for itself. 1 GiB. */
  readonly projectionBytes: number;
  /** Bytes of one property value, as stored. 16 MiB. */
  readonly valueBytes: number;
  /** Levels of arrays and objects inside one value, and of nested filters. 64. */
  readonly nesting: number;
  /** Rows, or items of one list, that a Cypher query may hold in memory at once. 1,000,000. */
  readonly queryRows: number;
  /** Milliseconds that a Cypher query may run. 300,000. */
  readonly queryMs: number;
  /** Characters of one Cypher statement. 1,000,000. */
  readonly queryLength: number;
  /** Levels of expressions, patterns and subqueries inside one another in Cypher. 100. */
  readonly queryNesting: number;
  /** Milliseconds to wait for a connection, before a `ConnectionError`. 30,000. */
  readonly connectionWaitMs: number;
  /** Milliseconds by which a read inside `onReplica()` may miss others' commits. 1,000. */
  readonly replicaLagMs: number;
}

export const DEFAULT_LIMITS: Limits = {
  paths: 1_000_000,
  searchSteps: 10_000_000,
  projectionBytes: 1024 ** 3,
  valueBytes: 16 * 1024 * 1024,
  nesting: 64,
  queryLength: 1_000_000,
  queryNesting: 100,
  queryRows: 1_000_000,
  queryMs: 300_000,
  connectionWaitMs: 30_000,
  replicaLagMs: 1000,
};

export function resolveLimits(given: Partial<Limits> | undefined): Limits {
  checkOptions(given, Object.keys(DEFAULT_LIMITS), 'limits');
  const chosen = Object.entries<number | undefined>(given ?? {})
    .filter(([, value]) => value !== undefined)
    .map(([name, value]): [string, number] => [name, checkCount(value, `limits.${name}`, 1)]);
  return { ...DEFAULT_LIMITS, ...Object.fromEntries(chosen) };
}
