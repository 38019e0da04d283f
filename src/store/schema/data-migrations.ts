import * as kyselyRoot from 'kysely';
import { checkFunction, checkName, invalidArgument } from '../../core/arguments.js';
import { describe, isPlainObject, messageOf, quote } from '../../core/describe.js';
import { QueryError } from '../../core/errors.js';
import { readText } from '../../core/records.js';
import { callerKysely } from '../../database/caller-kysely.js';
import type { Store } from '../store.js';
import type { Catalog, Run } from './catalog.js';
import { migrationTools, type MigrationTools } from './migration-tools.js';

/** A change to stored data. Repository calls made inside it join its transaction. */
export type Migration = (tools: MigrationTools) => Promise<unknown>;

/** Migrations by name. They run in the order of their names, each once. */
export type Migrations = Readonly<Record<string, Migration>>;

const TABLE = 'data_migration';

export function checkMigrations(migrations: Migrations): void {
  if (!isPlainObject(migrations)) {
    throw invalidArgument(`migrations must be functions by name, not ${describe(migrations)}.`);
  }
  for (const [name, migration] of Object.entries(migrations)) {
    checkFunction(migration, `The migration ${quote(checkName(name, "A migration's name"))}`);
  }
}

export async function pendingMigrations(
  run: Run,
  schema: string,
  catalog: Catalog,
  migrations: Migrations,
): Promise<string[]> {
  const names = Object.keys(migrations).sort();
  if (names.length === 0 || !catalog.relations.has(TABLE)) return names;
  const { sql } = kyselyRoot;
  const rows = await run(sql`select name::text from ${sql.id(schema, TABLE)}`);
  const done = new Set(rows.map((row) => readText(row)));
  return names.filter((name) => !done.has(name));
}

/** Runs what is pending through Kysely's migrator, in the current transaction. */
export async function runMigrations(store: Store, migrations: Migrations): Promise<void> {
  const db = callerKysely<unknown>(store.database);
  const steps = Object.entries(migrations).map(([name, migration]) => {
    const up = async (): Promise<void> =>
      void (await migration(migrationTools(store, callerKysely(store.database))));
    return [name, { up }] as const;
  });
  const { Migrator } = await migratorModule();
  const { error, results } = await new Migrator({
    db,
    provider: { getMigrations: () => Promise.resolve(Object.fromEntries(steps)) },
    migrationTableSchema: store.schema,
    migrationTableName: TABLE,
    migrationLockTableName: `${TABLE}_lock`,
  }).migrateToLatest();
  if (error === undefined) return;
  const failed = results?.find(({ status }) => status === 'Error')?.migrationName;
  const what = failed === undefined ? 'The migrations' : `The migration ${quote(failed)}`;
  throw new QueryError(
    'MIGRATION_FAILED',
    `${what} failed, and none was kept: ${messageOf(error)}`,
    {
      cause: error,
    },
  );
}

/** From 0.29, Kysely exports its migrator from a path of its own. */
async function migratorModule(): Promise<Pick<typeof kyselyRoot, 'Migrator'>> {
  const ownPath = 'kysely/migration';
  return (import(ownPath) as Promise<typeof kyselyRoot>).catch(() => kyselyRoot);
}
