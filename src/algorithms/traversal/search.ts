import type { GraphSource, GraphView, OpenView } from '../../core/graph-source.js';
import { Budget } from '../budget.js';
import { Rows } from './rows.js';

/** What the walks of one search share. */
export interface Search {
  readonly graph: object;
  readonly view: GraphView;
  readonly rows: Rows;
  readonly budget: Budget;
  readonly signal: AbortSignal | undefined;
}

/** A result that is there at once unless something had to be waited for. */
export type Soon<T> = T | Promise<T>;

/** The caller closes the view. */
export function searchOn(
  source: GraphSource,
  view: GraphView & Partial<OpenView>,
  signal: AbortSignal | undefined,
): Search {
  const { graph, limits } = source;
  // Only a search that needs no rows is given a view that cannot read them.
  const rows = new Rows(graph, view, (ids) => view.read!(ids));
  return { graph, view, rows, signal, budget: new Budget(limits.searchSteps, signal) };
}

/** Goes on from what the user's code gave, without a turn of waiting if that is no promise. */
export function whenSettled<T, R>(value: T | PromiseLike<T>, use: (value: T) => Soon<R>): Soon<R> {
  return isThenable(value) ? Promise.resolve(value).then(use) : use(value);
}

function isThenable<T>(value: T | PromiseLike<T>): value is PromiseLike<T> {
  return typeof (value as Partial<PromiseLike<T>> | null | undefined)?.then === 'function';
}
