import { sql } from 'kysely';
import { throwIfCancelled } from '../core/arguments.js';
import { readIds, readText, type Row, type StoredRecord } from '../core/records.js';
import { unlessAborted } from '../database/signals.js';
import { arrayText } from '../database/statement.js';
import { sqlState } from '../database/translate-error.js';
import { watchWrites, type WriteWatch } from '../database/write-watch.js';
import { LOG_IS_GONE, NOTHING_UNSEEN } from '../projection/follower.js';
import { readHorizon, type Horizon } from '../projection/horizon.js';
import { argument, outputs } from '../query/compile/expressions.js';
import { openLog, setLog } from '../store/schema/projection-log.js';
import type { Store } from '../store/store.js';
import { LookupCache } from './lookup-cache.js';
import { checkLive, type IndexRecord } from './storage/index-records.js';
import { lookUp } from './storage/read-entries.js';
import { entryId } from './storage/stored-form.js';

/** The last look at the log of changes. */
interface Check {
  readonly horizon: Horizon;
  readonly epoch: string;
  /** The time, and the count of this process's writes, just before it. */
  readonly at: number;
  readonly writes: number;
}

/** A graph's caches of `get`, kept true by the log of changes that projections follow. */
export class Caches {
  readonly #store: Store;
  readonly #caches = new Map<string, LookupCache>();
  #watch: WriteWatch | undefined;
  #last: Check | undefined;
  #checking: Promise<void> | undefined;
  #settling: Promise<unknown> | undefined;
  /** Changes whenever results are dropped, since one that is on its way may be as old. */
  #edition = 0;

  constructor(store: Store) {
    this.#store = store;
  }

  setCapacity(index: IndexRecord, key: string, size: number, maxStaleMs: number): Promise<void> {
    const { database, schema } = this.#store;
    const set = async (before: Promise<unknown> | undefined): Promise<void> => {
      // A transaction may hold the connection that the call before is waiting for.
      if (database.level === undefined) await before;
      await checkLive(this.#store, index);
      this.#caches.delete(nameOf(index, key));
      if (size === 0) return;
      await setLog(this.#store, true, undefined);
      this.#watch ??= watchWrites(schema);
      this.#caches.set(nameOf(index, key), new LookupCache(index, size, maxStaleMs));
    };
    const done = set(this.#settling);
    this.#settling = Promise.allSettled([done]);
    return done;
  }

  /** What `lookUp` gives, from memory where that is allowed. */
  async get(
    index: IndexRecord,
    key: string,
    text: string,
    signal: AbortSignal | undefined,
  ): Promise<readonly StoredRecord[]> {
    const read = (): Promise<StoredRecord[]> => lookUp(this.#store, index, [key, text], {}, signal);
    const { level, routes } = this.#store.database;
    if (this.#settling === undefined || level !== undefined) return read();
    await this.#settling;
    throwIfCancelled(signal);
    const name = nameOf(index, key);
    if (!this.#caches.has(name)) return read();
    // A result from a standby could lack a change that the log has already been read past.
    return routes.onPrimary(() => this.#cached(name, entryId(index.id, key, text), read, signal));
  }

  close(): void {
    this.#caches.clear();
    this.#watch?.stop();
    this.#watch = this.#last = undefined;
  }

  async #cached(
    name: string,
    entry: bigint,
    read: () => Promise<StoredRecord[]>,
    signal: AbortSignal | undefined,
  ): Promise<readonly StoredRecord[]> {
    await this.#catchUp(name, signal);
    const [cache, edition] = [this.#caches.get(name), this.#edition];
    if (cache === undefined) return read();
    const known = cache.get(entry);
    if (known !== undefined) return known;
    const records = await read();
    if (edition === this.#edition) cache.set(entry, records);
    return records;
  }

  /** Callers share a check, but one that began too early for a caller is followed by another. */
  async #catchUp(name: string, signal: AbortSignal | undefined): Promise<void> {
    const [now, writes] = [performance.now(), this.#watch?.count ?? 0];
    for (let cache = this.#caches.get(name); cache; cache = this.#caches.get(name)) {
      const last = this.#last;
      if (last && last.writes >= writes && last.at >= now - cache.maxStaleMs) return;
      this.#checking ??= this.#check()
        .catch((error: unknown) => {
          if (!LOG_IS_GONE.includes(sqlState(error) ?? '')) throw error;
          this.#giveUp();
        })
        .finally(() => (this.#checking = undefined));
      await (signal === undefined ? this.#checking : unlessAborted(this.#checking, signal));
    }
  }

  async #check(): Promise<void> {
    const last = this.#last;
    if (last === undefined) await openLog(this.#store);
    const [at, writes] = [performance.now(), this.#watch?.count ?? 0];
    const caches = [...this.#caches];
    const row = await this.#readLog(last?.horizon ?? NOTHING_UNSEEN, caches);
    const [snapshot, epoch, reload, entries] = row;
    if (typeof epoch !== 'string') return this.#giveUp();
    const live = new Set(readIds(readText(row, 6)));
    for (const [name, { index }] of caches) if (!live.has(index.id)) this.#caches.delete(name);
    const hasGap = epoch !== last?.epoch || reload === 'true' || typeof entries !== 'string';
    const ids = { node: readIds(readText(row, 4)), relationship: readIds(readText(row, 5)) };
    const changed = entries ? entries.split(',').map((id) => BigInt(id) & ~1n) : [];
    for (const cache of this.#caches.values()) {
      if (hasGap) cache.clear();
      else cache.forget(changed, ids[cache.index.kind]);
    }
    if (hasGap || changed.length + ids.node.length + ids.relationship.length > 0) this.#edition++;
    // With another epoch, the log may have lost its mark, and is opened anew.
    const isSameLog = last === undefined || epoch === last.epoch;
    this.#last = isSameLog
      ? { horizon: readHorizon(snapshot ?? ''), epoch, at, writes }
      : undefined;
  }

  async #readLog(since: Horizon, caches: readonly [string, LookupCache][]): Promise<Row> {
    const store = this.#store;
    const indexes = arrayText(caches.map(([, { index }]) => index.id));
    const values = [since.xmax, arrayText(since.running), indexes];
    const [row = []] = await store.runTemplate('changes for caches', values, () => {
      const live = sql`array(select id from ${store.table('search_index')}
        where id = any(${argument(2, 'bigint[]')}))`;
      const lists = [sql`entries`, sql`nodes`, sql`relationships`, live];
      const texts = lists.map((list) => sql`array_to_string(${list}, ',')`);
      return sql`select ${outputs([sql`snapshot`, sql`epoch`, sql`reload`, ...texts])}
        from ${sql.id(store.schema, 'projection_changes')}(
          ${argument(0, 'bigint')}, ${argument(1, 'bigint[]')})`;
    });
    return row;
  }

  #giveUp(): void {
    const message =
      'The caches of indexes have ended, since the log of changes is gone or switched off.';
    process.emitWarning(message, 'KithgraphWarning');
    this.close();
  }
}

function nameOf({ id }: IndexRecord, key: string): string {
  return `${id} ${key}`;
}
