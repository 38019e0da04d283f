import type { CompiledQuery, DatabaseConnection, QueryResult } from 'kysely';
import { checkCount } from '../core/arguments.js';
import { streamBatches } from './cursor.js';
import type { Database, Scope } from './database.js';
import type { Job, Lease, Session } from './session.js';
import type { Statement } from './statement.js';
import type { Transaction, TransactionOptions } from './transaction.js';
import { isConnectionLoss } from './translate-error.js';

/**
 * What Kysely takes for a connection. Its statements go to the transaction that Kysely began on it,
 * or else to the graph's current one. It is also the async scope of its user, so that the graph's
 * calls join what Kysely begins.
 */
export class ScopedConnection implements DatabaseConnection, Scope {
  level: Transaction | undefined;
  readonly #database: Database;
  readonly #asText: boolean;
  readonly #outer: Transaction | undefined;
  /** The last transaction that Kysely began here. */
  #own: Transaction | undefined;
  /** Kept between statements outside a transaction, since `connection()` promises one session. */
  #lease: Lease | undefined;
  #broken = false;

  constructor(database: Database, asText: boolean) {
    this.#database = database;
    this.#asText = asText;
    this.level = this.#outer = database.level;
  }

  async executeQuery<R>(query: Statement): Promise<QueryResult<R>> {
    const database = this.#database;
    const level = this.#target();
    const job: Job<QueryResult<R>> = (session, signal) => this.#send(session, query, signal);
    // The caller's own savepoint is a way out of a failure, just as a nested transaction is.
    if (level !== undefined && /^\s*rollback\s+(\w+\s+)?to\b/i.test(query.sql)) {
      level.failure = undefined;
    }
    if (level !== undefined || database.connections.single) {
      return database.use(level, undefined, job);
    }
    this.#lease ??= await database.connections.acquire();
    try {
      return await job(this.#lease.session, undefined);
    } catch (error) {
      this.#broken ||= isConnectionLoss(error);
      throw error;
    } finally {
      database.routes.wrote();
    }
  }

  async *streamQuery<R>(query: CompiledQuery, size = 100): AsyncIterableIterator<QueryResult<R>> {
    const batches = streamBatches<R>(this.#database, query, {
      level: this.#target(),
      onPrimary: true,
      firstSize: checkCount(size, 'The chunk size', 1),
      nextSize: () => size,
      send: async (session, statement, signal) =>
        (await this.#send<R>(session, statement, signal)).rows,
    });
    for await (const rows of batches) yield { rows };
  }

  async begin(options: TransactionOptions): Promise<void> {
    const { control } = this.#database;
    const [within, session] = [this.#target(), this.#lease?.session];
    const release = (broken = false): void => void (this.#broken ||= broken);
    this.level = this.#own = await (within === undefined && session !== undefined
      ? control.beginOn({ session, release }, options)
      : control.begin(within, options));
  }

  async commit(): Promise<void> {
    const own = this.#own;
    if (own === undefined) return;
    await this.#database.control.commit(own);
    await this.#database.runCallbacks(own);
  }

  async rollBack(): Promise<void> {
    if (this.#own !== undefined) await this.#database.control.rollBack(this.#own);
    // Inside `connection()`, the caller may go on.
    this.level = this.#outer;
  }

  /** Work that is left over now shares the fate of the transaction that it was started in. */
  release(): void {
    this.level = this.#own ?? this.#outer;
    this.#lease?.release(this.#broken);
    this.#lease = undefined;
  }

  #target(): Transaction | undefined {
    const own = this.#own;
    return own?.state === 'open' ? this.#database.innermost(own) : this.#database.level;
  }

  #send<R>(
    session: Session,
    { sql, parameters }: Statement,
    signal: AbortSignal | undefined,
  ): Promise<QueryResult<R>> {
    const options = { signal, asText: this.#asText };
    const result = this.#database.runner.runForCaller(session, { sql, parameters }, options);
    // The caller's query names its row type, as with any Kysely driver.
    return result as Promise<QueryResult<R>>;
  }
}
