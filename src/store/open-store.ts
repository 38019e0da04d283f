import { checkFunction, checkName, invalidArgument } from '../core/arguments.js';
import { resolveLimits } from '../core/limits.js';
import { checkFlag } from '../database/check-flag.js';
import { Database } from '../database/database.js';
import { DEFAULT_POOL_SIZE, openEngine, type Engine } from '../database/engine.js';
import { checkReplicas } from '../database/replicas/standbys.js';
import { Runner } from '../database/runner.js';
import { loadTracer } from '../database/tracing.js';
import type { Declaration } from '../model/declaration.js';
import { Rules } from './rules.js';
import { runWith } from './schema/catalog.js';
import { refuseOnCitus } from './schema/citus.js';
import { loadCatalog } from './schema/migrate.js';
import type { StoreOptions } from './store-options.js';
import { Store } from './store.js';

const LONGEST_IDENTIFIER = 63;
/** Node fires a longer timer at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** Connects, so that a wrong url or a newer storage format shows at once. */
export async function openStore(
  options: StoreOptions,
  declarations: readonly Declaration[],
  open: (options: StoreOptions, waitMs: number) => Promise<Engine> = openEngine,
): Promise<Store> {
  const { schema = 'kithgraph', onQuery } = options;
  const prepare = checkFlag(options.prepare, 'prepare');
  const urls = checkReplicas(options.replicas);
  checkSchema(schema);
  if (onQuery !== undefined) checkFunction(onQuery, 'onQuery');
  const limits = resolveLimits(options.limits);
  const rules = new Rules(declarations);
  const errors = { schema, ruleOf: (index: string) => rules.ruleOf(index) };
  const runner = new Runner(errors, onQuery, await loadTracer(schema));
  const waitMs = Math.min(limits.connectionWaitMs, LONGEST_TIMER_MS);
  const engine = await open(options, waitMs);
  const { poolSize = DEFAULT_POOL_SIZE } = options;
  const lagMs = limits.replicaLagMs;
  const replicas = urls.length > 0 ? { urls, poolSize, waitMs, prepare, lagMs } : undefined;
  const store = new Store(new Database(engine, runner, prepare, replicas), schema, limits, rules);
  try {
    if (replicas !== undefined) await checkPrimary(store);
    await loadCatalog(store);
    return store;
  } catch (error) {
    await store.database.close();
    throw error;
  }
}

async function checkPrimary({ database, schema }: Store): Promise<void> {
  if (database.embedded) {
    throw invalidArgument('The embedded database has no replicas. Give connect() a server url.');
  }
  const run = runWith((statement) => database.run(statement, { prepare: false }));
  const reason =
    "the coordinator's log does not tell how new a worker's standby is. Leave replicas out.";
  await refuseOnCitus(run, schema, reason);
}

function checkSchema(schema: string): void {
  if (Buffer.byteLength(checkName(schema, 'The schema')) > LONGEST_IDENTIFIER) {
    throw invalidArgument(`The schema's name must be at most ${LONGEST_IDENTIFIER} bytes long.`);
  }
  if (schema.startsWith('pg_')) {
    throw invalidArgument("The schema's name must not start with pg_, which Postgres reserves.");
  }
}
