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

/** A stage that sends no statement of its own. @param describe Its part of the query. */
export function inProcess(describe: () => string, run: Stage['run']): Stage {
  return { run, explain: () => [{ runsIn: 'process', description: describe() }] };
}

/** Stages one after another, as one. */
export function inSeries(stages: readonly Stage[]): Stage {
  return {
    run: (input, context) => stages.reduce((rows, stage) => stage.run(rows, context), input),
    explain: (context) => stages.flatMap((stage) => stage.explain(context)),
  };
}

/** All rows, within the limit on those in memory. */
export async function drain(input: Batches, context: Context): Promise<Row[]> {
  const rows: Row[] = [];
  for await (const batch of input) {
    context.hold(rows.length + batch.length);
    for (const row of batch) rows.push(row);
  }
  return rows;
}

export function* inBatches<T>(rows: readonly T[]): Generator<readonly T[]> {
  for (let at = 0; at < rows.length; at += BATCH_ROWS) yield rows.slice(at, at + BATCH_ROWS);
}
