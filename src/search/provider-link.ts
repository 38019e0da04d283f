import { cancelled } from '../core/arguments.js';
import { messageOf, quote } from '../core/describe.js';
import { IndexError, KithgraphError, QueryError, TransactionError } from '../core/errors.js';
import { Mutex } from '../database/mutex.js';
import { arrayText } from '../database/statement.js';
import type { Match } from '../query/match.js';
import { parameter } from '../query/parameter.js';
import type { Store } from '../store/store.js';
import type { IndexBackend, IndexDocument, IndexProvider } from './provider.js';
import { partsOf, type IndexQuery } from './query/index-query.js';
import { inRounds } from './rounds.js';
import { describeIndex, type IndexRecord } from './storage/index-records.js';
import { notIndexed, readDocuments, streamDocuments } from './storage/read-entries.js';

/** A score must fit in a bigint as points. */
const GREATEST_SCORE = 1e12;

/** Tells a provider what is committed to one index, and asks it that index's queries. */
export class ProviderLink {
  /** The entities of which the backend has yet to be told. One stays here until it has been. */
  readonly #pending = new Set<number>();
  readonly #telling = new Mutex();
  #backend: Promise<IndexBackend> | undefined;

  constructor(
    private readonly store: Store,
    private readonly index: IndexRecord,
    private readonly provider: IndexProvider,
  ) {}

  /** Does a write, and has the backend told of these entities once that has committed. */
  async write<T>(ids: readonly number[], work: () => Promise<T>): Promise<T> {
    await this.#ready();
    const result = await work();
    await this.store.database.afterCommit(() => this.#tell(ids));
    return result;
  }

  /** The same for the deletion of the index. */
  async drop<T>(work: () => Promise<T>): Promise<T> {
    const backend = await this.#ready();
    const result = await work();
    await this.store.database.afterCommit(() => this.#guard(() => backend.drop()));
    return result;
  }

  async search(query: IndexQuery, signal: AbortSignal | undefined): Promise<Match> {
    const { store } = this;
    this.#checkSupported(query);
    const backend = await this.#open();
    if (!store.database.inTransaction) await this.#tell([]);
    const scores = await this.#guard(
      async () => scoresOf(await backend.search(query, { signal })),
      signal,
    );
    // Entities are deleted without a word to the backend, which hears of it when it finds one.
    const gone = await notIndexed(store, this.index, [...scores.keys()]);
    for (const id of gone) scores.delete(id);
    if (!store.database.inTransaction) await this.#tell(gone);
    return {
      kind: 'given',
      ids: parameter('bigint[]', arrayText([...scores.keys()])),
      scores: parameter('numeric[]', arrayText([...scores.values()])),
    };
  }

  #ready(): Promise<IndexBackend> {
    if (this.store.database.level?.kind !== 'joined') return this.#open();
    throw new TransactionError(
      'INVALID_TRANSACTION',
      `${describeIndex(this.index)} cannot be written inside using(), since its provider would ` +
        'never hear of that commit. Use graph.transaction().',
    );
  }

  #open(): Promise<IndexBackend> {
    if (this.#backend !== undefined) return this.#backend;
    const { store, index } = this;
    async function* documents(): AsyncGenerator<IndexDocument> {
      for await (const batch of streamDocuments(store, index)) yield* batch;
    }
    const forget = (): void => void (this.#backend = undefined);
    // What it reads now may be undone.
    store.database.onRollback(forget);
    const provided = { ...index, schema: store.schema, documents };
    this.#backend = this.#guard(() => this.provider.open(provided));
    this.#backend.catch(forget);
    return this.#backend;
  }

  /** It sends what is stored at that moment, so the order in which commits are told is no matter. */
  async #tell(ids: readonly number[]): Promise<void> {
    for (const id of ids) this.#pending.add(id);
    await this.#telling.run(async () => {
      for (const some of inRounds([...this.#pending])) {
        for (const id of some) this.#pending.delete(id);
        try {
          const backend = await this.#open();
          const documents = await readDocuments(this.store, this.index, some);
          await this.#guard(() => backend.update(documents));
        } catch (error) {
          for (const id of some) this.#pending.add(id);
          throw error;
        }
      }
    });
  }

  #checkSupported(query: IndexQuery): void {
    if (this.provider.supports?.includes(query.kind) === false) {
      const provider = quote(this.index.config.provider);
      const message = `The provider ${provider} does not answer ${query.kind} queries.`;
      throw new QueryError('INVALID_QUERY', message);
    }
    for (const part of partsOf(query)) this.#checkSupported(part);
  }

  async #guard<T>(call: () => T | Promise<T>, signal?: AbortSignal): Promise<T> {
    try {
      return await call();
    } catch (cause) {
      if (cause instanceof KithgraphError) throw cause;
      if (signal?.aborted) throw cancelled(signal);
      const message = `${describeIndex(this.index)} has a provider that failed: ${messageOf(cause)}`;
      throw new IndexError('PROVIDER_FAILED', message, { cause });
    }
  }
}

function scoresOf(hits: Awaited<ReturnType<IndexBackend['search']>>): Map<number, number> {
  const scores = new Map<number, number>();
  for (const { id, score } of hits) {
    if (!Number.isSafeInteger(id) || !Number.isFinite(score) || Math.abs(score) > GREATEST_SCORE) {
      throw new TypeError(`a hit needs an integer id, and a score of at most ${GREATEST_SCORE}.`);
    }
    scores.set(id, score);
  }
  return scores;
}
