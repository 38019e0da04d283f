import { setTimeout as sleep } from 'node:timers/promises';
import { connect, ConnectionError, type Graph } from 'kithgraph';
import { sql } from 'kysely';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { newSchemaName } from '../support/graphs.js';
import { startPostgres, type PostgresServer } from '../support/postgres-server.js';
import { expectFresh, expectWhole } from './whole.js';

const WRITERS = 3;
const STEPS_EACH_SIDE = 20;

let server: PostgresServer;
beforeAll(async () => void (server = await startPostgres()));
afterAll(() => server.stop());

/** Processes of this file's own server, by their type. */
async function kill(graph: Graph, type: string): Promise<void> {
  const query = sql<{ pid: number }>`
    select pid from pg_stat_activity where backend_type like ${type} and pid <> pg_backend_pid()`;
  for (const { pid } of (await query.execute(graph.kysely)).rows) {
    try {
      process.kill(pid, 'SIGKILL');
    } catch {
      // The death of an earlier one has ended it.
    }
  }
}

const FAULTS: Record<string, (graph: Graph) => Promise<unknown>> = {
  'a restart': () => server.restart('SIGINT'),
  'kill -9 of the whole server': (graph) => kill(graph, '%').then(() => server.restart('SIGKILL')),
  // The server then recovers by itself, and keeps its start time.
  'kill -9 of its backends': (graph) => kill(graph, 'client backend'),
};

/** One writer's part of the graph: a road whose cost is the number of its latest step. */
class Lane {
  readonly outcomes = new Map<number, string>();
  acknowledged = 0;
  successes = 0;

  constructor(
    readonly graph: Graph,
    readonly road: { id: number; startId: number; endId: number },
  ) {}

  /** Even steps are transactions, and odd ones a single statement. */
  async step(): Promise<void> {
    const { graph, road } = this;
    const step = this.outcomes.size + 1;
    const mark = () => graph.relationships.create(road.endId, 'STEP', road.endId, { cost: step });
    const both = () => mark().then(() => graph.relationships.update(road.id, { cost: step }));
    const code = await codeOf(step % 2 === 0 ? graph.transaction(both) : mark());
    this.outcomes.set(step, code ?? 'stored');
    if (code !== undefined) return;
    this.successes++;
    if (step % 2 === 0) this.acknowledged = step;
  }

  async read(reader: Graph): Promise<void> {
    const { road, acknowledged } = this;
    const search = reader.paths.dijkstra(road.startId, road.endId, 'cost').outgoing().first();
    if (await codeOf(search)) return;
    expect((await search)?.weight).toBeGreaterThanOrEqual(acknowledged);
  }

  async verify(): Promise<void> {
    const { rows } = await this.graph.query<{ step: number }>(
      'MATCH (n)-[r:STEP]->() WHERE id(n) = $id RETURN r.cost AS step ORDER BY step',
      { id: this.road.endId },
    );
    const stored = rows.map(({ step }) => step);
    const expected = [...this.outcomes].filter(
      ([step, code]) => code === 'stored' || (code === 'COMMIT_UNKNOWN' && stored.includes(step)),
    );
    expect(stored).toEqual(expected.map(([step]) => step));
    const { properties } = await this.graph.relationships.get(this.road.id);
    expect(properties.cost).toBe(stored.findLast((step) => step % 2 === 0));
  }
}

/** The code of a call's error, which must be about the connection. */
async function codeOf(call: Promise<unknown>): Promise<string | undefined> {
  try {
    await call;
    return undefined;
  } catch (error) {
    if (!(error instanceof ConnectionError)) throw error;
    await sleep(20);
    return error.code;
  }
}

async function openLane(graph: Graph): Promise<Lane> {
  const [start, end] = [await graph.nodes.create([]), await graph.nodes.create([])];
  return new Lane(graph, await graph.relationships.create(start, 'ROAD', end, { cost: 0 }));
}

test.each(Object.entries(FAULTS))(
  'under load, %s loses no acknowledged write and leaves no projection stale',
  async (_, fault) => {
    const options = { url: server.url, schema: newSchemaName() };
    const graphs = await Promise.all([connect(options), connect(options), connect(options)]);
    onTestFinished(async () => void (await Promise.all(graphs.map((it) => it.close()))));
    const [writer, reader, sleeper] = graphs;
    await writer.migrate();
    const lanes = await Promise.all(Array.from({ length: WRITERS }, () => openLane(writer)));
    const busy = await reader.project({ weights: ['cost'] });
    // It asks nothing meanwhile, so a crash takes away entries of the log that it has not seen.
    const idle = await sleeper.project({ weights: ['cost'] });

    let running = true;
    const repeat = async (work: () => Promise<void>) => {
      while (running) await work();
    };
    const load = Promise.all(
      lanes.flatMap((lane) => [repeat(() => lane.step()), repeat(() => lane.read(reader))]),
    );
    const until = async (holds: () => boolean) => {
      while (!holds()) await Promise.race([load, sleep(10)]);
    };
    const progress = () => {
      const goals = lanes.map(({ successes }) => successes + STEPS_EACH_SIDE);
      return until(() => lanes.every(({ successes }, at) => successes >= goals[at]!));
    };
    try {
      await progress();
      await fault(writer);
      await until(() => lanes.some(({ outcomes, successes }) => outcomes.size > successes));
      await progress();
    } finally {
      running = false;
      await load;
    }

    for (const lane of lanes) await lane.verify();
    await expectFresh(reader, busy);
    await expectFresh(sleeper, idle);
    await expectWhole(writer);
  },
);
