import {
  checkChoice,
  checkCount,
  checkId,
  checkOptions,
  invalidArgument,
  signalOf,
} from '../src/core/arguments.js';
import type { CallOptions } from '../src/core/arguments.js';
import { describe } from '../src/core/describe.js';
import { ModelError } from '../src/core/errors.js';
import { idOf, recordOf } from '../src/core/reference.js';
import type { Model } from '../src/model/model.js';
import { emptyFilter } from '../src/query/filter.js';
import type { Step } from '../src/query/plan.js';
import { limit } from '../src/query/steps.js';
import type { IndexQuery } from '../src/search/query/index-query.js';
import type { SyntaxOptions } from '../src/search/query/read-query.js';
import { notFound } from '../src/store/read-records.js';
import { ChainBuilder } from './chain/chain-builder.js';
import { addFilter } from './chain/filters.js';
import { defineHops } from './chain/hop-getters.js';
import { addSearch } from './chain/search.js';
import { startChain, STATE } from './chain/state.js';
import type { Chain, NoAliases } from './chain/types.js';
import { stateOf, type Fields } from './entity-state.js';
import type { Graph } from './graph.js';
import { Mapper } from './mapper.js';
import type {
  FindOptions,
  FindOrCreateArguments,
  NewArguments,
  NewRow,
  UpsertOptions,
} from './types/arguments.js';
import type { AnyRelationship, Argument, Changes, Filter, SomeValues } from './types/values.js';
import { findOrCreate, upsertMany } from './write/by-key.js';
import { remove, update } from './write/change.js';
import { createAll, type Found, type Put } from './write/create.js';
import { forgetLoaded } from './write/forget-loaded.js';
import { byId, readOne, scanOf } from './write/lookup.js';
import { newEntities, newEntity, putByEnds, type NewEntity } from './write/new-entity.js';
import { putFor } from './write/put.js';
import { refresh } from './write/refresh.js';
import { save } from './write/save.js';

/** What `graph.repository()` passes to a repository's constructor. */
export interface RepositorySource {
  readonly graph: Graph;
  /** @internal */
  readonly mapper: Mapper;
  /** @internal */
  readonly model: Model;
}

/**
 * Stores and finds the entities of one model, and starts chains over all of them. Get one from
 * `graph.repository()`. For methods of your own, extend it under `@RepositoryOf`.
 */
export class Repository<E> extends ChainBuilder<E, AnyRelationship, NoAliases> {
  readonly #mapper: Mapper;
  readonly #model: Model;

  constructor(source: RepositorySource) {
    if (!((source as RepositorySource | undefined)?.mapper instanceof Mapper)) {
      throw new ModelError(`Get ${new.target.name} from graph.repository(), not by new.`);
    }
    const { mapper, model } = source;
    super(startChain(mapper, mapper.shape(model), scanOf(model)));
    this.#mapper = mapper;
    this.#model = model;
    defineHops(this, mapper.shape(model), Repository.prototype);
  }

  /** The graph that this repository belongs to. */
  protected get graph(): Graph {
    return this.#mapper.graph;
  }

  /** The chain of every entity. */
  all(): Chain<E> {
    return this.#mapper.objects.chain(this[STATE]) as Chain<E>;
  }

  /**
   * The chain of the entities whose searched properties match, the best first. A clause that
   * names no property is tried on all of them.
   */
  search(query: string | IndexQuery, options?: SyntaxOptions): Chain<E> {
    const state = addSearch(this[STATE], this.#model, query, options);
    return this.#mapper.objects.chain(state) as Chain<E>;
  }

  /** Makes an entity with its defaults, for `save` to insert later. */
  build(...args: NewArguments<E, SomeValues<E>>): E {
    const { draft } = newEntity(this.#mapper, this.#model, args, 'build()');
    draft.faults.throwIfAny();
    return draft.entity as E;
  }

  /** Inserts an entity: `create(values)`, or for a relationship `create(start, end, values)`. */
  async create(...args: NewArguments<E>): Promise<E> {
    const [found] = await this.#create([newEntity(this.#mapper, this.#model, args, 'create()')]);
    return found?.entity as E;
  }

  /** Inserts all of the rows or none, and gives their entities in the same order. */
  async createMany(rows: readonly NewRow<E>[], options?: CallOptions): Promise<E[]> {
    const signal = signalOf(options, 'createMany()');
    const entities = newEntities(this.#mapper, this.#model, rows, 'createMany()');
    const { database } = this.#mapper.store;
    const found = await (signal
      ? database.atomically(() => this.#create(entities), signal)
      : this.#create(entities));
    return found.map(({ entity }) => entity as E);
  }

  /** The entity with this id. Throws `NotFoundError` if there is none. */
  async get(id: number, options?: FindOptions): Promise<E> {
    const entity = await this.#first(byId(this.#model, checkId(id, 'get()')), options, 'get()');
    if (entity === null) throw notFound(this.#model.name, id);
    return entity;
  }

  /** The entity with this id, or `null`. */
  async find(id: number, options?: FindOptions): Promise<E | null> {
    return this.#first(byId(this.#model, checkId(id, 'find()')), options, 'find()');
  }

  /** The matching entity with the lowest id, or `null`. */
  async findBy(filter: Filter<E>, options?: FindOptions): Promise<E | null> {
    const state = addFilter(this[STATE], this[STATE].current, filter);
    if (state.emptyFilter) throw emptyFilter('findBy()');
    return this.#first([...state.steps, limit(1)], options, 'findBy()');
  }

  /** The entity for a `GraphNode` or `GraphRelationship` of this model. It reads nothing. */
  from(record: Exclude<Argument<E>, number>): E {
    const model = this.#model;
    const shape = this.#mapper.shape(model);
    const stored = recordOf(record, model.table, this.#mapper.store, 'from()');
    if (shape.covers(stored)) return shape.wrap(stored) as E;
    throw invalidArgument(
      `from() was given ${model.table} ${stored.id}, which is no ${model.name}.`,
    );
  }

  /** Writes what has changed in an entity, or inserts one made with `new` or `build`. */
  async save<T extends E>(entity: T): Promise<T> {
    await save(this.#mapper, this.#own(entity, 'save()'));
    return entity;
  }

  /**
   * Changes an entity with no read first, and gives it as it now is. With `version`, it throws
   * `StaleEntityError` unless the stored entity still has that version.
   */
  async update(
    target: Argument<E>,
    changes: Changes<E>,
    options?: { readonly version?: number | undefined },
  ): Promise<E> {
    checkOptions(options, ['version'], 'update()');
    const version =
      options?.version === undefined ? undefined : checkCount(options.version, 'The version');
    const id = idOf(target, this.#model.table, this.#mapper.store, 'update()');
    return (await update(this.#mapper, this.#model, id, changes, version)) as E;
  }

  /** Reads an entity's values again. Unsaved changes and preloaded associations are dropped. */
  async reload<T extends E>(entity: T, options?: FindOptions): Promise<T> {
    const [mapper, fields] = [this.#mapper, this.#own(entity, 'reload()')];
    const model = mapper.modelOf(fields.constructor);
    const { id } = recordOf(entity, model.table, mapper.store, 'reload()');
    const record = await readOne(mapper, model, byId(model, id), checkFind(options, 'reload()'));
    if (record === undefined) throw notFound(model.name, id);
    refresh(mapper, model, fields, record);
    stateOf(entity)?.loaded?.clear();
    mapper.hydrator(model).announce(fields);
    return entity;
  }

  /** Deletes an entity by the `onDelete` rules. Throws `NotFoundError` if it does not exist. */
  async delete(target: Argument<E>): Promise<void> {
    return remove(this.#mapper, this.#model, target);
  }

  /**
   * Finds the entity with these values of a unique key, or creates it. Callers who race all get
   * the same one. A unique relationship is found by its ends: `findOrCreate(start, end, values)`.
   */
  async findOrCreate<K extends keyof SomeValues<E>>(
    ...args: FindOrCreateArguments<E, K>
  ): Promise<Found<E>> {
    const [mapper, model, call] = [this.#mapper, this.#model, 'findOrCreate()'];
    if (model.table === 'node') {
      return (await findOrCreate(mapper, model, args[0], args[1])) as Found<E>;
    }
    const put = putByEnds(mapper, model, false, call);
    const [found] = await this.#create([newEntity(mapper, model, args, call)], put);
    return found as Found<E>;
  }

  /**
   * Inserts the rows whose key is new, and writes the values of the others to what is stored.
   * Gives an entity for each row, in the same order. Of rows with one key, later values win.
   */
  async upsertMany(rows: readonly NewRow<E>[], options?: UpsertOptions<E>): Promise<E[]> {
    const [mapper, model, call] = [this.#mapper, this.#model, 'upsertMany()'];
    checkOptions(options, ['on', 'signal'], call);
    const entities = newEntities(mapper, model, rows, call);
    const write = async (): Promise<Fields[]> => {
      if (model.table === 'node' || options?.on !== undefined) {
        return upsertMany(mapper, model, entities, options?.on);
      }
      const found = await this.#create(entities, putByEnds(mapper, model, true, call));
      return found.map(({ entity }) => entity);
    };
    return (await mapper.store.database.atomically(write, options?.signal)) as E[];
  }

  async #create(entities: readonly NewEntity[], put?: Put): Promise<Found<Fields>[]> {
    const [mapper, model] = [this.#mapper, this.#model];
    const drafts = entities.map(({ draft }) => draft);
    const found = await createAll(mapper, model, drafts, put ?? putFor(mapper, model));
    for (const { nodes } of entities) forgetLoaded(mapper, nodes, model.owner);
    return found;
  }

  async #first(
    steps: readonly Step[],
    options: FindOptions | undefined,
    call: string,
  ): Promise<E | null> {
    const record = await readOne(this.#mapper, this.#model, steps, checkFind(options, call));
    return record === undefined ? null : (this[STATE].current.shape.wrap(record) as E);
  }

  #own(entity: unknown, call: string): Fields {
    if (entity instanceof this.#model.class) return entity as Fields;
    throw invalidArgument(
      `${call} needs an instance of ${this.#model.name}, not ${describe(entity)}.`,
    );
  }
}

function checkFind(options: FindOptions | undefined, call: string): FindOptions | undefined {
  checkOptions(options, ['lock', 'signal'], call);
  if (options?.lock !== undefined) checkChoice(options.lock, ['update', 'share'], 'The lock');
  return options;
}
