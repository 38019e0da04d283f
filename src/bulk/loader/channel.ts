import { throwIfCancelled } from '../../core/arguments.js';
import { TransactionError } from '../../core/errors.js';
import type { Row, Table } from '../../core/records.js';
import { compile, type Sql, type Statement } from '../../database/statement.js';
import type { Transaction } from '../../database/transaction.js';
import { failedEarlier } from '../../database/translate-error.js';
import type { Store } from '../../store/store.js';

/** A load's use of its transaction. Statements are sent only while it has the turn there. */
export class Channel {
  #failure: { readonly error: unknown } | undefined;

  constructor(
    readonly store: Store,
    readonly level: Transaction,
  ) {}

  get canCopy(): boolean {
    return this.level.session.copy !== undefined;
  }

  /** Ends the load. Rows of earlier calls are lost with it, so catching it does not help. */
  fail(error: unknown): void {
    this.#failure ??= { error };
    this.level.failure ??= error instanceof Error ? error : failedEarlier(error);
  }

  throwIfFailed(): void {
    if (this.#failure !== undefined) throw this.#failure.error;
  }

  throwIfEnded(): void {
    const { level } = this;
    this.throwIfFailed();
    if (level.state !== 'open') throw loadEnded();
    if (level.failure !== undefined) throw failedEarlier(level.failure);
    throwIfCancelled(level.options.signal);
  }

  inTurn<T>(job: () => Promise<T>): Promise<T> {
    return this.level.turn.run(() => this.guard(job));
  }

  /** Does a job in a turn that is held already. */
  async guard<T>(job: () => Promise<T>): Promise<T> {
    try {
      this.throwIfEnded();
      return await job();
    } catch (error) {
      this.fail(error);
      throw error;
    }
  }

  run(query: Sql): Promise<Row[]> {
    return this.#send(compile(query), false);
  }

  /** For a statement that is sent often. See {@link Store.runTemplate}. */
  runTemplate(key: string, values: readonly unknown[], build: () => Sql): Promise<Row[]> {
    return this.#send(this.store.plans.template(key, values, build), true);
  }

  async copy(table: Table, columns: string, data: Iterable<Buffer>): Promise<void> {
    const { runner, embedded } = this.store.database;
    const { session, options } = this.level;
    const sql = `copy ${compile(this.store.table(table)).sql} (${columns}) from stdin`;
    if (session.copy === undefined) throw new TypeError('This session cannot COPY.');
    await runner.copy(session.copy, { sql, data, eager: embedded }, options.signal);
  }

  #send(statement: Statement, prepare: boolean): Promise<Row[]> {
    const { session, options } = this.level;
    return this.store.database.runner.run(session, statement, { prepare, signal: options.signal });
  }
}

export function loadEnded(): TransactionError {
  const message = 'This load has ended. Make every call on it before its function returns.';
  return new TransactionError('TRANSACTION_ENDED', message);
}
