import { KithgraphError } from '../../core/errors.js';
import type { Context, Evaluator } from '../expressions/context.js';
import { settle, UNANSWERED } from '../expressions/lookups.js';
import type { Row } from '../expressions/scope.js';
import type { Value } from '../values/value.js';

/** An expression that reads nothing which the statement finds, and so is evaluated before it. */
export interface Operand {
  readonly evaluate: Evaluator;
  /** Whether it is the same for all rows. */
  readonly constant: boolean;
}

/** `undefined` where the evaluation failed. It may be one that no match would have come to. */
export type Outcome = Value | undefined;

/** The rows that one statement serves, and the values of operands in them. */
export class Batch {
  readonly #outcomes = new Map<Operand, readonly Outcome[]>();
  #stopped: Operand | undefined;

  constructor(
    readonly rows: readonly Row[],
    readonly context: Context,
    /** Whether it is for EXPLAIN, whose rows are empty. Only constants have values then. */
    readonly isSample = false,
  ) {}

  /** One for each row, or just one for a constant. To be called inside {@link settled}. */
  outcomes(operand: Operand): readonly Outcome[] {
    let outcomes = this.#outcomes.get(operand);
    if (outcomes === undefined) {
      this.#stopped = operand;
      outcomes = this.#rowsFor(operand).map((row) => this.#attempt(operand, row));
      this.#outcomes.set(operand, outcomes);
    }
    return outcomes;
  }

  /** Does the work again whenever an operand, such as `startNode(r)`, must first read the graph. */
  async settled<T>(work: () => T): Promise<T> {
    for (;;) {
      try {
        return work();
      } catch (error) {
        const operand = this.#stopped;
        if (error !== UNANSWERED || operand === undefined) throw error;
        const attempt = (row: Row): Outcome => this.#attempt(operand, row);
        this.#outcomes.set(operand, await settle(this.#rowsFor(operand), this.context, attempt));
      }
    }
  }

  #rowsFor({ constant }: Operand): readonly Row[] {
    return constant && this.rows.length > 1 ? this.rows.slice(0, 1) : this.rows;
  }

  #attempt({ evaluate }: Operand, row: Row): Outcome {
    try {
      return evaluate(row, this.context);
    } catch (error) {
      if (this.isSample) return undefined;
      if (error instanceof KithgraphError && error.code === 'QUERY_FAILED') return undefined;
      throw error;
    }
  }
}
