import type { Store } from '../../store/store.js';
import type { Context, Evaluator } from '../expressions/context.js';
import type { Scope } from '../expressions/scope.js';
import type { Procedure } from '../procedures/procedure.js';
import type { Expression } from '../syntax/tree.js';

import type { PlanStep } from './stage.js';

/** What the stages of one query are planned with. */
export interface Planning {
  readonly store: Store;
  /** Whether the query changes the graph. Rows may then hold entities that it has deleted. */
  readonly writes: boolean;
  /** Whether these clauses are those of an EXISTS, and so run for many outer rows at once. */
  readonly correlated: boolean;
  /** Set where `correlated` is. */
  readonly outer: Outer | undefined;
  compile(expression: Expression, scope: Scope): Evaluator;
  procedure(name: string): Procedure | undefined;
  /**
   * Notes that a run may send this many more statements, which is `Infinity` where it depends on
   * the rows. A query of more than one runs in a snapshot.
   */
  sends(statements: number): void;
  /** Adds to EXPLAIN what an expression of the clause that is being planned does. */
  mention(explain: (context: Context) => readonly PlanStep[]): void;
}

/** The variable that holds which outer row a row of a subquery belongs to. */
export const ORIGIN = '\0origin';

/** The rows that a subquery runs for. */
export interface Outer {
  /** The variables that it takes from them, and {@link ORIGIN}. */
  readonly names: readonly string[];
  /** How many there are, while it runs. */
  readonly counts: WeakMap<Context, number>;
}
