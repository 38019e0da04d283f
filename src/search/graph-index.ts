import { checkCount, checkFunction, checkList, checkName } from '../core/arguments.js';
import { checkOptions, invalidArgument, signalOf, type CallOptions } from '../core/arguments.js';
import { UniqueViolationError } from '../core/errors.js';
import { GraphNode } from '../core/graph-node.js';
import { GraphRelationship } from '../core/graph-relationship.js';
import type { StoredRecord } from '../core/records.js';
import { idOf, type Reference } from '../core/reference.js';
import type { Match } from '../query/match.js';
import { readRecords } from '../store/read-records.js';
import type { Store } from '../store/store.js';
import { loadAnalyzer } from './analyzer.js';
import type { Caches } from './caches.js';
import { configOf, endsOf, pageOf } from './index-options.js';
import type { IndexOptions, IndexQueryOptions, LookupOptions } from './index-options.js';
import { IndexWriter, type Entry } from './index-writer.js';
import type { Providers } from './providers.js';
import { isQuery, type IndexQuery } from './query/index-query.js';
import { loadParser, readQuery } from './query/read-query.js';
import { toMatch } from './query/to-match.js';
import { checkLive, type IndexConfig, type IndexRecord } from './storage/index-records.js';
import { lookUp } from './storage/read-entries.js';
import { selectHits } from './storage/select-hits.js';
import { checkValue, checkValues, type IndexValue } from './values.js';

/** What the indexes of one graph share. */
export interface IndexContext {
  readonly store: Store;
  readonly caches: Caches;
  readonly providers: Providers;
}

/** An entity that a query found. Of two hits of one query, the better has the higher score. */
export interface Hit<E> {
  readonly entity: E;
  readonly score: number;
}

export type NodeIndex = GraphIndex<GraphNode>;
export type RelationshipIndex = GraphIndex<GraphRelationship>;

type Values = IndexValue | readonly IndexValue[];
type Query = string | IndexQuery;

const DEFAULT_STALE_MS = 1000;

/** Keys and values under which entities are found. Every call joins the current transaction. */
export class GraphIndex<E> {
  readonly name: string;
  readonly kind: 'node' | 'relationship';
  readonly config: IndexConfig;
  /** An automatic index is not. */
  readonly writable: boolean;
  readonly #context: IndexContext;
  readonly #record: IndexRecord;
  readonly #writer: IndexWriter;

  /** @internal */
  constructor(context: IndexContext, record: IndexRecord) {
    this.#context = context;
    this.#record = record;
    this.#writer = new IndexWriter(context.store, record, context.providers);
    ({ name: this.name, kind: this.kind, config: this.config } = record);
    this.writable = this.#writer.writable;
  }

  /** Puts an entity under a key and a value, or each of a list. To do so twice changes nothing. */
  async add(entity: Reference, key: string, value: Values): Promise<void> {
    await this.#writer.add(this.#entries(entity, key, value, 'add()'));
  }

  /** Adds all of the entries or none, in few statements. */
  async addMany(
    entries: readonly (readonly [entity: Reference, key: string, value: Values])[],
    options?: CallOptions,
  ): Promise<void> {
    const signal = signalOf(options, 'addMany()');
    const all = checkList(entries, 'The entries').flatMap((entry) => {
      checkList(entry, 'An entry');
      return this.#entries(entry[0], entry[1], entry[2], 'addMany()');
    });
    await this.#writer.add(all, signal);
  }

  /** Takes out an entity's entries: all, those of a key, or those with a value of it. */
  async remove(entity: Reference, key?: string, value?: Values): Promise<void> {
    const id = this.#idOf(entity, 'remove()');
    if (key === undefined && value === undefined) return this.#writer.remove(id, key, value);
    const name = checkName(key ?? '', 'A key');
    const { limits } = this.#context.store;
    await this.#writer.remove(
      id,
      name,
      value === undefined ? value : checkValues(value, name, limits),
    );
  }

  /**
   * Adds the entry and gives `null`, unless an entity has that key and value: then it gives that
   * one. Of transactions that race, one wins, and the others wait for it to end.
   */
  async putIfAbsent(entity: Reference, key: string, value: IndexValue): Promise<E | null> {
    const entityId = this.#idOf(entity, 'putIfAbsent()');
    const holder = await this.#writer.claim({ entityId, ...this.#pair(key, value) });
    return holder === undefined ? null : this.#wrap(holder);
  }

  /**
   * Gives the entity with this key and value, or adds the one that `create` makes. Callers who
   * race all get the same one, and what the losers' `create` wrote is rolled back.
   */
  async getOrCreate(
    key: string,
    value: IndexValue,
    create: () => Reference | Promise<Reference>,
  ): Promise<{ entity: E; created: boolean }> {
    checkFunction(create, 'getOrCreate()');
    const { store } = this.#context;
    const pair = this.#pair(key, value);
    let holder = await this.#writer.holderOf(pair.key, pair.value);
    if (holder !== undefined) return { entity: this.#wrap(holder), created: false };
    try {
      const [record] = await store.database.transaction(async () => {
        const entityId = this.#idOf(await create(), 'getOrCreate()');
        holder = await this.#writer.claim({ entityId, ...pair });
        // `create` may have added the entry itself.
        if (holder === undefined || holder.id === entityId) {
          return readRecords(store, this.kind, [entityId]);
        }
        throw new UniqueViolationError('Another transaction added the entry first.');
      });
      // There is a record for each id.
      return { entity: this.#wrap(record as StoredRecord), created: true };
    } catch (error) {
      if (!(error instanceof UniqueViolationError)) throw error;
      // The loser may also have met the winner earlier, at a unique key of its model.
      holder ??= await this.#writer.holderOf(pair.key, pair.value);
      if (holder === undefined) throw error;
      return { entity: this.#wrap(holder), created: false };
    }
  }

  /** The entities that have this whole value under a key, by id. Case always counts. */
  async get(key: string, value: IndexValue, options?: LookupOptions): Promise<E[]> {
    const { store, caches } = this.#context;
    const ends = endsOf(store, this.#record, options, 'get()');
    const text = String(this.#pair(key, value).value);
    const records = await ((ends.start ?? ends.end) === undefined
      ? caches.get(this.#record, key, text, options?.signal)
      : lookUp(store, this.#record, [key, text], ends, options?.signal));
    return records.map((record) => this.#wrap(record));
  }

  /** Searches by Lucene's syntax or by an object from `Queries`. The best hits come first. */
  query(query: Query, options?: IndexQueryOptions): Promise<Hit<E>[]>;
  /** The same, with the key of the clauses that name none. */
  query(defaultKey: string, query: Query, options?: IndexQueryOptions): Promise<Hit<E>[]>;
  async query(
    first: Query,
    second?: Query | IndexQueryOptions,
    third?: IndexQueryOptions,
  ): Promise<Hit<E>[]> {
    const { store } = this.#context;
    const keyed = typeof second === 'string' || isQuery(second);
    if (!keyed && third !== undefined)
      throw invalidArgument('query() needs a query after its key.');
    const [given, options = {}] = keyed ? [second, third] : [first, second];
    const page = pageOf(
      this.#record,
      options ?? {},
      endsOf(store, this.#record, options, 'query()'),
    );
    if (typeof given === 'string') await loadParser();
    // checkName() refuses what is no string.
    const query = readQuery(
      given,
      options,
      keyed ? checkName(first as string, 'A key') : undefined,
    );
    const match = await this.#match(query, options.signal);
    const hits = await selectHits(store, { ...page, match }, options.signal);
    // A deleted index has no entries, so only an empty answer needs the question.
    if (hits.length === 0) await checkLive(store, this.#record);
    return hits.map(({ record, score }) => ({ entity: this.#wrap(record), score }));
  }

  /**
   * Keeps the `capacity` latest results of `get` for a key in memory, or with 0 none. This
   * process's writes show at once, and those of others within `maxStaleMs`, 1,000 by default.
   * Transactions bypass it. It adds the triggers that projections use.
   */
  async setCacheCapacity(
    key: string,
    capacity: number,
    options?: { readonly maxStaleMs?: number | undefined },
  ): Promise<void> {
    checkOptions(options, ['maxStaleMs'], 'setCacheCapacity()');
    await this.#context.caches.setCapacity(
      this.#record,
      checkName(key, 'A key'),
      checkCount(capacity, 'The capacity'),
      checkCount(options?.maxStaleMs ?? DEFAULT_STALE_MS, 'maxStaleMs'),
    );
  }

  /** Analyses every entry anew. It gives a new index in this one's place, which is deleted. */
  async reconfigure(config: IndexOptions, options?: CallOptions): Promise<GraphIndex<E>> {
    const wanted = configOf(config, 'reconfigure()');
    const signal = signalOf(options, 'reconfigure()');
    this.#context.providers.named(wanted.provider);
    return new GraphIndex(this.#context, await this.#writer.reconfigure(wanted, signal));
  }

  /** Deletes the index with its entries, and frees its name. The entities stay. */
  async delete(options?: CallOptions): Promise<void> {
    await this.#writer.delete(() => Promise.resolve(), signalOf(options, 'delete()'));
  }

  async #match(query: IndexQuery, signal: AbortSignal | undefined): Promise<Match> {
    const { id, config } = this.#record;
    const link = this.#context.providers.linkTo(this.#record);
    if (link !== undefined) return link.search(query, signal);
    await loadAnalyzer(config);
    return toMatch(query, {
      fieldsOf: (key) => [{ field: { index: id, key }, analysis: config }],
      all: { kind: 'indexed', index: id },
    });
  }

  #entries(entity: Reference, key: string, given: Values, call: string): Entry[] {
    const entityId = this.#idOf(entity, call);
    const values = checkValues(given, checkName(key, 'A key'), this.#context.store.limits);
    return values.map((value) => ({ entityId, key, value }));
  }

  #pair(key: string, value: IndexValue): Pick<Entry, 'key' | 'value'> {
    return { key, value: checkValue(value, checkName(key, 'A key'), this.#context.store.limits) };
  }

  #idOf(entity: Reference, call: string): number {
    return idOf(entity, this.kind, this.#context.store, call);
  }

  #wrap(record: StoredRecord): E {
    const { store } = this.#context;
    // Indexes makes a NodeIndex of an index of nodes, and likewise for relationships.
    return (
      'labels' in record ? new GraphNode(store, record) : new GraphRelationship(store, record)
    ) as E;
  }
}
