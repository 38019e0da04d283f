import type { CallOptions } from '../../core/arguments.js';
import type { PlanStep } from './stage.js';

/** A query's parameters: by name, or in a list for `$0`, `$1` and so on. */
export type QueryParameters = Readonly<Record<string, unknown>> | readonly unknown[];

/** How a query's rows are given. */
export interface StreamOptions extends CallOptions {
  /**
   * With `'bigint'`, every integer is a bigint, so that a number is always a float. With
   * `'number'`, the default, only an integer that a number would round is.
   */
  readonly integers?: 'number' | 'bigint' | undefined;
}

/** How a query runs. */
export interface QueryOptions extends StreamOptions {
  /** Runs it in a transaction in which the database refuses every write. */
  readonly readOnly?: boolean | undefined;
  /** How long it may run, in the place of `limits.queryMs`. */
  readonly timeoutMs?: number | undefined;
}

/** What a query changed. */
export interface QueryChanges {
  /** By CREATE and MERGE. */
  nodesCreated: number;
  /** With those that an `onDelete` rule took along. */
  nodesDeleted: number;
  /** By CREATE and MERGE. */
  relationshipsCreated: number;
  /** With those of the nodes that were deleted. */
  relationshipsDeleted: number;
  /** Each time that a property was given a value, or lost one. */
  propertiesSet: number;
  /** With those of new nodes. */
  labelsAdded: number;
  /** By REMOVE. */
  labelsRemoved: number;
  /** By CREATE INDEX. */
  indexesAdded: number;
  /** By DROP INDEX. */
  indexesRemoved: number;
  /** By CREATE CONSTRAINT. */
  constraintsAdded: number;
  /** By DROP CONSTRAINT. */
  constraintsRemoved: number;
}

/** The outcome of a query. */
export interface QueryResult<R = Record<string, unknown>> {
  /** In the order of RETURN. */
  readonly columns: string[];
  /** Each has a value for every column. */
  readonly rows: R[];
  /** All 0 for a query that only reads. */
  readonly changes: Readonly<QueryChanges>;
}

/** A row of the result of EXPLAIN. */
export type ExplainRow = Omit<PlanStep, 'sql'> & { readonly sql: string | null };

export function noChanges(): QueryChanges {
  return {
    nodesCreated: 0,
    nodesDeleted: 0,
    relationshipsCreated: 0,
    relationshipsDeleted: 0,
    propertiesSet: 0,
    labelsAdded: 0,
    labelsRemoved: 0,
    indexesAdded: 0,
    indexesRemoved: 0,
    constraintsAdded: 0,
    constraintsRemoved: 0,
  };
}
