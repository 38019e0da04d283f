import * as kysely from 'kysely';
import { checkFunction, checkName, invalidArgument } from '../../core/arguments.js';
import { describe, isPlainObject, messageOf, quote } from '../../core/describe.js';
import { ConnectionError, QueryError } from '../../core/errors.js';
import { readText } from '../../core/records.js';
import { callerKysely } from '../../database/caller-kysely.js';
import { connectionLost } from '../../database/lost-connection.js';
import { isConnectionLoss } from '../../database/translate-error.js';
import type { Store } from '../store.js';
import type { Catalog, Run } from './catalog.js';
import { migrationTools, type MigrationTools } from './migration-tools.js';

/**
 * A change to stored data. Repository calls made inside it join its transaction.
 *
 * @typeParam G The type of the tool `graph`: `Graph`, for a migration that uses it.
 */
export type Migration<G = unknown> = (tools: MigrationTools<G>) => Promise<unknown>;

/** Migrations by name. They run in the order of their names, each once. */
export type Migrations<G = unknown> = Readonly<Record<string, Migration<G>>>;

/** Named so that it is no table of the application's, should the two share a schema. */
const TABLE = 'kithgraph_migration';

export function checkMigrations<G>(migrations: Migrations<G>): void {
  if (!isPlainObject(migrations)) {
    throw invalidArgument(`migrations must be functions by name, not ${describe(migrations)}.`);
  }
  for (const [name, migration] of Object.entries(migrations)) {
    checkFunction(migration, `The migration ${quote(checkName(name, "A migration's name"))}`);
  }
}

/** Those of the names that have not run, in order. */
export async function pendingMigrations(
  run: Run,
  schema: string,
  catalog: Catalog,
  given: readonly string[],
): Promise<string[]> {
  const names = given.toSorted();
  if (names.length === 0 || !catalog.relations.has(TABLE)) return names;
  const { sql } = kysely;
  const rows = await run(sql`select name::text from ${sql.id(schema, TABLE)}`);
  const done = new Set(rows.map((row) => readText(row)));
  const pending = names.filter((name) => !done.has(name));
  // With nothing to run, unknown names are fine: an older release starts beside a newer one.
  if (pending[0] !== undefined) checkPlace(pending[0], [...done].sort(), new Set(names));
  return pending;
}

/** A migration may rely on the state that all before it left, and on none after it having run. */
function checkPlace(next: string, done: readonly string[], given: ReadonlySet<string>): void {
  const refuse = (reason: string): never => {
    throw new QueryError('MIGRATION_FAILED', `The migration ${quote(next)} cannot run: ${reason}`);
  };
  const missing = done.find((name) => !given.has(name));
  if (missing !== undefined) {
    refuse(`${quote(missing)} has run, and is not among those given. Add it, even if empty.`);
  }
  const last = done.at(-1) ?? '';
  if (last > next) refuse(`${quote(last)} has run already. Give it a name that sorts after that.`);
}

/** Runs what is pending through Kysely's migrator. The caller holds a transaction and the lock. */
export async function runMigrations<G>(
  store: Store,
  graph: G,
  migrations: Migrations<G>,
  catalog: Catalog,
): Promise<void> {
  const tools = migrationTools(store, graph);
  const steps = Object.entries(migrations).map(([name, migration]) => {
    return [name, { up: async (): Promise<void> => void (await migration(tools)) }] as const;
  });
  const dialect = migratorDialect(store.schema, catalog);
  const { Migrator } = await migratorModule();
  const { error, results } = await new Migrator({
    db: callerKysely(store.database, { asText: true, dialect }),
    provider: { getMigrations: () => Promise.resolve(Object.fromEntries(steps)) },
    migrationTableSchema: store.schema,
    migrationTableName: TABLE,
    migrationLockTableName: `${TABLE}_lock`,
    disableTransactions: true,
    // The order was checked by name. Kysely's check goes by clocks, which differ between hosts.
    allowUnorderedMigrations: true,
  }).migrateToLatest();
  const failed = results?.find(({ status }) => status === 'Error')?.migrationName;
  if (error === undefined && failed === undefined) return;
  if (error instanceof QueryError && error.code === 'CANCELLED') throw error;
  // The migrator's own statements fail with the driver's errors, and are not to blame for this.
  const { failure } = store.database.level ?? {};
  if (failure !== undefined && isConnectionLoss(failure)) {
    throw failure instanceof ConnectionError ? failure : connectionLost(failure);
  }
  const what = failed === undefined ? 'The migrations' : `The migration ${quote(failed)}`;
  const message = `${what} failed, and none was kept: ${messageOf(error)}`;
  throw new QueryError('MIGRATION_FAILED', message, { cause: error });
}

/**
 * Kysely's own lock is one for the whole database, and outlives a failed transaction. Its own
 * introspector reads every column in the database, and fails if a table is dropped meanwhile.
 */
function migratorDialect(schema: string, { relations }: Catalog): Partial<kysely.Dialect> {
  const nothing = (): Promise<void> => Promise.resolve();
  const locks = { acquireMigrationLock: nothing, releaseMigrationLock: nothing };
  const tables = [...relations.keys()].map((name) => ({ schema, name }));
  const introspector = {
    getSchemas: async () => [{ name: schema }],
    getTables: async () => tables,
  };
  return {
    createAdapter: () => Object.assign(new kysely.PostgresAdapter(), locks),
    // The migrator asks only whether its schema and its tables exist.
    createIntrospector: () => introspector as unknown as kysely.DatabaseIntrospector,
  };
}

/** From 0.29, Kysely exports its migrator from a path of its own. */
async function migratorModule(): Promise<Pick<typeof kysely, 'Migrator'>> {
  const ownPath = 'kysely/migration';
  return (import(ownPath) as Promise<typeof kysely>).catch(() => kysely);
}
