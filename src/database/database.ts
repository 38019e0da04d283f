import { AsyncLocalStorage } from 'node:async_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import { throwIfCancelled } from '../core/arguments.js';
import { messageOf } from '../core/describe.js';
import { TransactionError } from '../core/errors.js';
import type { Row } from '../core/records.js';
import { callerSession, type CallerTransaction } from './caller-session.js';
import { inCallerTurn } from './caller-turns.js';
import { Connections } from './connections.js';
import type { Engine } from './engine.js';
import { Routes } from './replicas/routes.js';
import { Standbys, type ReplicaSettings } from './replicas/standbys.js';
import type { Runner } from './runner.js';
import type { Job, RunOptions, Session } from './session.js';
import { eitherSignal } from './signals.js';
import type { Statement } from './statement.js';
import { takeTurn, TransactionControl, type Turn } from './transaction-control.js';
import { liveLevel, type Transaction, type TransactionOptions } from './transaction.js';
import { failedEarlier, sqlState } from './translate-error.js';

/** The transaction that an async context belongs to. */
export interface Scope {
  level: Transaction | undefined;
  /** Whether the callbacks of a committed transaction are running in it. */
  callingBack?: boolean;
}

const LONGEST_BACKOFF_MS = 250;

/** Sends each statement to the transaction of its async context, or else to the pool. */
export class Database {
  readonly embedded: boolean;
  readonly runner: Runner;
  readonly connections: Connections;
  readonly routes: Routes;
  readonly control: TransactionControl;
  readonly #scopes = new AsyncLocalStorage<Scope>();
  readonly #joined = new WeakMap<Session, CallerTransaction>();
  #sandbox: Transaction | undefined;
  #sandboxOpening: Promise<Transaction> | undefined;

  constructor(engine: Engine, runner: Runner, prepare?: boolean, replicas?: ReplicaSettings) {
    this.embedded = engine.embedded;
    this.runner = runner;
    this.connections = new Connections(engine, prepare, () => this.#isUnderWay());
    const standbys = replicas && new Standbys(this.connections, replicas);
    this.routes = new Routes(this.connections, standbys, runner.schema);
    this.control = new TransactionControl(this.routes, runner);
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
    const job: Job<Row[]> = (session, signal) =>
      this.runner.run(
        session,
        statement,
        signal === options?.signal ? options : { ...options, signal },
      );
    return this.use(level, options?.signal, job, statement.sql);
  }

  /**
   * Does a job in its turn in the level, or with no level on any free connection.
   *
   * @param sql What the job sends, which outside a transaction is its own commit.
   */
  async use<T>(
    level: Transaction | undefined,
    given: AbortSignal | undefined,
    job: Job<T>,
    sql = '',
  ): Promise<T> {
    const signal = eitherSignal(level?.options.signal, given);
    if (level?.kind === 'sandbox') {
      // A savepoint of its own, so that a failure does not taint the rest of the test.
      const single = await this.control.begin(level, { signal });
      return this.#finish(single, () => this.use(single, signal, job));
    }
    const turn = level && (await takeTurn(level, signal));
    if (turn !== undefined) return useTurn(turn, signal, job);
    return this.routes.send(sql, signal, (connections) => connections.use(job, signal, sql));
  }

  /** The level itself, or the one that the caller has nested in it, which then holds its turn. */
  innermost(level: Transaction): Transaction {
    const current = this.#openLevel();
    return current?.session === level.session && current.depth > level.depth ? current : level;
  }

  async transaction<T>(work: () => T | Promise<T>, options: TransactionOptions = {}): Promise<T> {
    return this.connections.keepOpenFor(async () => {
      for (let attempt = 0; ; attempt++) {
        const level = await this.control.begin(this.level, options);
        let result: T;
        try {
          result = await this.#finish(level, work);
        } catch (error) {
          // Only the outermost level gets a new snapshot and drops its locks, so only it retries.
          const outermost = level.kind === 'own' && level.heir === undefined;
          const mayRetry = outermost && attempt < (options.retries ?? 0);
          if (!mayRetry || ![error, level.failure].some(isCollision)) throw error;
          await sleep(Math.random() * Math.min(LONGEST_BACKOFF_MS, 5 * 2 ** attempt));
          continue;
        }
        await this.runCallbacks(level);
        return result;
      }
    });
  }

  /** Runs several statements as one: all or nothing, and a failure taints what holds them. */
  async atomically<T>(work: () => Promise<T>, signal?: AbortSignal): Promise<T> {
    let level: Transaction | undefined;
    const noting = (): Promise<T> => ((level = this.level), work());
    try {
      return await this.transaction(noting, { signal });
    } catch (error) {
      if (level?.heir !== undefined) level.heir.failure ??= level.failure;
      throw error;
    }
  }

  /** Runs reads that all see one state of the graph. Inside a transaction, they see its state. */
  async snapshot<T>(work: () => Promise<T>, signal?: AbortSignal): Promise<T> {
    if (this.level !== undefined) return work();
    return this.transaction(work, { isolation: 'repeatable read', readOnly: true, signal });
  }

  async using<T>(transaction: CallerTransaction, work: () => T | Promise<T>): Promise<T> {
    const session = callerSession(transaction, this.connections.prepare);
    const current = this.level;
    if (current && this.#joined.get(current.session) === transaction) return this.transaction(work);
    this.#joined.set(session, transaction);
    const join = async (): Promise<T> => this.#finish(await this.control.join(session), work);
    return this.connections
      .keepOpenFor(() => inCallerTurn(transaction, join))
      .finally(() => this.routes.joined());
  }

  /** Runs `work` with `scope` as its async context. */
  within<T>(scope: Scope, work: () => T): T {
    return this.#scopes.run(scope, work);
  }

  /** Sends every call into one transaction, until the returned function rolls it back. */
  async beginSandbox(): Promise<() => Promise<void>> {
    if (this.#sandbox !== undefined || this.#sandboxOpening !== undefined) {
      const message = 'A test is already running on this graph. Roll it back first.';
      throw new TransactionError('INVALID_TRANSACTION', message);
    }
    this.#sandboxOpening = this.control.begin(undefined, {}, 'sandbox');
    let level: Transaction;
    try {
      level = this.#sandbox = await this.#sandboxOpening;
    } finally {
      this.#sandboxOpening = undefined;
    }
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
    if (level.afterCommit.length === 0) return;
    const failures: unknown[] = [];
    const scope: Scope = { level, callingBack: true };
    for (const callback of level.afterCommit.splice(0)) {
      try {
        await this.within(scope, callback);
      } catch (error) {
        failures.push(error);
      }
    }
    scope.callingBack = false;
    if (failures.length === 0) return;
    const said = messageOf(failures[0]);
    const message = `The transaction committed, but a callback then threw: ${said}`;
    const cause = failures.length === 1 ? failures[0] : new AggregateError(failures);
    throw new TransactionError('AFTER_COMMIT_FAILED', message, { cause });
  }

  async close(): Promise<void> {
    if (this.#isUnderWay()) {
      const message = 'close() waits for transactions to end, so it cannot be called inside one.';
      throw new TransactionError('INVALID_TRANSACTION', message);
    }
    if (this.#sandboxOpening !== undefined) await Promise.allSettled([this.#sandboxOpening]);
    if (this.#sandbox !== undefined) await this.control.rollBack(this.#sandbox);
    this.#sandbox = undefined;
    await this.routes.close();
    // An enabled storage taxes every promise in the process.
    this.#scopes.disable();
  }

  /** The innermost level around the caller that is still open. */
  #openLevel(): Transaction | undefined {
    let level = this.#scopes.getStore()?.level;
    while (level !== undefined && level.state !== 'open') level = level.parent;
    return level;
  }

  #isUnderWay(): boolean {
    const level = this.#openLevel();
    const inside = level !== undefined && level !== this.#sandbox;
    return inside || this.#scopes.getStore()?.callingBack === true;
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
}

function isCollision(error: unknown): boolean {
  const state = sqlState(error);
  return state === '40001' || state === '40P01';
}

async function useTurn<T>(
  { level, release }: Turn,
  signal: AbortSignal | undefined,
  job: Job<T>,
): Promise<T> {
  try {
    if (level.failure !== undefined) throw failedEarlier(level.failure);
    throwIfCancelled(signal);
    return await job(level.session, signal).catch((error: unknown) => {
      level.failure = error as Error;
      throw error;
    });
  } finally {
    release();
  }
}
