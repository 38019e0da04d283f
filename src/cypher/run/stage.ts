import type { Context } from '../expressions/context.js';
import type { Row } from '../expressions/scope.js';

/** Rows, some at a time. A batch may be empty. */
export type Batches = AsyncIterable<readonly Row[]> | Iterable<readonly Row[]>;

/** About how many rows a stage that makes rows puts in a batch. */
export const BATCH_ROWS = 4096;

/** One step of a query, planned once and run many times. */
export interface Stage {
  run(input: Batches, context: Context): Batches;
  /** A line of EXPLAIN for each thing that it does. */
  explain(context: Context): readonly PlanStep[];
}

/** One thing that a query does, and where. */
export interface PlanStep {
  readonly runsIn: 'database' | 'process';
  /** The part of the query, as Cypher. */
  readonly description: string;
  /** The statement, for a read in the database. */
  readonly sql?: string;
}
