import { randomBytes } from 'node:crypto';
import type { ConnectOptions, Graph, QueryEvent } from 'kithgraph';
import { sql } from 'kysely';
import { inject, onTestFinished } from 'vitest';
import { connectOn } from '../../repositories/connect.js';
import { openEngine, type Engine } from '../../src/database/engine.js';

export const serverUrl = inject('serverUrl');
export const onServer = inject('engine') !== 'embedded';

/** PGlite takes seconds to start, so a worker's tests share one, each in a schema of its own. */
let embedded: Promise<Engine> | undefined;

export function newSchemaName(): string {
  return `test_${randomBytes(6).toString('hex')}`;
}

export type TestGraph = Graph & {
  readonly schema: string;
  /** Every statement since it was last emptied. */
  readonly log: QueryEvent[];
};

/** Connects to this project's engine and does not migrate. The caller closes the graph. */
export async function connectBare(options: ConnectOptions = {}): Promise<TestGraph> {
  const log: QueryEvent[] = [];
  const { schema = newSchemaName() } = options;
  const url = onServer && !options.pool ? serverUrl : undefined;
  const settings = { url, onQuery: (event: QueryEvent) => log.push(event), ...options, schema };
  const engine = onServer ? undefined : await (embedded ??= openEngine({ url: 'memory:' }, 30_000));
  const graph = await connectOn(engine && { ...engine, close: () => Promise.resolve() }, settings);
  return Object.assign(graph, { schema, log });
}

/** Drops a graph's schema, and closes it. */
export async function discard(graph: TestGraph): Promise<void> {
  await graph.close();
  const cleaner = await connectBare();
  await sql`drop schema if exists ${sql.id(graph.schema)} cascade`.execute(cleaner.kysely);
  await cleaner.close();
}

/** A migrated, empty graph for one test, which is discarded when the test ends. */
export async function openGraph(
  models: ConnectOptions['models'] = [],
  options: ConnectOptions = {},
): Promise<TestGraph> {
  const graph = await connectBare({ models, ...options });
  onTestFinished(() => discard(graph));
  await graph.migrate();
  graph.log.length = 0;
  return graph;
}

/** The statements that `work` sends. */
export async function statementsOf(
  graph: TestGraph,
  work: () => Promise<unknown>,
): Promise<string[]> {
  graph.log.length = 0;
  await work();
  return graph.log.map((event) => event.sql);
}
