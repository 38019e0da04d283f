import { cpus } from 'node:os';
import { startPostgres } from '../support/postgres-server.js';
import { analytics } from './suites/analytics.js';
import { batches } from './suites/batches.js';
import { crowd } from './suites/crowd.js';
import { cypher } from './suites/cypher.js';
import { growth } from './suites/growth.js';
import { hub } from './suites/hub.js';
import { labels } from './suites/labels.js';
import { leaks } from './suites/leaks.js';
import { loading } from './suites/loading.js';
import { projections, scale } from './suites/projections.js';
import { reads } from './suites/reads.js';
import { rest } from './suites/rest.js';
import { roads } from './suites/roads.js';
import { search } from './suites/search.js';
import { shortest } from './suites/shortest.js';
import { startup } from './suites/startup.js';
import { storage } from './suites/storage.js';
import { streaming } from './suites/streaming.js';
import { testing } from './suites/test-graphs.js';
import { typeCheck } from './suites/type-check.js';
import { writes } from './suites/writes.js';

const SUITES: Record<string, (url: string) => Promise<void>> = {
  reads,
  writes,
  batches,
  crowd,
  startup,
  growth,
  hub,
  labels,
  streaming,
  cypher,
  loading,
  shortest,
  roads,
  analytics,
  projections,
  scale,
  storage,
  search,
  rest,
  testing,
  leaks,
  types: typeCheck,
};

const asked = process.argv.slice(2);
const unknown = asked.find((name) => !Object.hasOwn(SUITES, name));
if (unknown !== undefined) {
  console.error(`There is no suite ${unknown}. The suites are ${Object.keys(SUITES).join(', ')}.`);
  process.exit(2);
}

// A database of its own, which keeps the loaded graphs from one run to the next.
const given = process.env.BENCH_DATABASE_URL;
const server = given
  ? undefined
  : await startPostgres({ shared_buffers: '1GB', max_wal_size: '8GB' });
console.log(`Node ${process.version}, ${cpus().length} x ${cpus()[0]?.model}`);
try {
  for (const name of asked.length > 0 ? asked : Object.keys(SUITES)) {
    await SUITES[name]!(server?.url ?? given!);
  }
} finally {
  await server?.stop();
}
