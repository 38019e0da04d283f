import { sql } from 'kysely';
import { checkOptions, type CallOptions } from '../../core/arguments.js';
import {
  LimitError,
  QueryError,
  TransactionError,
  UniqueViolationError,
} from '../../core/errors.js';
import { TABLES, type Table } from '../../core/records.js';
import { checkFlag } from '../../database/check-flag.js';
import { compile } from '../../database/statement.js';
import { describeDeclaration, nameOf, type Declaration } from '../../model/declaration.js';
import type { Store } from '../store.js';
import { readCatalog, runWith, type Catalog, type Run } from './catalog.js';
import {
  declarationChanges,
  removal,
  tableChanges,
  undeclared,
  type Change,
  type Wanted,
} from './changes.js';
import { makeSchemaOnCitus, refuseOnCitus } from './citus.js';
import {
  checkMigrations,
  pendingMigrations,
  runMigrations,
  type Migrations,
} from './data-migrations.js';
import { duplicatesError } from './duplicates.js';
import { inLockedSession, inLockedTransaction } from './migration-lock.js';
import { MigrationPlan } from './migration-plan.js';
import { logChanges, setLog } from './projection-log.js';

/** How `migrate()` goes about its work. */
export interface MigrateOptions<G = unknown> extends CallOptions {
  /** Changes nothing, and gives the plan. */
  readonly dryRun?: boolean | undefined;
  /** Builds indexes without blocking writers, one by one and outside a transaction. */
  readonly concurrently?: boolean | undefined;
  /** Drops the indexes and rules that kithgraph made and no model declares any more. */
  readonly drop?: boolean | undefined;
  /**
   * `true` adds the triggers that projections need, for a role that may not add them itself.
   * `false` drops them, which ends every projection. Left out, they stay as they are.
   */
  readonly projections?: boolean | undefined;
  /** Data migrations. They run before indexes are built, so they can clear the way for one. */
  readonly migrations?: Migrations<G> | undefined;
}

const FLAGS = ['dryRun', 'concurrently', 'drop', 'projections'] as const;

interface Pending {
  readonly catalog: Catalog;
  readonly tables: readonly Change[];
  readonly migrations: readonly string[];
  readonly declarations: readonly Change[];
  readonly kept: readonly string[];
}

/** Brings the schema up to the declarations. With nothing to do, it only reads, with no lock. */
export async function migrate<G>(
  store: Store,
  graph: G,
  options: MigrateOptions<G> = {},
): Promise<MigrationPlan> {
  checkOptions(options, [...FLAGS, 'migrations', 'signal'], 'migrate()');
  const { database, schema, rules } = store;
  const { migrations = {}, projections, signal } = options;
  checkMigrations(migrations);
  for (const flag of FLAGS) checkFlag(options[flag], flag);
  // The embedded engine has one connection, and so no writer to spare.
  const concurrently = options.concurrently === true && !database.embedded;
  if (concurrently && database.level !== undefined) {
    const message = 'migrate({ concurrently: true }) cannot run inside a transaction.';
    throw new TransactionError('INVALID_TRANSACTION', message);
  }
  if (concurrently && database.connections.pooled && database.connections.single) {
    const message =
      'Behind a pooler, migrate({ concurrently: true }) needs a poolSize of 2 or more.';
    throw new QueryError('UNSUPPORTED', message);
  }
  const wanted = { schema, declared: rules.declared, drop: options.drop === true, concurrently };
  const run = runWith((statement) => database.run(statement, { prepare: false, signal }));
  if (concurrently) {
    const reason = 'migrate({ concurrently: true }) would stop writers there, for a unique index.';
    await refuseOnCitus(run, schema, reason);
  }
  // In one snapshot, or an index that another process is dropping would look like a stranger's.
  let pending = await database.snapshot(
    () => inspect(run, wanted, Object.keys(migrations)),
    signal,
  );
  const work = pending.tables.length + pending.migrations.length + pending.declarations.length;
  if (options.dryRun) return planOf(pending, await logChanges(run, schema, projections));
  if (!pending.catalog.schemaExists) await makeSchemaOnCitus(store, run, signal);
  if (work > 0) pending = await applyAll(store, graph, wanted, migrations, signal);
  await loadCatalog(store);
  for (const table of TABLES) await store.hook?.catchUp(table, signal);
  // Apart and last, since it stops all writers until its transaction ends.
  return planOf(pending, await setLog(store, projections, signal));
}

/** Declarations to add to the catalog, and to take from it. */
export interface Alteration {
  readonly add: readonly Declaration[];
  readonly drop: readonly Declaration[];
}

/** Changes what no model declares. `choose` is given the catalog, under the migration lock. */
export async function alterCatalog(
  store: Store,
  choose: (recorded: readonly Declaration[]) => Alteration,
  signal: AbortSignal | undefined,
): Promise<Alteration> {
  const { schema } = store;
  const [done, { declarations, relations }] = await inLockedTransaction(
    store,
    signal,
    async (run) => {
      const catalog = await readCatalog(run, schema);
      const { add, drop } = choose([...catalog.declarations.values()]);
      const declared = new Map(add.map((it) => [nameOf(it), it]));
      const wanted = { schema, declared, drop: false, concurrently: false };
      await applyDeclarations(store, run, wanted, declarationChanges(catalog, wanted));
      for (const it of drop) await runAll(run, { statements: removal(nameOf(it), it, wanted) });
      // Before the commit, so that nothing can fail once the change is stored.
      return [{ add, drop }, await readCatalog(run, schema)] as const;
    },
  );
  store.rules.adopt(declarations, relations);
  return done;
}

/** Checks the storage format, and takes in the rules that the catalog records. */
export async function loadCatalog({ database, schema, rules }: Store): Promise<void> {
  const run = runWith((statement) => database.run(statement, { prepare: false }));
  const { declarations, relations } = await readCatalog(run, schema);
  rules.adopt(declarations, relations);
}

async function inspect(run: Run, wanted: Wanted, migrations: readonly string[]): Promise<Pending> {
  const catalog = await readCatalog(run, wanted.schema);
  return {
    catalog,
    tables: tableChanges(catalog, wanted.schema),
    migrations: await pendingMigrations(run, wanted.schema, catalog, migrations),
    declarations: declarationChanges(catalog, wanted),
    kept: wanted.drop ? [] : undeclared(catalog, wanted).map(([, it]) => describeDeclaration(it)),
  };
}

/** Whoever held the lock may have done the work, so it is looked for again under the lock. */
async function applyAll<G>(
  store: Store,
  graph: G,
  wanted: Wanted,
  migrations: Migrations<G>,
  signal: AbortSignal | undefined,
): Promise<Pending> {
  const first = await inLockedTransaction(store, signal, async (run) => {
    const pending = await inspect(run, wanted, Object.keys(migrations));
    for (const change of pending.tables) await runAll(run, change);
    if (pending.migrations.length > 0) {
      await runMigrations(store, graph, migrations, pending.catalog);
      await analyze(run, wanted, ['node', 'relationship']);
    }
    if (wanted.concurrently) return pending;
    await applyDeclarations(store, run, wanted, pending.declarations);
    return pending;
  });
  if (!wanted.concurrently) return first;
  return inLockedSession(store, signal, async (run) => {
    const { declarations } = await inspect(run, wanted, []);
    for (const change of declarations) {
      await runAll(run, change).catch(async (error: unknown) => {
        // What is left after a signal or a lost connection is rebuilt by the next migration.
        await runAll(run, { statements: change.adds?.undo ?? [] }).catch(() => undefined);
        await explain(run, wanted, change, error);
      });
    }
    await analyze(run, wanted, tablesIndexed(declarations));
    return { ...first, declarations };
  });
}

async function applyDeclarations(
  { database }: Store,
  run: Run,
  wanted: Wanted,
  changes: readonly Change[],
): Promise<void> {
  for (const change of changes) {
    await database
      .transaction(() => runAll(run, change))
      .catch((error: unknown) => explain(run, wanted, change, error));
  }
  await analyze(run, wanted, tablesIndexed(changes));
}

async function runAll(run: Run, { statements }: Pick<Change, 'statements'>): Promise<void> {
  for (const statement of statements) await run(statement);
}

async function explain(run: Run, wanted: Wanted, change: Change, error: unknown): Promise<never> {
  const declaration = change.adds?.declaration;
  if (declaration && error instanceof UniqueViolationError) {
    throw await duplicatesError(run, wanted.schema, declaration, error.cause);
  }
  if (declaration && error instanceof LimitError) {
    const rule = describeDeclaration(declaration);
    const message = `Cannot add the rule that ${rule}. ${error.message}`;
    throw new LimitError(message, { cause: error.cause });
  }
  throw error;
}

/** New statistics objects are empty until their table is analysed. */
function tablesIndexed(changes: readonly Change[]): Table[] {
  const added = changes.flatMap(({ adds }) => (adds ? [adds.declaration] : []));
  return [...new Set(added.flatMap((it) => ('keys' in it ? [it.table] : [])))];
}

/** An empty table is left alone: once the planner knows it as empty, it scans it while it fills. */
async function analyze(run: Run, { schema }: Wanted, tables: readonly Table[]): Promise<void> {
  for (const table of tables.map((name) => sql.id(schema, name))) {
    const rows = await run(sql`select id::text from ${table} limit 1`);
    if (rows.length > 0) await run(sql`analyze ${table}`);
  }
}

function planOf({ tables, migrations, declarations, kept }: Pending, log: Change[]): MigrationPlan {
  const changes = [...tables, ...declarations, ...log].map(({ description, statements }) => ({
    description,
    sql: statements.map((statement) => compile(statement).sql),
  }));
  return new MigrationPlan(changes, migrations, kept);
}
