import { LRUCache } from 'lru-cache';
import type { StoredRecord } from '../core/records.js';
import type { IndexRecord } from './storage/index-records.js';

/** The results of `get` for one key of one index, by the id of the entry that was asked for. */
export class LookupCache {
  readonly #results: LRUCache<bigint, readonly StoredRecord[]>;
  /** For each entity, the results that hold it. */
  readonly #holders = new Map<number, Set<bigint>>();

  constructor(
    readonly index: IndexRecord,
    capacity: number,
    readonly maxStaleMs: number,
  ) {
    this.#results = new LRUCache({
      // With `max`, it would take the memory for all of them at once.
      maxSize: capacity,
      sizeCalculation: () => 1,
      dispose: (records, entry) => {
        for (const { id } of records) {
          const holders = this.#holders.get(id);
          if (holders?.delete(entry) && holders.size === 0) this.#holders.delete(id);
        }
      },
    });
  }

  get(entry: bigint): readonly StoredRecord[] | undefined {
    return this.#results.get(entry);
  }

  set(entry: bigint, records: readonly StoredRecord[]): void {
    this.#results.set(entry, records);
    for (const { id } of records) {
      this.#holders.set(id, (this.#holders.get(id) ?? new Set()).add(entry));
    }
  }

  /** Drops the results for these entries, and those that hold one of these entities. */
  forget(entries: readonly bigint[], entityIds: readonly number[]): void {
    const held = entityIds.flatMap((id) => [...(this.#holders.get(id) ?? [])]);
    for (const entry of [...entries, ...held]) this.#results.delete(entry);
  }

  clear(): void {
    this.#results.clear();
  }
}
