import { setTimeout as sleep } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { connect, type Graph } from 'kithgraph';
import { sql } from 'kysely';
import pg from 'pg';
import { loadOnce } from '../load-once.js';
import { race, target } from '../measure.js';
import {
  insertPeople,
  loadSocialGraph,
  loadTenfold,
  PEOPLE,
  Person,
  randomPeople,
} from '../social-graph.js';

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc') as () => void;

const rounds = (count: number) => Array.from({ length: count }, (_, round) => round);

/** What a projection costs: its load, its memory, and its toll on writers. */
export async function projections(url: string): Promise<void> {
  await loadSocialGraph(url);
  const graph = await connect({ url });
  const pool = new pg.Pool({ connectionString: url });
  const bare = 'pg, reading their ids and ends';
  const text = `select id, start_id, end_id from kithgraph.relationship where type = 'KNOWS'`;
  const timing = await race({
    title: 'Projecting 1,000,000 relationships',
    inputs: rounds(8),
    warmUp: 1,
    contenders: [
      { name: 'kithgraph', run: async () => (await loadAndDrop(graph)).relationships },
      { name: bare, run: async () => (await pool.query({ text, rowMode: 'array' })).rowCount },
    ],
  });
  target('ours over a bare read', timing('kithgraph').median / timing(bare).median, 'at most', 2);
  for (const weights of [[], ['since']]) {
    const bytes = await heldBytes(graph, weights);
    const what = `memory for each relationship, with ${weights.length} weights, in bytes,`;
    target(what, bytes / (10 * PEOPLE), 'at most', 64);
  }
  await Promise.all([graph.close(), pool.end()]);
  await writes(url);
}

/** The same on ten times the social graph. */
export async function scale(url: string): Promise<void> {
  await loadSocialGraph(url);
  await loadTenfold(url);
  const [small, large] = [await connect({ url }), await connect({ url, schema: 'tenfold' })];
  const timing = await race({
    title: 'Projecting ten times the graph',
    inputs: rounds(6),
    warmUp: 1,
    contenders: [
      { name: '1,000,000', run: () => loadAndDrop(small), answer: () => null },
      { name: '10,000,000', run: () => loadAndDrop(large), answer: () => null },
    ],
  });
  const time = timing('10,000,000').median / timing('1,000,000').median;
  target('the ratio of load times', time, 'at most', 12);
  target('the ratio of memory', (await heldBytes(large)) / (await heldBytes(small)), 'at most', 12);
  await Promise.all([small.close(), large.close()]);
}

async function loadAndDrop(graph: Graph) {
  const projection = await graph.project({ types: ['KNOWS'] });
  const { stats } = projection;
  await projection.drop();
  return stats;
}

/** By the process's own account, and not the projection's. */
async function heldBytes(graph: Graph, weights: string[] = []): Promise<number> {
  const inUse = async () => {
    // Buffers are freed a moment after the collection that finds them dead.
    for (let pass = 0; pass < 3; pass++) await sleep(100, collectGarbage());
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    return heapUsed + arrayBuffers;
  };
  const before = await inUse();
  const projection = await graph.project({ types: ['KNOWS'], weights });
  const grown = (await inUse()) - before;
  await projection.drop();
  return grown;
}

/** Two equal graphs, of which one has a projection. Enough writes are made for it to prune. */
async function writes(url: string): Promise<void> {
  const people = PEOPLE / 10;
  const open = async (schema: string) => {
    await loadOnce(url, schema, [Person], (client) => insertPeople(client, schema, people));
    return connect({ url, schema });
  };
  const graphs = { 'with a projection': await open('followed'), without: await open('unfollowed') };
  const followed = graphs['with a projection'];
  await followed.project();
  const ends = randomPeople(8000, 10, people);
  const inputs = randomPeople(ends.length, 9, people).map((id, at) => [id, ends[at]!] as const);
  const kinds: Record<string, (graph: Graph, a: number, b: number) => Promise<unknown>> = {
    'Creating a node': (graph, age) => graph.nodes.create(['Guest'], { age }),
    'Updating a node': (graph, id, age) => graph.nodes.update(id, { age }),
    'Creating a relationship': (graph, a, b) => graph.relationships.create(a, 'KNOWS', b, {}),
  };
  for (const [title, write] of Object.entries(kinds)) {
    const contenders = Object.entries(graphs).map(([name, graph]) => ({
      name,
      run: ([a, b]: readonly [number, number]) => write(graph, a, b),
      answer: () => null,
    }));
    const timing = await race({ title, inputs, warmUp: 500, contenders });
    const ratio = timing('with a projection').median / timing('without').median;
    target('with over without', ratio, 'at most', 1.3);
  }
  await sql`drop schema followed, unfollowed cascade`.execute(followed.kysely);
  await Promise.all(Object.values(graphs).map((graph) => graph.close()));
}
