import type { Graph } from 'kithgraph';
import { sql } from 'kysely';
import { inject } from 'vitest';

/** Whether the server of this run is a Citus coordinator that shards every new schema. */
export const onCitus = inject('engine') !== 'embedded' && inject('shardsSchemas') === true;

/** On Citus, brings a graph's tables to the coordinator, for a test that needs triggers or statistics. */
export async function keepOnCoordinator({ schema, kysely }: Graph): Promise<void> {
  if (!onCitus) return;
  await sql`select citus_schema_undistribute(schemaid::regnamespace) from pg_dist_schema
    where schemaid = to_regnamespace(quote_ident(${schema}))`.execute(kysely);
}
