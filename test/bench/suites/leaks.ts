import { deepStrictEqual } from 'node:assert';
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { connect, type Graph } from 'kithgraph';
import pg from 'pg';
import { heapInUse, leftovers, Member, mixedOperations } from '../../faults/mixed-operations.js';
import { format, target } from '../measure.js';

const thisFile = fileURLToPath(import.meta.url);
const OPERATIONS = Number(process.env.BENCH_OPERATIONS ?? 1_000_000);
const STAGES = 10;
const POOL_SIZE = 4;
const CLIENTS = 6;

/** What a long run leaves behind, in a process of its own, whose heap no other suite has grown. */
export async function leaks(url: string): Promise<void> {
  execFileSync(process.execPath, [...process.execArgv, thisFile, url], { stdio: 'inherit' });
}

/** Growth counts from the middle of the run, by when the bounded caches are full. */
async function operate(graph: Graph, title: string, count: number): Promise<void> {
  await graph.migrate();
  const more = await mixedOperations(graph, CLIENTS);
  console.log(`\n${count} mixed operations ${title}`);
  const heaps: number[] = [];
  for (let stage = 1; stage <= STAGES; stage++) {
    await more(count / STAGES);
    heaps.push(heapInUse() / 1e6);
    const sizes = `heap ${format(heaps.at(-1)!)} MB, resident ${format(process.memoryUsage.rss() / 1e6)} MB`;
    console.log(`  after ${(stage * count) / STAGES}: ${sizes}`);
  }
  const growth = heaps.at(-1)! - heaps[STAGES / 2 - 1]!;
  target('the growth of the heap over the second half in MB', growth, 'at most', 2);
  deepStrictEqual(await graph.check(), { ok: true, problems: [] });
}

async function onServer(url: string): Promise<void> {
  const pool = new pg.Pool({ connectionString: url, max: POOL_SIZE, idleTimeoutMillis: 0 });
  let opened = 0;
  pool.on('connect', () => opened++);
  await pool.query('drop schema if exists leaks cascade');
  const graph = await connect({ pool, schema: 'leaks', models: [Member] });
  await operate(graph, 'on a server', OPERATIONS);
  const { mostPrepared, out, waiting, cursors, transactions } = await leftovers(pool);
  target('the number of connections ever opened', opened, 'at most', POOL_SIZE);
  target('the most prepared statements on one', mostPrepared, 'at most', 200);
  const held = out + waiting + cursors + transactions;
  target('the number of leases, cursors and transactions left', held, 'at most', 0);
  await graph.close();
  await pool.query('drop schema leaks cascade');
  await pool.end();
}

if (process.argv[1] === thisFile) {
  await onServer(process.argv[2]!);
  const embedded = await connect({ url: 'memory:', models: [Member] });
  await operate(embedded, 'on the embedded engine', OPERATIONS / 5);
  await embedded.close();
}
