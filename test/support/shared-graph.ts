import type { ConnectOptions } from 'kithgraph';
import { sql } from 'kysely';
import { afterAll } from 'vitest';
import { connectBare, discard, type TestGraph } from './graphs.js';

/** One graph for a file's tests, migrated once. Each call gives it empty, with ids from 1. */
export function sharedGraph(models: ConnectOptions['models'] = []): () => Promise<TestGraph> {
  let graph: TestGraph | undefined;
  afterAll(() => graph && discard(graph));
  return async () => {
    if (graph === undefined) await (graph = await connectBare({ models })).migrate();
    const { schema, kysely } = graph;
    await sql`delete from ${sql.id(schema, 'node')};
      select setval(${sql.lit(`${schema}.node_id_seq`)}, 1, false),
      setval(${sql.lit(`${schema}.relationship_id_seq`)}, 1, false)`.execute(kysely);
    graph.log.length = 0;
    return graph;
  };
}
