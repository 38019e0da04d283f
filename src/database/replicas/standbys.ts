import { checkList } from '../../core/arguments.js';
import { messageOf } from '../../core/describe.js';
import { ConnectionError } from '../../core/errors.js';
import type { Connections } from '../connections.js';
import { placeOf, SERVER_URL } from '../engine.js';
import { onAbort } from '../signals.js';
import { Marks } from './marks.js';
import { Standby, type StandbySettings } from './standby.js';

export interface ReplicaSettings extends StandbySettings {
  readonly urls: readonly string[];
  readonly lagMs: number;
}

/** How long a read waits to hear whether a standby is new enough, before it takes the primary. */
const CHECK_WAIT_MS = 1000;

/** Refuses a bad list before any connection is made. */
export function checkReplicas(urls: readonly string[] = []): readonly string[] {
  const list = checkList(urls, 'The replicas of connect()');
  if (list.some((url) => typeof url !== 'string' || !SERVER_URL.test(url))) {
    const message = 'Each of the replicas must be a url: postgres://user:password@host:port/name.';
    throw new ConnectionError('INVALID_URL', message);
  }
  list.forEach(placeOf);
  return list;
}

/** A graph's replicas, and the choice of one that is new enough for a read. */
export class Standbys {
  readonly marks: Marks;
  readonly #all: readonly Standby[];
  readonly #lagMs: number;
  readonly #closing = new AbortController();
  /** The check of each standby that began last, and the time that its mark is newer than. */
  readonly #checks = new Map<Standby, { after: number; done: Promise<void> }>();
  #turn = 0;
  #warned = false;

  constructor(primary: Connections, settings: ReplicaSettings) {
    this.marks = new Marks(primary);
    this.#all = settings.urls.map((url) => new Standby(url, settings));
    this.#lagMs = settings.lagMs;
  }

  /**
   * A standby that has the graph's own writes, all that was committed before `since`, and all that
   * is older than the lag allowed. They take turns.
   *
   * @param only The one that the caller has been reading from.
   */
  async choose(
    since: number,
    only: Standby | undefined,
    signal: AbortSignal | undefined,
  ): Promise<Standby | undefined> {
    if (this.#closing.signal.aborted) return undefined;
    const now = performance.now();
    const needed = Math.max(since, this.marks.lastWrite, now - this.#lagMs);
    // Checks begin at half of the lag allowed, so that steady reads never wait for one.
    const wanted = Math.max(needed, now - this.#lagMs / 2);
    const candidates = only === undefined ? this.#all : [only];
    const checks = candidates
      .filter((it) => it.freshAsOf <= wanted && it.isWorthAsking)
      .map((it) => this.#check(it, wanted));
    const fresh = (): Standby[] => candidates.filter((it) => it.freshAsOf > needed);
    if (fresh().length === 0 && checks.length > 0) {
      const late = await this.#await(checks, () => fresh().length > 0, signal);
      if (late) for (const standby of candidates) standby.overdue();
    }
    const usable = this.#closing.signal.aborted ? [] : fresh();
    return usable[only === undefined ? this.#turn++ % usable.length : 0];
  }

  /** Reads that wait for a check go to the primary at once, while that still takes them. */
  async close(): Promise<void> {
    this.#closing.abort();
    await Promise.all(this.#all.map((standby) => standby.close()));
  }

  #check(standby: Standby, time: number): Promise<void> {
    const running = this.#checks.get(standby);
    const { time: after, mark } = this.marks.after(time);
    if (running?.after === after) return running.done;
    const done = mark
      .then(
        (it) => ((this.#warned = false), standby.reach(it)),
        (error: unknown) => this.#withoutMark(standby, error),
      )
      .finally(() => this.#checks.get(standby)?.done === done && this.#checks.delete(standby));
    this.#checks.set(standby, { after, done });
    return done;
  }

  #withoutMark(standby: Standby, error: unknown): void {
    standby.rest('failed');
    if (this.#warned || this.#closing.signal.aborted) return;
    this.#warned = true;
    const message = `No replica can be compared with the primary for now: ${messageOf(error)}`;
    process.emitWarning(message, 'KithgraphWarning');
  }

  /** Waits until the checks are over or one has been enough, and says whether time ran out. */
  #await(checks: Promise<void>[], isEnough: () => boolean, signal?: AbortSignal): Promise<boolean> {
    return new Promise((resolve) => {
      const end = (late = false): void => {
        clearTimeout(timer);
        for (const stop of listeners) stop?.();
        resolve(late);
      };
      const timer = setTimeout(end, CHECK_WAIT_MS, true);
      const listeners = [signal, this.#closing.signal].map((it) => it && onAbort(it, end));
      let left = checks.length;
      for (const check of checks) void check.then(() => (--left === 0 || isEnough()) && end());
    });
  }
}
