import {
  DefaultQueryExecutor,
  Kysely,
  sql,
  type CompiledQuery,
  type ConnectionProvider,
  type DatabaseConnection,
  type Driver,
  type QueryResult,
  type TransactionSettings,
} from 'kysely';
import { checkChoice, checkCount } from '../core/arguments.js';
import type { Database, Scope } from './database.js';
import { compile, postgresDialect } from './statement.js';
import { ISOLATION_LEVELS, type Transaction } from './transaction.js';

/** A Kysely for the caller's own SQL, which runs in the graph's current transaction. */
export function callerKysely<Tables>(database: Database): Kysely<Tables> {
  const driver = new ScopedDriver(database);
  const dialect = postgresDialect(driver);
  const compiler = dialect.createQueryCompiler();
  const executor = new DefaultQueryExecutor(compiler, dialect.createAdapter(), driver);
  return new Kysely<Tables>({ config: { dialect }, dialect, driver, executor });
}

/** No connection of its own, but the transaction that Kysely's statements go to, if any. */
class ScopedConnection implements DatabaseConnection, Scope {
  readonly #database: Database;
  level: Transaction | undefined;

  constructor(database: Database) {
    this.#database = database;
    this.level = database.level;
  }

  executeQuery<R>({ sql, parameters }: CompiledQuery): Promise<QueryResult<R>> {
    // The caller's query names its row type, as with any Kysely driver.
    return this.#database.runForCaller(this.level, { sql, parameters }) as Promise<QueryResult<R>>;
  }

  async *streamQuery<R>(query: CompiledQuery, size = 100): AsyncIterableIterator<QueryResult<R>> {
    const { control } = this.#database;
    const own = this.level === undefined ? await control.begin(undefined, {}) : undefined;
    const run = (text: string, parameters: readonly unknown[] = []): Promise<QueryResult<R>> =>
      this.#database.runForCaller(own ?? this.level, { sql: text, parameters }) as never;
    const name = `kithgraph_stream_${++streamsOpened}`;
    try {
      await run(`declare ${name} no scroll cursor for ${query.sql}`, query.parameters);
      const fetch = `fetch ${checkCount(size, 'The chunk size', 1)} from ${name}`;
      for (let batch = await run(fetch); batch.rows.length > 0; batch = await run(fetch)) {
        yield batch;
      }
    } finally {
      if (own !== undefined) await control.rollBack(own);
      else await run(`close ${name}`).catch(() => undefined);
    }
  }
}

let streamsOpened = 0;

/** Kysely hands back only the connections that this driver made. */
const scoped = (connection: DatabaseConnection): ScopedConnection => connection as ScopedConnection;

class ScopedDriver implements Driver, ConnectionProvider {
  readonly #database: Database;

  constructor(database: Database) {
    this.#database = database;
  }

  /** The connection is the consumer's scope, so the graph's calls join what Kysely begins. */
  async provideConnection<T>(consumer: (connection: DatabaseConnection) => Promise<T>): Promise<T> {
    const connection = await this.acquireConnection();
    return this.#database.within(connection, () => consumer(connection));
  }

  acquireConnection(): Promise<ScopedConnection> {
    return Promise.resolve(new ScopedConnection(this.#database));
  }

  async beginTransaction(to: DatabaseConnection, settings: TransactionSettings): Promise<void> {
    const { isolationLevel, accessMode } = settings;
    scoped(to).level = await this.#database.control.begin(scoped(to).level, {
      isolation: isolationLevel && checkChoice(isolationLevel, ISOLATION_LEVELS, 'The isolation'),
      readOnly: accessMode === 'read only',
    });
  }

  async commitTransaction(connection: DatabaseConnection): Promise<void> {
    const { level } = scoped(connection);
    if (level === undefined) return;
    await this.#database.control.commit(level);
    await this.#database.runCallbacks(level);
  }

  async rollbackTransaction(connection: DatabaseConnection): Promise<void> {
    const { level } = scoped(connection);
    if (level !== undefined) await this.#database.control.rollBack(level);
  }

  savepoint(connection: DatabaseConnection, name: string): Promise<void> {
    return this.#send(connection, 'savepoint', name);
  }

  rollbackToSavepoint(connection: DatabaseConnection, name: string): Promise<void> {
    return this.#send(connection, 'rollback to savepoint', name);
  }

  releaseSavepoint(connection: DatabaseConnection, name: string): Promise<void> {
    return this.#send(connection, 'release savepoint', name);
  }

  // The graph owns the connections, and closes them itself.
  init = nothing;
  releaseConnection = nothing;
  destroy = nothing;

  async #send(connection: DatabaseConnection, verb: string, name: string): Promise<void> {
    const statement = compile(sql`${sql.raw(verb)} ${sql.id(name)}`);
    await this.#database.runForCaller(scoped(connection).level, statement);
  }
}

function nothing(): Promise<void> {
  return Promise.resolve();
}
