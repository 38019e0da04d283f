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
  #isSample = false;

  constructor(
    readonly rows: readonly Row[],
    readonly context: Context,
  ) {}

  /** For EXPLAIN, which has no rows. Each operand that would need one is taken for a string. */
  static sample(context: Context, many: boolean): Batch {
    const batch = new Batch(many ? [[], []] : [[]], context);
    batch.#isSample = true;
    return batch;
  }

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

  #attempt({ evaluate, constant }: Operand, row: Row): Outcome {
    try {
      return this.#isSample && !constant ? '' : evaluate(row, this.context);
    } catch (error) {
      if (this.#isSample) return undefined;
      if (error instanceof KithgraphError && error.code === 'QUERY_FAILED') return undefined;
      throw error;
    }
  }
}
