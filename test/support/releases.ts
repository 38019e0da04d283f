import { HasMany, HasOne, Node, NodeEntity, Property } from 'kithgraph';
import type { ConnectOptions, Graph, Many, One } from 'kithgraph';
import { sql } from 'kysely';
import { onTestFinished } from 'vitest';
import { connectBare, type TestGraph } from './graphs.js';

/** A model as one release of an application has it. */
@Node({ label: 'User' })
export class Plain extends NodeEntity {
  @Property('string', { nullable: true }) email!: string | null;
  @HasMany(() => Plain, { type: 'REPORTS_TO' }) boss!: Many<Plain>;
}

/** The same model in a release that adds two rules. */
@Node({ label: 'User' })
export class Strict extends NodeEntity {
  @Property('string', { nullable: true, unique: true }) email!: string | null;
  @HasOne(() => Strict, { type: 'REPORTS_TO' }) boss!: One<Strict>;
}

/** Another graph on the same schema, with other models. It is not migrated. */
export async function reopen(
  { schema }: Graph,
  models: ConnectOptions['models'],
  options: ConnectOptions = {},
): Promise<TestGraph> {
  const graph = await connectBare({ schema, models, ...options });
  onTestFinished(() => graph.close());
  return graph;
}

/** The names of the indexes and statistics objects in a graph's schema. */
export async function indexesOf({ schema, kysely }: Graph): Promise<string[]> {
  const { rows } = await sql<{ name: string }>`
    select relname as name from pg_class
    where relkind = 'i' and relnamespace = to_regnamespace(${schema})
    union select stxname from pg_statistic_ext where stxnamespace = to_regnamespace(${schema})
    order by name`.execute(kysely);
  return rows.map(({ name }) => name);
}
