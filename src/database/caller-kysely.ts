import {
  DefaultQueryExecutor,
  Kysely,
  sql,
  type ConnectionProvider,
  type DatabaseConnection,
  type Dialect,
  type Driver,
  type TransactionSettings,
} from 'kysely';
import { checkChoice } from '../core/arguments.js';
import type { Database } from './database.js';
import { ScopedConnection } from './scoped-connection.js';
import { compile, postgresDialect } from './statement.js';
import { ISOLATION_LEVELS } from './transaction.js';

/** How kithgraph's own use of Kysely differs from the caller's. */
export interface KyselySettings {
  /** Leaves every value as text, whatever type parsers are set. */
  readonly asText?: boolean;
  readonly dialect?: Partial<Dialect>;
}

/** A Kysely for the caller's own SQL, which runs in the graph's current transaction. */
export function callerKysely<Tables>(
  database: Database,
  settings: KyselySettings = {},
): Kysely<Tables> {
  const driver = new ScopedDriver(database, settings.asText ?? false);
  const dialect = { ...postgresDialect(driver), ...settings.dialect };
  const compiler = dialect.createQueryCompiler();
  const executor = new DefaultQueryExecutor(compiler, dialect.createAdapter(), driver);
  return new Kysely<Tables>({ config: { dialect }, dialect, driver, executor });
}

/** Kysely hands back only the connections that this driver made. */
const scoped = (connection: DatabaseConnection): ScopedConnection => connection as ScopedConnection;

class ScopedDriver implements Driver, ConnectionProvider {
  readonly #database: Database;
  readonly #asText: boolean;

  constructor(database: Database, asText: boolean) {
    this.#database = database;
    this.#asText = asText;
  }

  async provideConnection<T>(consumer: (connection: DatabaseConnection) => Promise<T>): Promise<T> {
    const connection = await this.acquireConnection();
    try {
      return await this.#database.within(connection, () => consumer(connection));
    } finally {
      connection.release();
    }
  }

  async acquireConnection(): Promise<ScopedConnection> {
    return new ScopedConnection(this.#database, this.#asText);
  }

  async releaseConnection(connection: DatabaseConnection): Promise<void> {
    scoped(connection).release();
  }

  async beginTransaction(to: DatabaseConnection, settings: TransactionSettings): Promise<void> {
    const { isolationLevel, accessMode } = settings;
    await scoped(to).begin({
      isolation: isolationLevel && checkChoice(isolationLevel, ISOLATION_LEVELS, 'The isolation'),
      readOnly: accessMode === 'read only',
    });
  }

  commitTransaction(connection: DatabaseConnection): Promise<void> {
    return scoped(connection).commit();
  }

  rollbackTransaction(connection: DatabaseConnection): Promise<void> {
    return scoped(connection).rollBack();
  }

  savepoint(connection: DatabaseConnection, name: string): Promise<void> {
    return send(connection, 'savepoint', name);
  }

  rollbackToSavepoint(connection: DatabaseConnection, name: string): Promise<void> {
    return send(connection, 'rollback to savepoint', name);
  }

  releaseSavepoint(connection: DatabaseConnection, name: string): Promise<void> {
    return send(connection, 'release savepoint', name);
  }

  // The graph owns the connections, and closes them itself.
  init = nothing;
  destroy = nothing;
}

async function send(connection: DatabaseConnection, verb: string, name: string): Promise<void> {
  await scoped(connection).executeQuery(compile(sql`${sql.raw(verb)} ${sql.id(name)}`));
}

function nothing(): Promise<void> {
  return Promise.resolve();
}
