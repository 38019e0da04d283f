import { quote } from '../core/describe.js';
import { IndexError, TransactionError, UniqueViolationError } from '../core/errors.js';
import type { StoredRecord } from '../core/records.js';
import { autoIndexName } from '../model/declaration.js';
import type { Store } from '../store/store.js';
import { BUILT_IN } from './index-options.js';
import type { Providers } from './providers.js';
import { inRounds } from './rounds.js';
import { addEntries, type NewEntry } from './storage/add-entries.js';
import { checkLive, deleteIndex, describeIndex, ensureIndex } from './storage/index-records.js';
import type { IndexConfig, IndexRecord } from './storage/index-records.js';
import { lookUp, streamDocuments } from './storage/read-entries.js';
import { clearIndex, removeEntries } from './storage/remove-entries.js';
import { MANY_ENTRIES } from './storage/replan.js';
import type { EntryValue } from './values.js';

export type Entry = Omit<NewEntry, 'index' | 'source'>;

/** The winner's entry may be gone again before it is read, and the race then starts anew. */
const MOST_RACES = 16;

/** The writes to one named index, with arguments that are checked. */
export class IndexWriter {
  readonly writable: boolean;

  constructor(
    private readonly store: Store,
    private readonly index: IndexRecord,
    private readonly providers: Providers,
  ) {
    this.writable = index.name !== autoIndexName(index.kind);
  }

  /** @returns How many were new. */
  async add(entries: readonly Entry[], signal?: AbortSignal): Promise<number> {
    const { store, index } = this;
    const { id, kind, config } = index;
    // A provider analyses for itself.
    const target = { id, analysis: config.provider === BUILT_IN ? config : undefined };
    const addAll = async (): Promise<number> => {
      if (entries.length === 0) await checkLive(store, index);
      let added = 0;
      for (const some of inRounds(entries)) {
        const placed = some.map((entry) => ({ ...entry, index: target }));
        added += await addEntries(store, kind, placed, index);
      }
      return added;
    };
    const isSingle = signal === undefined && entries.length < MANY_ENTRIES;
    return this.#write(
      entries.map(({ entityId }) => entityId),
      isSingle ? addAll : () => store.database.atomically(addAll, signal),
    );
  }

  remove(id: number, key: string | undefined, values: EntryValue[] | undefined): Promise<void> {
    return this.#write([id], () => removeEntries(this.store, this.index, id, key, values));
  }

  /** The one entity with this key and value, if there is one. */
  async holderOf(key: string, value: EntryValue): Promise<StoredRecord | undefined> {
    this.#checkWritable();
    const [first, second] = await lookUp(this.store, this.index, [key, String(value)]);
    if (second === undefined) return first;
    throw new UniqueViolationError(
      `${describeIndex(this.index)} has this value of ${quote(key)} for both ${first?.id} and ` +
        `${second.id}, since add() allows that. Remove all but one.`,
      { properties: [key] },
    );
  }

  /**
   * Adds the entry unless its key and value are taken, and else gives who has them. A unique index
   * decides the race, so it holds at every isolation and takes no place in the table of locks.
   */
  async claim(entry: Entry): Promise<StoredRecord | undefined> {
    for (let race = 0; race < MOST_RACES; race++) {
      const holder = await this.holderOf(entry.key, entry.value);
      if (holder !== undefined) return holder;
      if ((await this.add([{ ...entry, claimed: true }])) > 0) return undefined;
    }
    const message = 'Others kept adding and removing the same entry. Try again.';
    throw new TransactionError('SERIALIZATION_FAILURE', message);
  }

  /** @param between Runs when the name is free, and the entries are still there. */
  async delete<T>(between: () => Promise<T>, signal: AbortSignal | undefined): Promise<T> {
    const { store, index, providers } = this;
    this.#checkWritable();
    const work = (): Promise<T> =>
      store.database.atomically(async () => {
        await deleteIndex(store, index);
        const result = await between();
        await clearIndex(store, index);
        return result;
      }, signal);
    return providers.drop(index, work);
  }

  /** Makes a new index in this one's place, so that no writer goes on with the old analysis. */
  reconfigure(config: IndexConfig, signal: AbortSignal | undefined): Promise<IndexRecord> {
    const { store, index, providers } = this;
    return this.delete(async () => {
      const successor = await ensureIndex(store, index.kind, index.name, config);
      const writer = new IndexWriter(store, successor, providers);
      for await (const documents of streamDocuments(store, index)) {
        await writer.add(
          documents.flatMap(({ id, entries }) => entries.map((it) => ({ ...it, entityId: id }))),
        );
      }
      return successor;
    }, signal);
  }

  async #write<T>(ids: readonly number[], work: () => Promise<T>): Promise<T> {
    this.#checkWritable();
    const link = this.providers.linkTo(this.index);
    return link === undefined ? work() : link.write(ids, work);
  }

  #checkWritable(): void {
    if (this.writable) return;
    throw new IndexError(
      'INDEX_READ_ONLY',
      `${describeIndex(this.index)} follows properties, and cannot be written. Change those, or ` +
        'call setAutomatic().',
    );
  }
}
