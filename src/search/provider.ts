import type { CallOptions } from '../core/arguments.js';
import type { IndexQuery } from './query/index-query.js';
import type { IndexConfig } from './storage/index-records.js';

/**
 * A search engine that answers the queries of the indexes that name it. The graph still keeps
 * their entries, and does `get`, `putIfAbsent`, sorting, paging and rolling back for it.
 */
export interface IndexProvider {
  /** The kinds of query that it answers. The graph refuses others. Left out, it answers all. */
  readonly supports?: readonly IndexQuery['kind'][] | undefined;
  /** Called once by a graph for each index, before its first write or query. */
  open(index: ProvidedIndex): IndexBackend | Promise<IndexBackend>;
}

/** The index that a provider is to open. */
export interface ProvidedIndex {
  /** With `schema`, it tells this index from every other, also from a deleted one of its name. */
  readonly id: number;
  readonly schema: string;
  readonly kind: 'node' | 'relationship';
  readonly name: string;
  readonly config: IndexConfig;
  /** All that the index holds now, for an engine that starts empty. */
  documents(): AsyncIterable<IndexDocument>;
}

/** An entity's id, and all of its entries in one index. */
export interface IndexDocument {
  readonly id: number;
  readonly entries: readonly { readonly key: string; readonly value: string | number | bigint }[];
}

/** One open index of a provider. It is told only what has been committed. */
export interface IndexBackend {
  /** Replaces what it has of each entity. One with no entries is to be removed, if it is there. */
  update(documents: readonly IndexDocument[]): void | Promise<void>;
  /** Every entity that matches, once, in any order. A better match has a higher score. */
  search(query: IndexQuery, options: CallOptions): ProvidedHits | Promise<ProvidedHits>;
  /** Frees all that it has of an index that was deleted. */
  drop(): void | Promise<void>;
}

type ProvidedHits = Iterable<{ readonly id: number; readonly score: number }>;
