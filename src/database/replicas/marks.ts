import { readText } from '../../core/records.js';
import type { Connections } from '../connections.js';

/** A place in the primary's write-ahead log, behind all that had committed by a certain time. */
export interface Mark {
  /** By this process's monotonic clock, so that no two machines' clocks are compared. */
  readonly time: number;
  readonly position: bigint;
  /** Whose log it is. Positions in the logs of two clusters cannot be compared. */
  readonly source: string;
}

/** A mark that may still be on its way. */
export interface AskedMark {
  readonly time: number;
  readonly mark: Promise<Mark>;
}

export const SOURCE = `(select system_identifier || '/' || current_database()
  from pg_control_system())`;

/**
 * The insert position is behind asynchronous commits too. But it may lie past what is flushed, and
 * an idle server sends that on only after many seconds. Taking a transaction id ends this statement
 * in a commit record, which is flushed soon.
 */
const MARK = `select (position - '0/0')::text, ${SOURCE},
  pg_snapshot_xmin(pg_current_snapshot())::text,
  case when $1 or position > pg_current_wal_flush_lsn() then pg_current_xact_id()::text end
  from pg_current_wal_insert_lsn() position`;

/** Knows when this process last wrote, and asks the primary for marks. A writer only sets a time. */
export class Marks {
  readonly #primary: Connections;
  /** The start counts as a write, so that a migration made just before it is seen. */
  #lastWrite = performance.now();
  #latest: AskedMark | undefined;
  /** Transactions of the caller's, which may commit at any time, unseen. */
  #joined: { before?: bigint } | undefined;

  constructor(primary: Connections) {
    this.#primary = primary;
  }

  /** The time after which the process cannot have committed anything. */
  get lastWrite(): number {
    return this.#joined === undefined ? this.#lastWrite : performance.now();
  }

  wrote(): void {
    this.#lastWrite = performance.now();
  }

  /** From now on any moment may be that of a write, until every open transaction has ended. */
  joined(): void {
    this.#joined = {};
  }

  /** A mark that is newer than `time`. Callers share one where they can. */
  after(time: number): AskedMark {
    if (this.#latest === undefined || this.#latest.time <= time) {
      const now = performance.now();
      const latest = (this.#latest = { time: now, mark: this.#take(now) });
      latest.mark.catch(() => void (this.#latest === latest && (this.#latest = undefined)));
    }
    return this.#latest;
  }

  async #take(time: number): Promise<Mark> {
    const joined = this.#joined;
    const needsId = joined !== undefined && joined.before === undefined;
    const statement = { sql: MARK, parameters: [needsId] };
    const [row] = await this.#primary.use((session) => session.run(statement));
    if (joined !== undefined && joined === this.#joined) {
      // Every transaction that had written by then has a lower id than this statement got.
      joined.before ??= BigInt(readText(row, 3));
      if (BigInt(readText(row, 2)) >= joined.before) {
        this.#joined = undefined;
        this.wrote();
      }
    }
    return { time, position: BigInt(readText(row)), source: readText(row, 1) };
  }
}
