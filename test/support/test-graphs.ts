import type { Graph } from 'kithgraph';
import { sql } from 'kysely';

export async function schemaExists(graph: Graph, schema: string): Promise<boolean> {
  const query = sql`select from pg_namespace where nspname = ${schema}`;
  return (await query.execute(graph.kysely)).rows.length > 0;
}
