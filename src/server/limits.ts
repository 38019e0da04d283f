import { checkCount, checkOptions } from '../core/arguments.js';

/** What one server allows its clients. The graph's own limits hold too. */
export interface ServerLimits {
  /** Bytes of a request's body. 16 MiB. */
  readonly bodyBytes: number;
  /** Bytes of an answer. 128 MiB. */
  readonly answerBytes: number;
  /** Rows, entities or paths in one answer. 100,000. */
  readonly results: number;
  /** Jobs in one batch. 10,000. */
  readonly batchJobs: number;
  /** Relationships in a path of a traversal, and the largest `max_depth`. 1,000. */
  readonly depth: number;
  /** Milliseconds from the start of a request to its answer. 30,000. */
  readonly requestMs: number;
  /** Paged traversals that are open at once. 100. */
  readonly pagedTraversals: number;
  /** Ids that the open paged traversals hold between them. 5,000,000. */
  readonly pagedIds: number;
  /** The longest lease of a paged traversal. 3,600. */
  readonly leaseSeconds: number;
}

export const SERVER_LIMITS: ServerLimits = {
  bodyBytes: 16 * 1024 * 1024,
  answerBytes: 128 * 1024 * 1024,
  results: 100_000,
  batchJobs: 10_000,
  depth: 1000,
  requestMs: 30_000,
  pagedTraversals: 100,
  pagedIds: 5_000_000,
  leaseSeconds: 3600,
};

export function resolveServerLimits(given: Partial<ServerLimits> | undefined): ServerLimits {
  checkOptions(given, Object.keys(SERVER_LIMITS), 'limits');
  const chosen = Object.entries<number | undefined>(given ?? {})
    .filter(([, value]) => value !== undefined)
    .map(([name, value]): [string, number] => [name, checkCount(value, `limits.${name}`, 1)]);
  return { ...SERVER_LIMITS, ...Object.fromEntries(chosen) };
}
