import type { Row } from '../core/records.js';
import { closed, type Lender } from './connections.js';
import type { Cursor } from './cursor.js';
import type { Database } from './database.js';
import { Mutex } from './mutex.js';
import type { Lease, Session } from './session.js';
import { command, type Statement } from './statement.js';
import { isConnectionLoss } from './translate-error.js';

interface OpenCursor {
  readonly name: string;
  /** What ended the cursor while its reader was away. */
  failure?: Error;
}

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
    name: string,
    declare: Statement,
    signal: AbortSignal | undefined,
  ): Promise<Cursor> {
    const lease = await database.connections.acquire(signal);
    const lender = lenders.get(lease);
    const connection = lender ?? new CursorConnection(database, lease);
    const turn = lender === undefined ? await connection.lend() : lease;
    const cursor: OpenCursor = { name };
    try {
      await connection.#declare(cursor, declare, signal);
    } finally {
      turn.release();
    }
    connection.#withdraw ??= database.connections.offer(connection);
    return {
      fetch: (statement, signal) => connection.#fetch(cursor, statement, signal),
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

  async #declare(cursor: OpenCursor, declare: Statement, signal?: AbortSignal): Promise<void> {
    this.#lazy = cursor;
    await this.#run(command('begin'));
    await this.#run(declare, signal);
    this.#cursors.add(cursor);
    this.#users++;
  }

  async #fetch(cursor: OpenCursor, fetch: Statement, signal?: AbortSignal): Promise<Row[]> {
    return this.#inTurn(async (run) => {
      if (cursor.failure !== undefined) throw cursor.failure;
      // Stopping the fetch of a kept cursor would abort another's transaction, for no gain.
      return run(fetch, cursor === this.#lazy ? signal : undefined);
    });
  }

  async #close(cursor: OpenCursor): Promise<void> {
    if (!this.#cursors.delete(cursor)) return;
    await this.#inTurn(async (run) => {
      if (cursor === this.#lazy) await this.#endLazy('rollback');
      else await run(command(`close ${cursor.name}`));
    }).catch(() => undefined);
    this.#leave();
  }

  /** A reader inside a transaction that borrowed this connection already has its turn. */
  async #inTurn<T>(
    work: (run: (statement: Statement, signal?: AbortSignal) => Promise<Row[]>) => Promise<T>,
  ): Promise<T> {
    const { level } = this.#database;
    if (level?.session !== this.#session) {
      return this.#turn.run(() => work((statement, signal) => this.#run(statement, signal)));
    }
    return work((statement) => this.#database.runIn(level, statement, { prepare: false }));
  }

  async #run(statement: Statement, signal?: AbortSignal): Promise<Row[]> {
    try {
      return await this.#database.runner.run(this.#session, statement, { signal, prepare: false });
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
    await this.#run(command(how)).catch((error: unknown) => (cursor.failure ??= error as Error));
  }

  #leave(): void {
    if (--this.#users > 0) return;
    this.#withdraw?.();
    this.#lease.release(this.#broken);
  }
}
