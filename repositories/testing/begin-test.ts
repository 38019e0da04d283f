import { invalidArgument } from '../../src/core/arguments.js';
import { describe } from '../../src/core/describe.js';
import { TransactionError } from '../../src/core/errors.js';
import { Graph } from '../graph.js';

/**
 * Sends every call on the graph, from any async context, into one transaction, and gives the
 * function that rolls it back. Each call still acts as if it committed by itself: a failed one
 * spoils no later one, and `afterCommit` callbacks run.
 */
export async function beginTest<Tables>(graph: Graph<Tables>): Promise<() => Promise<void>> {
  if (!(graph instanceof Graph)) {
    throw invalidArgument(`beginTest() needs a graph, not ${describe(graph)}.`);
  }
  const { database } = graph.store;
  if (database.inTransaction) {
    const message =
      'beginTest() opens a transaction of its own, so it cannot be called inside one.';
    throw new TransactionError('INVALID_TRANSACTION', message);
  }
  return database.beginSandbox();
}
