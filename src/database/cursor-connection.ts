import type { Connections, Lender } from './connections.js';
import type { Cursor } from './cursor.js';
import type { Database } from './database.js';
import { closed } from './lost-connection.js';
import { Mutex } from './mutex.js';
import type { Job, Lease, Session } from './session.js';
import { isConnectionLoss } from './translate-error.js';

interface OpenCursor {
  readonly name: string;
  /** What ended the cursor while its reader was away. */
  failure?: Error;
  /** Whether the server has let go of it, with the transaction that declared it. */
  dropped?: boolean;
}

type Run = <T>(job: Job<T>, signal?: AbortSignal) => Promise<T>;

/** The cursor connection that a lease was borrowed from. */
const lenders = new WeakMap<Lease, CursorConnection>();

/**
 * The connection under streams that run outside a transaction. The newest cursor reads lazily, in
 * a transaction of its own. When the pool runs dry, that is committed, which makes the server keep
 * the remaining rows, and the connection is lent out between fetches. So a call made inside a
 * `for await` never waits for the loop that it is part of.
 */
export class CursorConnection implements Lender {
  readonly #database: Database;
  readonly #lease: Lease;
  readonly #turn = new Mutex();
  readonly #cursors = new Set<OpenCursor>();
  #lazy: OpenCursor | undefined;
  #users = 0;
  #broken = false;
  #withdraw: (() => void) | undefined;

  private constructor(database: Database, lease: Lease) {
    this.#database = database;
    this.#lease = lease;
  }

  static async open(
    database: Database,
    connections: Connections,
    name: string,
    declare: Job<unknown>,
    signal: AbortSignal | undefined,
  ): Promise<Cursor> {
    const lease = await connections.acquire(signal);
    const lender = lenders.get(lease);
    const connection = lender ?? new CursorConnection(database, lease);
    const turn = lender === undefined ? await connection.lend() : lease;
    const cursor: OpenCursor = { name };
    try {
      await connection.#declare(cursor, declare, signal);
    } finally {
      turn.release();
    }
    connection.#withdraw ??= connections.offer(connection);
    return {
      use: (job, signal) => connection.#use(cursor, job, signal),
      close: () => connection.#close(cursor),
    };
  }

  async lend(): Promise<Lease> {
    this.#users++;
    const endTurn = await this.#turn.acquire();
    await this.#endLazy('commit');
    const lease: Lease = {
      session: this.#session,
      release: (broken) => {
        this.#broken ||= broken === true;
        endTurn();
        this.#leave();
      },
    };
    lenders.set(lease, this);
    return lease;
  }

  async abandon(): Promise<void> {
    for (const cursor of [...this.#cursors]) {
      cursor.failure ??= closed();
      await this.#close(cursor);
    }
  }

  get #session(): Session {
    return this.#lease.session;
  }

  async #declare(cursor: OpenCursor, declare: Job<unknown>, signal?: AbortSignal): Promise<void> {
    this.#lazy = cursor;
    await this.#run(this.#command('begin'));
    await this.#run(declare, signal);
    this.#cursors.add(cursor);
    this.#users++;
  }

  #use<T>(cursor: OpenCursor, job: Job<T>, signal?: AbortSignal): Promise<T> {
    if (cursor.failure !== undefined) return Promise.reject(cursor.failure);
    return this.#inTurn(signal, async (run) => {
      if (cursor.failure !== undefined) throw cursor.failure;
      // Stopping the fetch of a kept cursor would abort another's transaction, for no gain.
      return run(job, cursor === this.#lazy ? signal : undefined);
    });
  }

  async #close(cursor: OpenCursor): Promise<void> {
    if (!this.#cursors.delete(cursor)) return;
    try {
      await this.#inTurn(undefined, async (run) => {
        if (cursor === this.#lazy) await this.#endLazy('rollback');
        else if (!cursor.dropped) await run(this.#command(`close ${cursor.name}`));
      });
    } catch {
      // The server would keep the cursor, and perhaps its transaction, for the next user.
      this.#broken = true;
    }
    this.#leave();
  }

  async #inTurn<T>(signal: AbortSignal | undefined, work: (run: Run) => Promise<T>): Promise<T> {
    const { level } = this.#database;
    // A reader inside a transaction that borrowed this connection already has its turn.
    if (level?.session === this.#session) {
      return work((job) => this.#database.use(level, undefined, job));
    }
    const endTurn = await this.#turn.acquire(signal);
    return work((job, signal) => this.#run(job, signal)).finally(endTurn);
  }

  #command(sql: string): Job<void> {
    return (session) => this.#database.runner.command(session, sql);
  }

  async #run<T>(job: Job<T>, signal?: AbortSignal): Promise<T> {
    try {
      return await job(this.#session, signal);
    } catch (error) {
      this.#broken ||= isConnectionLoss(error);
      if (this.#lazy !== undefined) this.#lazy.failure ??= error as Error;
      await this.#endLazy('rollback');
      throw error;
    }
  }

  async #endLazy(how: 'commit' | 'rollback'): Promise<void> {
    const cursor = this.#lazy;
    if (cursor === undefined) return;
    this.#lazy = undefined;
    cursor.dropped = how === 'rollback';
    await this.#run(this.#command(how)).catch((error: unknown) => {
      cursor.dropped = true;
      cursor.failure ??= error as Error;
    });
  }

  #leave(): void {
    if (--this.#users > 0) return;
    this.#withdraw?.();
    this.#lease.release(this.#broken);
  }
}
