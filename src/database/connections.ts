import { setImmediate as nextTurn } from 'node:timers/promises';
import type pg from 'pg';
import { cancelled, throwIfCancelled } from '../core/arguments.js';
import { messageOf } from '../core/describe.js';
import { ConnectionError } from '../core/errors.js';
import type { Engine } from './engine.js';
import { greet } from './greet.js';
import { inDoubt, watchForDeath, closed } from './lost-connection.js';
import { PgSession } from './pg-session.js';
import { PoolQueue } from './pool-queue.js';
import type { Job, Lease, Session } from './session.js';
import { onAbort } from './signals.js';
import { isConnectionLoss } from './translate-error.js';

/** A connection that is held for long, and can serve others meanwhile. */
export interface Lender {
  /** @param isWaiting Whether the borrower still has no connection. */
  lend(isWaiting: () => boolean): Promise<Lease>;
  /** Gives the connection up for good, because the graph is closing. */
  abandon(): Promise<void>;
}

const ignore = (): void => undefined;

/** Hands out an engine's connections, and turns to open streams when the pool has none left. */
export class Connections {
  /** Whether a pooler lies between, so that nothing may outlast a transaction in a session. */
  pooled = false;
  readonly #engine: Engine;
  readonly #prepare: boolean | undefined;
  readonly #isUnderWay: () => boolean;
  readonly #sessions = new WeakMap<pg.PoolClient, Session>();
  readonly #lenders = new Set<Lender>();
  readonly #waiting = new Set<(lender: Lender) => void>();
  readonly #queue = new PoolQueue(() => this.#fromPool());
  /** Leases that are out or asked for, and work that may ask for more. */
  #busy = 0;
  #onIdle: (() => void) | undefined;
  #closing: Promise<void> | undefined;
  #refusing = false;

  /** @param isUnderWay Whether the caller is part of work that closing waits for. */
  constructor(engine: Engine, prepare: boolean | undefined, isUnderWay: () => boolean) {
    this.#engine = engine;
    this.#prepare = prepare;
    this.#isUnderWay = isUnderWay;
  }

  /** Whether all statements go to one connection. */
  get single(): boolean {
    return this.#engine.pool.options.max === 1;
  }

  /** Whether statements get names. Behind a pooler they do only if the caller asked for it. */
  get prepare(): boolean {
    return this.#prepare ?? !this.pooled;
  }

  acquire(signal?: AbortSignal): Promise<Lease> {
    if (this.#refusing && !this.#isUnderWay()) return Promise.reject(closed());
    const { idleCount, waitingCount, totalCount, options } = this.#engine.pool;
    const saturated = waitingCount >= idleCount + options.max - totalCount;
    return saturated || signal !== undefined ? this.#wait(saturated, signal) : this.#fromPool();
  }

  /** Does a job on any free connection. `sql` is what it sends, and so its own commit. */
  async use<T>(job: Job<T>, signal?: AbortSignal, sql = ''): Promise<T> {
    const lease = await this.acquire(signal);
    try {
      const result = await job(lease.session, signal);
      lease.release();
      return result;
    } catch (error) {
      lease.release(isConnectionLoss(error));
      throw inDoubt(error, sql);
    }
  }

  /** Offers a held connection to callers who would otherwise wait, until it is withdrawn. */
  offer(lender: Lender): () => void {
    this.#lenders.add(lender);
    for (const borrow of this.#waiting) borrow(lender);
    if (this.#refusing) void lender.abandon();
    return () => this.#lenders.delete(lender);
  }

  /** Runs work that takes connections more than once. Closing waits for all of it. */
  async keepOpenFor<T>(work: () => Promise<T>): Promise<T> {
    if (this.#refusing && !this.#isUnderWay()) throw closed();
    this.#busy++;
    try {
      return await work();
    } finally {
      this.#leaseEnded();
    }
  }

  /** Refuses new work, ends open streams, and lets running work finish. */
  close(): Promise<void> {
    return (this.#closing ??= (async () => {
      // A call made just before this one may not have asked for its connection yet.
      await nextTurn();
      this.#refusing = true;
      await Promise.all([...this.#lenders].map((lender) => lender.abandon()));
      if (this.#busy > 0) await new Promise<void>((resolve) => (this.#onIdle = resolve));
      await this.#engine.close();
    })());
  }

  /** Takes whichever comes first: the pool's next connection, a lent one, or the signal. */
  async #wait(saturated: boolean, signal: AbortSignal | undefined): Promise<Lease> {
    throwIfCancelled(signal);
    return new Promise((resolve, reject) => {
      let settled = false;
      const settle = (): boolean => {
        this.#waiting.delete(borrow);
        stopListening?.();
        leaveQueue();
        clearInterval(alive);
        return !settled && (settled = true);
      };
      const take = (lease: Lease): void => (settle() ? resolve(lease) : lease.release());
      const fail = (error: Error): void => void (settle() && reject(error));
      const borrow = (lender: Lender): void => void lender.lend(() => !settled).then(take, ignore);
      const stopListening = signal && onAbort(signal, () => fail(cancelled(signal)));
      const leaveQueue = this.#queue.join({ take, fail });
      // pg's timer does not keep the process alive, and the embedded engine has no socket to.
      const alive = this.#engine.embedded ? setInterval(ignore, 60_000) : undefined;
      if (!saturated) return;
      this.#waiting.add(borrow);
      const lender = [...this.#lenders].at(-1);
      if (lender !== undefined) borrow(lender);
    });
  }

  async #fromPool(): Promise<Lease> {
    this.#busy++;
    let client: pg.PoolClient;
    try {
      client = await this.#engine.pool.connect();
    } catch (error) {
      this.#leaseEnded();
      throw this.#unreachable(error);
    }
    const session = this.#sessions.get(client) ?? (await this.#startSession(client));
    const release = (broken?: boolean): void => {
      client.release(broken);
      this.#leaseEnded();
    };
    return { session, release };
  }

  async #startSession(client: pg.PoolClient): Promise<Session> {
    watchForDeath(client);
    const { embedded, owned, isReplica, place } = this.#engine;
    if (!embedded && (await greet(client, owned))) this.pooled = true;
    const replica = isReplica ? place : undefined;
    const session = new PgSession(client, {
      prepare: this.prepare,
      cancellable: !embedded,
      replica,
    });
    this.#sessions.set(client, session);
    return session;
  }

  #leaseEnded(): void {
    if (--this.#busy === 0) this.#onIdle?.();
  }

  #unreachable(cause: unknown): ConnectionError {
    const { place, pool, embedded } = this.#engine;
    if (messageOf(cause) === 'timeout exceeded when trying to connect') {
      const { max, connectionTimeoutMillis } = pool.options;
      const message =
        `No connection to ${place} came free in ${connectionTimeoutMillis} ms; the pool has ` +
        `${max}. Look for a transaction that never ends, or raise poolSize.`;
      return new ConnectionError('POOL_TIMEOUT', message, { cause });
    }
    const advice = embedded ? '' : ' Check the url, and that the server is running.';
    const message = `Cannot connect to ${place}: ${messageOf(cause)}.${advice}`;
    return new ConnectionError('CONNECTION_FAILED', message, { cause });
  }
}
