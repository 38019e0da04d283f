import {
  HasMany,
  HasOne,
  Node,
  NodeEntity,
  Property,
  Relationship,
  RelationshipEntity,
} from 'kithgraph';
import type { ConnectOptions, Default, Graph, Many, One } from 'kithgraph';
import { sql } from 'kysely';
import { afterAll, beforeAll, onTestFinished } from 'vitest';
import { connectBare, discard, onServer, type TestGraph } from './graphs.js';
import { watchedUrl } from './interleaving.js';

@Node({ uniqueKeys: [['city', 'number']] })
export class Branch extends NodeEntity {
  @Property('string') city!: string;
  @Property('integer') number!: number;
  @HasMany(() => Account, { origin: 'branch', onDelete: 'restrict' }) accounts!: Many<Account>;
}

@Node()
export class Account extends NodeEntity {
  @Property('string', { unique: true }) name!: string;
  @Property('string', { unique: true, nullable: true }) email!: string | null;
  @Property('integer', { default: 0 }) balance!: Default<number>;
  @Property('integer', { version: true }) version!: Default<number>;
  @HasOne(() => Branch, { type: 'HELD_AT' }) branch!: One<Branch>;
  @HasOne(() => Card, { type: 'HAS_CARD', onDelete: 'cascade' }) card!: One<Card>;
  @HasMany(() => Account, { type: 'PARTNER', direction: 'both', unique: true })
  partners!: Many<Account>;
}

@Node()
export class Card extends NodeEntity {
  @HasOne(() => Account, { origin: 'card' }) account!: One<Account>;
}

@Relationship({ type: 'PAYS', from: () => Account, to: () => Account, unique: true })
export class Mandate extends RelationshipEntity<Account, Account> {
  @Property('integer') amount!: number;
}

export const bankModels = [Branch, Account, Card, Mandate];

/**
 * Migrates one schema for a whole file. The function that it gives empties that schema, and opens
 * a watched graph on it for one test.
 */
export function sharedBank(): (options?: ConnectOptions) => Promise<TestGraph> {
  let keeper: TestGraph;
  beforeAll(
    async () => void (await (keeper = await connectBare({ models: bankModels })).migrate()),
  );
  afterAll(() => discard(keeper));
  return async (options) => {
    const { schema, kysely } = keeper;
    const empty = `delete from ${schema}.node; select setval('${schema}.node_id_seq', 1, false)`;
    await sql.raw(empty).execute(kysely);
    const url = onServer ? watchedUrl(schema) : undefined;
    const graph = await connectBare({ url, schema, models: bankModels, ...options });
    onTestFinished(() => graph.close());
    graph.log.length = 0;
    return graph;
  };
}

export function namesIn(graph: Graph): Promise<string[]> {
  return graph.repository(Account).orderBy('name').pluck('name');
}

export function accountRows(count: number): { name: string }[] {
  return Array.from({ length: count }, (_, at) => ({ name: `n${String(at).padStart(4, '0')}` }));
}
