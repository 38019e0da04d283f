import { AsyncResource } from 'node:async_hooks';
import { TransactionError } from '../core/errors.js';
import { unlessAborted } from '../database/signals.js';
import type { UntypedGraph } from '../graph.js';

/** A `graph.transaction()` whose function waits for `commit` or `rollback`. */
interface Held {
  /** The async context of that function, in which a call joins the transaction. */
  readonly scope: AsyncResource;
  readonly end: (commit: boolean) => Promise<void>;
}

const ROLL_BACK = new Error('Thrown to roll a transaction back.');

/** Gives each command a transaction, or after `begin` a savepoint, so that it fails alone. */
export class Transactions {
  readonly readOnly: boolean;
  /** How many `begin`s wait for their `commit`. */
  depth = 0;
  readonly #graph: UntypedGraph;
  #held: Held | undefined;

  constructor(graph: UntypedGraph, readOnly: boolean) {
    this.#graph = graph;
    this.readOnly = readOnly;
  }

  async run(work: () => Promise<void>, signal: AbortSignal): Promise<void> {
    // A script may wait for something that ignores the signal.
    const stoppable = (): Promise<void> => unlessAborted(work(), signal);
    const run = (): Promise<void> => this.#transaction(stoppable, signal);
    return this.#held ? this.#held.scope.runInAsyncScope(run) : run();
  }

  async begin(): Promise<void> {
    this.#held ??= await new Promise<Held>((begun, failed) => {
      const ended: Promise<void> = this.#transaction(
        () =>
          new Promise((commit, rollBack) => {
            begun({
              scope: new AsyncResource('kithgraph.shell'),
              end: (keep) => (keep ? commit() : rollBack(ROLL_BACK), ended),
            });
          }),
      );
      ended.catch(failed);
    });
    this.depth++;
  }

  async commit(): Promise<void> {
    if (this.depth > 1) this.depth--;
    else await this.#end(true);
  }

  rollBack(): Promise<void> {
    return this.#end(false);
  }

  async #end(commit: boolean): Promise<void> {
    const held = this.#held;
    if (!held) {
      throw new TransactionError('TRANSACTION_REQUIRED', 'No transaction is open. See man begin.');
    }
    this.#held = undefined;
    this.depth = 0;
    await held.end(commit);
  }

  async #transaction(work: () => Promise<void>, signal?: AbortSignal): Promise<void> {
    const { readOnly } = this;
    const attempt = async (): Promise<void> => {
      await work();
      // A timer that outlived a commit could write. What outlives a rollback is refused.
      if (readOnly) throw ROLL_BACK;
    };
    try {
      await this.#graph.transaction(attempt, { readOnly, signal });
    } catch (error) {
      if (error !== ROLL_BACK) throw error;
    }
  }
}
