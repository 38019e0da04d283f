import { AsyncLocalStorage } from 'node:async_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import type { QueryResult } from 'kysely';
import { throwIfCancelled } from '../core/arguments.js';
import { messageOf } from '../core/describe.js';
import { TransactionError } from '../core/errors.js';
import type { Row } from '../core/records.js';
import { callerSession, type CallerTransaction } from './caller-session.js';
import { Connections } from './connections.js';
import type { Engine } from './engine.js';
import { Mutex } from './mutex.js';
import type { Runner } from './runner.js';
import type { RunOptions, Session } from './session.js';
import type { Statement } from './statement.js';
import { eitherSignal, takeTurn, TransactionControl, type Turn } from './transaction-control.js';
import { liveLevel, type Transaction, type TransactionOptions } from './transaction.js';
import { failedEarlier, isConnectionLoss, sqlState } from './translate-error.js';

/** The transaction that an async context belongs to. */
export interface Scope {
  level: Transaction | undefined;
}

const LONGEST_BACKOFF_MS = 250;

/** Makes calls of `using()` on one client take turns, as sibling savepoints must. */
const joinTurns = new WeakMap<object, Mutex>();

/** Sends each statement to the transaction of its async context, or else to the pool. */
export class Database {
  readonly embedded: boolean;
  readonly runner: Runner;
  readonly connections: Connections;
  readonly control: TransactionControl;
  readonly #scopes = new AsyncLocalStorage<Scope>();
  readonly #joined = new WeakMap<Session, CallerTransaction>();
  readonly #prepare: boolean;
  #sandbox: Transaction | undefined;

  constructor(engine: Engine, runner: Runner, prepare: boolean) {
    this.embedded = engine.embedded;
    this.runner = runner;
    this.#prepare = prepare;
    this.connections = new Connections(engine, prepare);
    this.control = new TransactionControl(this.connections, runner);
  }

  /** The level that a call made now would run in. */
  get level(): Transaction | undefined {
    return liveLevel(this.#scopes.getStore()?.level) ?? this.#sandbox;
  }

  /** Whether the caller is inside a transaction. A test's sandbox does not count. */
  get inTransaction(): boolean {
    return this.level !== this.#sandbox;
  }

  async run(statement: Statement, options?: RunOptions): Promise<Row[]> {
    return this.runIn(this.level, statement, options);
  }

  runIn(
    level: Transaction | undefined,
    statement: Statement,
    options?: RunOptions,
  ): Promise<Row[]> {
    const signal = eitherSignal(level?.options.signal, options?.signal);
    const settings = signal === options?.signal ? options : { ...options, signal };
    return this.#use(level, signal, (session) => this.runner.run(session, statement, settings));
  }

  async runForCaller(
    level: Transaction | undefined,
    statement: Statement,
  ): Promise<QueryResult<unknown>> {
    // The caller's own savepoint is a way out of a failure, just as a nested transaction is.
    if (level !== undefined && /^\s*rollback\s+to\b/i.test(statement.sql))
      level.failure = undefined;
    return this.#use(level, undefined, (session) => this.runner.runForCaller(session, statement));
  }

  async transaction<T>(work: () => T | Promise<T>, options: TransactionOptions = {}): Promise<T> {
    for (let attempt = 0; ; attempt++) {
      const level = await this.control.begin(this.level, options);
      let result: T;
      try {
        result = await this.#finish(level, work);
      } catch (error) {
        const collided = [error, level.failure].some((it) =>
          /^40(001|P01)$/.test(`${sqlState(it)}`),
        );
        // Only the outermost level gets a new snapshot and drops its locks, so only it retries.
        if (!collided || level.nested || attempt >= (options.retries ?? 0)) throw error;
        await sleep(Math.random() * Math.min(LONGEST_BACKOFF_MS, 5 * 2 ** attempt));
        continue;
      }
      await this.runCallbacks(level);
      return result;
    }
  }

  /** Runs several statements as one: all or nothing, and a failure taints what holds them. */
  async atomically<T>(work: () => Promise<T>, signal?: AbortSignal): Promise<T> {
    const level = await this.control.begin(this.level, { signal });
    let result: T;
    try {
      result = await this.#finish(level, work);
    } catch (error) {
      if (level.heir !== undefined) level.heir.failure ??= level.failure;
      throw error;
    }
    await this.runCallbacks(level);
    return result;
  }

  /** Runs reads that all see one state of the graph. Inside a transaction, they see its state. */
  async snapshot<T>(work: () => Promise<T>, signal?: AbortSignal): Promise<T> {
    if (this.level !== undefined) return work();
    return this.transaction(work, { isolation: 'repeatable read', readOnly: true, signal });
  }

  async using<T>(transaction: CallerTransaction, work: () => T | Promise<T>): Promise<T> {
    const session = callerSession(transaction, this.#prepare);
    const current = this.level;
    if (current && this.#joined.get(current.session) === transaction) return this.transaction(work);
    this.#joined.set(session, transaction);
    const turns = joinTurns.get(transaction) ?? new Mutex();
    joinTurns.set(transaction, turns);
    return this.#finish(await this.control.join(session, await turns.acquire()), work);
  }

  /** Runs `work` with `scope` as its async context. */
  within<T>(scope: Scope, work: () => T): T {
    return this.#scopes.run(scope, work);
  }

  /** Sends every call into one transaction, until the returned function rolls it back. */
  async beginSandbox(): Promise<() => Promise<void>> {
    if (this.#sandbox !== undefined) {
      throw new TransactionError('INVALID_TRANSACTION', 'A test is already running on this graph.');
    }
    const level = (this.#sandbox = await this.control.begin(undefined, {}, 'sandbox'));
    return async () => {
      await this.control.rollBack(level);
      if (this.#sandbox === level) this.#sandbox = undefined;
    };
  }

  /** Keeps a way to undo a change in memory, in case the current transaction rolls back. */
  onRollback(undo: () => void): void {
    const level = this.#scopes.getStore()?.level;
    if (level?.state === 'rolled back') undo();
    else if (this.inTransaction) this.level?.undo.push(undo);
  }

  /** Runs the callback after the outermost commit, or now if there is no transaction. */
  afterCommit(callback: () => unknown): Promise<void> {
    const { level } = this;
    if (level?.kind === 'joined') {
      const message =
        'afterCommit() cannot be used inside using(), since the graph never sees that commit.';
      throw new TransactionError('INVALID_TRANSACTION', message);
    }
    if (level?.kind !== 'own') return (async () => void (await callback()))();
    level.afterCommit.push(callback);
    return Promise.resolve();
  }

  /** Runs every callback of a committed level, even if some fail. */
  async runCallbacks(level: Transaction): Promise<void> {
    const failures: unknown[] = [];
    for (const callback of level.afterCommit.splice(0)) {
      try {
        await callback();
      } catch (error) {
        failures.push(error);
      }
    }
    if (failures.length === 0) return;
    const message = `The transaction committed, but a callback then threw: ${messageOf(failures[0])}`;
    const cause = failures.length === 1 ? failures[0] : new AggregateError(failures);
    throw new TransactionError('AFTER_COMMIT_FAILED', message, { cause });
  }

  async close(): Promise<void> {
    const level = this.#scopes.getStore()?.level;
    if (level?.state === 'open' && level !== this.#sandbox) {
      const message = 'close() waits for transactions to end, so it cannot be called inside one.';
      throw new TransactionError('INVALID_TRANSACTION', message);
    }
    if (this.#sandbox !== undefined) await this.control.rollBack(this.#sandbox);
    this.#sandbox = undefined;
    await this.connections.close();
    // An enabled storage taxes every promise in the process.
    this.#scopes.disable();
  }

  async #finish<T>(level: Transaction, work: () => T | Promise<T>): Promise<T> {
    let result: T;
    try {
      result = await this.within({ level }, work);
    } catch (error) {
      await this.control.rollBack(level);
      throw error;
    }
    await this.control.commit(level);
    return result;
  }

  async #use<T>(
    level: Transaction | undefined,
    signal: AbortSignal | undefined,
    work: (session: Session) => Promise<T>,
  ): Promise<T> {
    if (level?.kind === 'sandbox') {
      // A savepoint of its own, so that a failure does not taint the rest of the test.
      const single = await this.control.begin(level, {});
      return this.#finish(single, () => this.#use(single, signal, work));
    }
    const turn = level && (await takeTurn(level));
    if (turn !== undefined) return useTurn(turn, signal, work);
    const lease = await this.connections.acquire(signal);
    try {
      const result = await work(lease.session);
      lease.release();
      return result;
    } catch (error) {
      lease.release(isConnectionLoss(error));
      throw error;
    }
  }
}

async function useTurn<T>(
  { level, release }: Turn,
  signal: AbortSignal | undefined,
  work: (session: Session) => Promise<T>,
): Promise<T> {
  try {
    if (level.failure !== undefined) throw failedEarlier(level.failure);
    throwIfCancelled(signal);
    return await work(level.session).catch((error: unknown) => {
      level.failure = error as Error;
      throw error;
    });
  } finally {
    release();
  }
}
