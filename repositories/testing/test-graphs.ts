import { randomBytes } from 'node:crypto';
import { sql } from 'kysely';
import { checkOptions } from '../../src/core/arguments.js';
import { ConnectionError } from '../../src/core/errors.js';
import { resolveLimits } from '../../src/core/limits.js';
import type { Database } from '../../src/database/database.js';
import { openEngine, type Engine } from '../../src/database/engine.js';
import { compile } from '../../src/database/statement.js';
import type { AnyTables } from '../../src/graph.js';
import type { Migrations } from '../../src/store/schema/data-migrations.js';
import { STORE_OPTIONS } from '../../src/store/store-options.js';
import { connectOn, type ConnectOptions } from '../connect.js';
import type { Graph } from '../graph.js';
import { restoreImage, takeImage, type SchemaImage } from './schema-image.js';

/** The options of `connect()` without `replicas` and `schema`: each graph gets one of its own. */
export interface TestGraphsOptions<Tables = AnyTables> extends Omit<
  ConnectOptions,
  'schema' | 'replicas'
> {
  /** The server to test on. Left out, it is `memory:`, and never `DATABASE_URL`. */
  readonly url?: string | undefined;
  /** Data migrations. Every fresh graph starts with what they wrote. */
  readonly migrations?: Migrations<Graph<Tables>> | undefined;
}

/** A source of graphs for tests, all on one database. */
export interface TestGraphs<Tables = AnyTables> {
  /**
   * A graph that is as `migrate()` left it, in a schema that no open graph shares. Close it after
   * the test, and the next one takes only milliseconds.
   */
  fresh(): Promise<Graph<Tables>>;
  /** Closes the graphs that are still open, drops their schemas, and disconnects. */
  close(): Promise<void>;
}

const OPTIONS = ['models', 'migrations', ...STORE_OPTIONS].filter(
  (name) => name !== 'schema' && name !== 'replicas',
);

/** Starts or connects to a database, and migrates a first schema, so a fault shows here. */
export async function testGraphs<Tables = AnyTables>(
  options: TestGraphsOptions<Tables> = {},
): Promise<TestGraphs<Tables>> {
  checkOptions(options, OPTIONS, 'testGraphs()');
  const { pool, url = pool === undefined ? 'memory:' : undefined, prepare, limits } = options;
  const engine = await openEngine({ ...options, url }, resolveLimits(limits).connectionWaitMs);
  // Random, so that workers on one server need not know of each other.
  const prefix = `kithgraph_test_${randomBytes(8).toString('hex')}`;
  const keeper = await connectOn(engine, { schema: prefix, prepare, limits });
  const graphs = new SchemaPool(engine, keeper.store.database, prefix, options);
  try {
    await (await graphs.fresh()).close();
  } catch (error) {
    await graphs.close().catch(() => undefined);
    throw error;
  }
  return { fresh: () => graphs.fresh(), close: () => graphs.close() };
}

/** Lends out migrated schemas, and puts each back as it was before it is lent again. */
class SchemaPool<Tables> implements TestGraphs<Tables> {
  readonly #made = new Set<string>();
  readonly #idle: SchemaImage[] = [];
  readonly #open = new Map<SchemaImage, Graph<Tables>>();
  readonly #opening = new Set<Promise<unknown>>();
  #named = 0;
  #closing: Promise<void> | undefined;

  /** @param keeper Runs the upkeep, unseen by `onQuery`. Closing it closes the engine. */
  constructor(
    private readonly engine: Engine,
    private readonly keeper: Database,
    private readonly prefix: string,
    private readonly options: TestGraphsOptions<Tables>,
  ) {}

  async fresh(): Promise<Graph<Tables>> {
    if (this.#closing !== undefined) {
      const message = 'These test graphs are closed. Call testGraphs() for new ones.';
      throw new ConnectionError('CLOSED', message);
    }
    const opening = this.#lend();
    this.#opening.add(opening);
    return opening.finally(() => this.#opening.delete(opening));
  }

  close(): Promise<void> {
    return (this.#closing ??= (async () => {
      try {
        await Promise.allSettled(this.#opening);
        await Promise.all([...this.#open.values()].map((graph) => graph.close()));
        for (const schema of this.#made) await this.#drop(schema);
      } finally {
        await this.keeper.close();
      }
    })());
  }

  async #lend(): Promise<Graph<Tables>> {
    const image = (await this.#reuse()) ?? (await this.#make());
    const graph = await this.#connect(image.schema, this.options.onQuery, () => {
      this.#open.delete(image);
      this.#idle.push(image);
    });
    this.#open.set(image, graph);
    return graph;
  }

  async #reuse(): Promise<SchemaImage | undefined> {
    const image = this.#idle.pop();
    if (image === undefined || (await restoreImage(this.keeper, image))) return image;
    await this.#drop(image.schema);
    return undefined;
  }

  async #make(): Promise<SchemaImage> {
    const schema = `${this.prefix}_${++this.#named}`;
    this.#made.add(schema);
    const graph = await this.#connect(schema);
    try {
      await graph.migrate({ migrations: this.options.migrations });
    } finally {
      await graph.close();
    }
    return takeImage(this.keeper, schema);
  }

  async #drop(schema: string): Promise<void> {
    const drop = compile(sql`drop schema if exists ${sql.id(schema)} cascade`);
    await this.keeper.run(drop, { prepare: false });
    this.#made.delete(schema);
  }

  /** A graph closes its engine last of all, when its running work has ended. */
  #connect(
    schema: string,
    onQuery?: ConnectOptions['onQuery'],
    onClosed?: () => void,
  ): Promise<Graph<Tables>> {
    const { models, prepare, limits } = this.options;
    const shared = { ...this.engine, close: async () => onClosed?.() };
    return connectOn<Tables>(shared, { models, prepare, limits, schema, onQuery });
  }
}
