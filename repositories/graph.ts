import type { BulkCounts } from '../src/bulk/loader/loader.js';
import { ModelError } from '../src/core/errors.js';
import { UntypedGraph, type AnyTables } from '../src/graph.js';
import { lineage } from '../src/model/class-record.js';
import type { Model } from '../src/model/model.js';
import type { Class } from '../src/model/options.js';
import type { Store } from '../src/store/store.js';
import type { BulkLoad, BulkOptions } from './bulk/types.js';
import { chainObjects } from './chain/chain-objects.js';
import type { Hops, NoAliases } from './chain/types.js';
import type { NodeEntity } from './entity.js';
import { Mapper } from './mapper.js';
import { entitiesOf } from './query/entities.js';
import { withQueryMethods } from './query/query-methods.js';
import { Repository, type RepositorySource } from './repository.js';

/** A repository, with a chain for each association of its entities. */
export type WithHops<R> =
  R extends AsyncIterable<infer E> ? R & Hops<E, NoAliases, keyof R | 'graph'> : never;

/** The repository of a model, as `graph.repository()` gives it. */
export type RepositoryFor<E> = Repository<E> & Hops<E, NoAliases, keyof Repository<E> | 'graph'>;

/** A connected graph with its models. `Tables` types `graph.kysely`. */
export class Graph<Tables = AnyTables> extends UntypedGraph<Tables> {
  readonly #mapper: Mapper;
  readonly #repositories = new Map<unknown, object>();

  /** @internal */
  constructor(store: Store, models: ReadonlySet<Model>) {
    super(store);
    // Hooks and custom repositories are not told the caller's tables.
    this.#mapper = new Mapper(this as Graph<unknown> as Graph, store, models, chainObjects);
  }

  /** The repository of a model, or the instance of a `@RepositoryOf` class. It is made once. */
  repository<E extends NodeEntity>(model: Class<E>): RepositoryFor<E>;
  repository<R extends AsyncIterable<unknown>>(
    custom: new (source: RepositorySource) => R,
  ): WithHops<R>;
  repository(target: Class): object {
    let repository = this.#repositories.get(target);
    if (repository === undefined) this.#repositories.set(target, (repository = this.#make(target)));
    return repository;
  }

  /** @internal */
  protected override entitiesOf(model: Model): (untyped: object) => object {
    return entitiesOf(this.#mapper, this.#mapper.modelOf(model.class));
  }

  /**
   * Streams the nodes and relationships that `work` adds into the graph, through COPY: all of them
   * or none. A large load into an empty graph locks it, and builds the indexes afterwards.
   */
  async bulk(work: (load: BulkLoad) => unknown, options?: BulkOptions): Promise<BulkCounts> {
    const { bulk } = await import('./bulk/bulk.js');
    return bulk(this.#mapper, work, options);
  }

  #make(target: Class): object {
    const mapper = this.#mapper;
    const source = (model: unknown): RepositorySource => ({
      graph: mapper.graph,
      mapper,
      model: mapper.modelOf(model),
    });
    if (!((target as Class | undefined)?.prototype instanceof Repository)) {
      return new Repository(source(target));
    }
    const model = lineage(target).findLast((record) => record.repositoryOf)?.repositoryOf;
    if (model === undefined) {
      throw new ModelError(`${target.name} names no model. Decorate it with @RepositoryOf(Model).`);
    }
    const from = source(model);
    return withQueryMethods(new (target as typeof Repository)(from), target, mapper, from.model);
  }
}
