import type { Kysely } from 'kysely';
import { Analytics } from './algorithms/analytics/analytics.js';
import { Paths } from './algorithms/paths/paths.js';
import { BidirectionalTraversal } from './algorithms/traversal/bidirectional-traversal.js';
import { Traversal } from './algorithms/traversal/traversal.js';
import type { ExportOptions, ExportResult, ExportTarget } from './bulk/export/options.js';
import type { ImportInput, ImportOptions, ImportResult } from './bulk/import/options.js';
import type { CheckReport } from './check/report.js';
import { checkFunction, type CallOptions } from './core/arguments.js';
import { ModelError } from './core/errors.js';
import type { CypherBuilder } from './cypher/builder/cypher-builder.js';
import { requestOf, type BuiltOptions, type QueryRequest } from './cypher/builder/request.js';
import type { CypherEngine } from './cypher/engine.js';
import { Procedures } from './cypher/procedures/procedures.js';
import type {
  QueryOptions,
  QueryParameters,
  QueryResult,
  StreamOptions,
} from './cypher/run/result.js';
import { callerKysely } from './database/caller-kysely.js';
import type { CallerTransaction } from './database/caller-session.js';
import { checkTransactionOptions, type TransactionOptions } from './database/transaction.js';
import type { Model } from './model/model.js';
import type { ProjectionOptions } from './projection/content.js';
import type { Projection } from './projection/projection.js';
import { Sources } from './projection/sources.js';
import { Indexes } from './search/indexes.js';
import { searchUpkeep } from './search/upkeep.js';
import { analyticsStorage } from './store/analytics/analytics-storage.js';
import { migrate, type MigrateOptions } from './store/schema/migrate.js';
import type { MigrationPlan } from './store/schema/migration-plan.js';
import type { Store } from './store/store.js';
import { GraphNodes } from './store/untyped/graph-nodes.js';
import { GraphRelationships } from './store/untyped/graph-relationships.js';

/** The tables that `graph.kysely` knows when none are named: any, with columns of any type. */
export type AnyTables = Record<string, Record<string, unknown>>;

/** All of a graph that needs no models. */
export class UntypedGraph<Tables = AnyTables> {
  /** Nodes with any labels and properties. */
  readonly nodes: GraphNodes;
  /** Relationships of any type. */
  readonly relationships: GraphRelationships;
  /** The path finders: shortest, cheapest and all paths between nodes. */
  readonly paths: Paths;
  /** PageRank, centrality, components and other algorithms on the whole graph. */
  readonly analytics: Analytics;
  /** Your own procedures, for Cypher's CALL. */
  readonly procedures = new Procedures();
  /** Named indexes, exact or full-text, with Lucene's query syntax. */
  readonly indexes: Indexes;
  /** Runs your own SQL on the graph's connections, in the current transaction. */
  readonly kysely: Kysely<Tables>;
  /** The Postgres schema that holds the graph's tables. */
  readonly schema: string;
  /** @internal */
  readonly store: Store;
  /** @internal */
  readonly sources: Sources;
  #cypher: CypherEngine | undefined;

  /** @internal */
  constructor(store: Store) {
    this.store = store;
    this.sources = new Sources(store);
    this.schema = store.schema;
    this.nodes = new GraphNodes(store);
    this.relationships = new GraphRelationships(store);
    this.paths = new Paths(this.sources);
    this.analytics = new Analytics(this.sources, analyticsStorage(store));
    this.indexes = new Indexes(store);
    store.hook = searchUpkeep(store);
    this.kysely = callerKysely(store.database);
  }

  /**
   * Creates the tables, and the indexes and rules that the models declare. It does only what is
   * missing, and several processes may call it at once.
   */
  migrate(options?: MigrateOptions<this>): Promise<MigrationPlan> {
    return this.store.database.routes.onPrimary(() => migrate(this.store, this, options));
  }

  /**
   * Runs `work` in a transaction, which every call made inside it joins. It commits when `work`
   * returns, and rolls back when it throws. Inside another transaction, it is a savepoint.
   */
  async transaction<T>(work: () => T | Promise<T>, options?: TransactionOptions): Promise<T> {
    checkFunction(work, 'transaction()');
    return this.store.database.transaction(work, checkTransactionOptions(options));
  }

  /**
   * Sends the reads that `work` makes to one of the `replicas`. They see all that this process has
   * written, and others' commits within `limits.replicaLagMs`. If no replica can promise that, they
   * go to the primary, as writes always do.
   */
  async onReplica<T>(work: () => T | Promise<T>): Promise<T> {
    checkFunction(work, 'onReplica()');
    return this.store.database.routes.onReplica(work);
  }

  /** Runs `work` inside a transaction that you opened with pg or Kysely, and that you end. */
  async using<T>(transaction: CallerTransaction, work: () => T | Promise<T>): Promise<T> {
    checkFunction(work, 'using()');
    return this.store.database.using(transaction, work);
  }

  /**
   * Runs the callback once the outermost transaction has committed, and never if this part of it
   * rolls back. Outside a transaction it runs at once, and the promise waits for it.
   */
  afterCommit(callback: () => unknown): Promise<void> {
    checkFunction(callback, 'afterCommit()');
    return this.store.database.afterCommit(callback);
  }

  /**
   * Runs one Cypher statement. One that writes is a transaction, or a part of the current one.
   * `R` names the type of a row, which is not checked.
   */
  query<R = Record<string, unknown>>(
    text: string,
    parameters?: QueryParameters,
    options?: QueryOptions,
  ): Promise<QueryResult<R>>;
  /** Runs a query that was built from `cypher`. Its rows are typed, and hold entities. */
  query<R>(query: CypherBuilder<R>, options?: BuiltOptions<QueryOptions>): Promise<QueryResult<R>>;
  async query(
    query: string | CypherBuilder<unknown>,
    second?: QueryParameters | QueryOptions,
    third?: QueryOptions,
  ): Promise<QueryResult<unknown>> {
    const { text, parameters, options, read } = this.#request(query, second, third);
    const cypher = this.#cypher ?? (await this.cypher());
    const result = await cypher.execute(cypher.prepare(text), parameters, options);
    if (read) result.rows.forEach(read);
    return result;
  }

  /** Gives the rows of a Cypher query that only reads as they come, however many there are. */
  stream<R = Record<string, unknown>>(
    text: string,
    parameters?: QueryParameters,
    options?: StreamOptions,
  ): AsyncGenerator<R, void, undefined>;
  /** The same for a query that was built from `cypher`. */
  stream<R>(
    query: CypherBuilder<R>,
    options?: BuiltOptions<StreamOptions>,
  ): AsyncGenerator<R, void, undefined>;
  async *stream(
    query: string | CypherBuilder<unknown>,
    second?: QueryParameters | StreamOptions,
    third?: StreamOptions,
  ): AsyncGenerator<unknown, void, undefined> {
    const { text, parameters, options, read } = this.#request(query, second, third);
    const cypher = await this.cypher();
    for await (const row of cypher.stream(cypher.prepare(text), parameters, options)) {
      read?.(row);
      yield row;
    }
  }

  #request(query: string | CypherBuilder<unknown>, second: unknown, third: unknown): QueryRequest {
    return requestOf(query, second, third, (model) => this.entitiesOf(model));
  }

  /** @internal Makes a model's entities of untyped nodes or relationships, given the models. */
  protected entitiesOf(model: Model): (untyped: object) => object {
    throw new ModelError(`${model.name} is not a model of this graph.`);
  }

  /** @internal The parser and all that runs a query are loaded on first use. */
  async cypher(): Promise<CypherEngine> {
    const { CypherEngine } = await import('./cypher/engine.js');
    return (this.#cypher ??= new CypherEngine(this));
  }

  /** Describes a walk from some nodes, which runs in the process and can call your own code. */
  traversal(): Traversal {
    return new Traversal(this.sources);
  }

  /** Describes two walks, from starts and from ends, whose paths are joined where they meet. */
  bidirectionalTraversal(): BidirectionalTraversal {
    return new BidirectionalTraversal(this.sources);
  }

  /**
   * Holds adjacency in memory. From now on every search that it covers uses it, with the same
   * results: it follows each commit, whoever makes it. The first call adds triggers to the tables.
   */
  async project(options?: ProjectionOptions): Promise<Projection> {
    return this.sources.project(options);
  }

  /**
   * Loads CSV, GraphML or JSON Lines from files or streams, all or nothing. A bad row stops it
   * with an `ImportError` that has the file, line and column, unless `skipBadRows` is set.
   */
  async import(
    files: ImportInput | readonly ImportInput[],
    options?: ImportOptions,
  ): Promise<ImportResult> {
    const { importGraph } = await import('./bulk/import/import-graph.js');
    return importGraph(this.store, files, options);
  }

  /**
   * Writes one snapshot of the graph as JSON Lines, GraphML or CSV. A file is replaced only once
   * the new one is whole. A stream is ended, or on a failure destroyed.
   */
  async export(target: ExportTarget, options?: ExportOptions): Promise<ExportResult> {
    const { exportGraph } = await import('./bulk/export/export-graph.js');
    return exportGraph(this.store, target, options);
  }

  /**
   * Verifies one snapshot of the stored graph against the storage format, as after a restore or SQL
   * of your own. It reads every row and writes nothing. Problems are reported, not thrown.
   */
  async check(options?: CallOptions): Promise<CheckReport> {
    const { checkGraph } = await import('./check/check-graph.js');
    return checkGraph(this.store, options);
  }

  /** Lets running work finish, and closes the connections. A pool of your own stays open. */
  async close(): Promise<void> {
    await this.store.database.close();
    this.sources.dropAll();
    this.indexes.close();
  }
}
