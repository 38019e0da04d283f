import type { Store } from '../../store/store.js';
import type { Evaluator } from '../expressions/context.js';
import type { Scope } from '../expressions/scope.js';
import type { Expression } from '../syntax/tree.js';

/** What the stages of one query are planned with. */
export interface Planning {
  readonly store: Store;
  /** Whether the query changes the graph. Rows may then hold entities that it has deleted. */
  readonly writes: boolean;
  /** Whether these clauses are those of an EXISTS, and so run for many outer rows at once. */
  readonly correlated: boolean;
  compile(expression: Expression, scope: Scope): Evaluator;
  /**
   * Notes that a run may send this many more statements, which is `Infinity` where it depends on
   * the rows. A query of more than one runs in a snapshot.
   */
  sends(statements: number): void;
}
