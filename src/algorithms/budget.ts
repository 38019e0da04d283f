import { setImmediate as nextTurn } from 'node:timers/promises';
import { throwIfCancelled } from '../core/arguments.js';
import { LimitError } from '../core/errors.js';

const STEPS_BETWEEN_CHECKS = 16_384;
const LONGEST_TURN_MS = 10;

/**
 * Counts the work of one search, stops it at its limit, and keeps it from holding the event loop:
 * `if (budget.spend(steps)) await budget.pause();`
 */
export class Budget {
  spent = 0;
  readonly #limit: number;
  readonly #signal: AbortSignal | undefined;
  #checkAt: number;
  #turnBegan = performance.now();

  constructor(limit: number, signal: AbortSignal | undefined) {
    throwIfCancelled(signal);
    this.#limit = limit;
    this.#signal = signal;
    this.#checkAt = Math.min(STEPS_BETWEEN_CHECKS, limit);
  }

  /** @returns Whether it is time to pause. */
  spend(steps: number): boolean {
    return (this.spent += steps) > this.#checkAt && this.#check();
  }

  async pause(): Promise<void> {
    await nextTurn();
    throwIfCancelled(this.#signal);
    this.#turnBegan = performance.now();
  }

  #check(): boolean {
    if (this.spent > this.#limit) throw overBudget(this.#limit);
    throwIfCancelled(this.#signal);
    this.#checkAt = Math.min(this.spent + STEPS_BETWEEN_CHECKS, this.#limit);
    return performance.now() - this.#turnBegan > LONGEST_TURN_MS;
  }
}

export function overBudget(limit: number): LimitError {
  return new LimitError(
    `The search followed more than ${limit} relationships. Bound it, or raise limits.searchSteps.`,
  );
}
