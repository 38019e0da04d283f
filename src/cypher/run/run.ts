import { setImmediate as nextTurn } from 'node:timers/promises';
import { getHeapStatistics } from 'node:v8';
import { throwIfCancelled } from '../../core/arguments.js';
import { LimitError, QueryError } from '../../core/errors.js';
import type { NodeRecord, RelationshipRecord } from '../../core/records.js';
import { onAbort } from '../../database/signals.js';
import type { Sources } from '../../projection/sources.js';
import { findRecords } from '../../store/read-records.js';
import type { Store } from '../../store/store.js';
import type { Context } from '../expressions/context.js';
import type { Lookups } from '../expressions/lookups.js';
import { NodeValue, RelationshipValue } from '../values/entities.js';
import type { Value } from '../values/value.js';
import { Changes } from './writing/changes.js';

const STEPS_BETWEEN_CHECKS = 64;
const LONGEST_TURN_MS = 10;
/** Node fires a longer timer at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

export interface RunSettings {
  readonly writes: boolean;
  readonly streaming: boolean;
  readonly signal: AbortSignal | undefined;
  readonly timeoutMs: number;
}

/** The state of one run of a query, and the keeper of its limits. */
export class Run implements Context {
  readonly parameters = new Map<string, Value>();
  readonly startedAt = Date.now();
  readonly streaming: boolean;
  readonly signal: AbortSignal;
  lookups: Lookups | undefined;
  readonly #settings: RunSettings;
  readonly #stop = new AbortController();
  #changes: Changes | undefined;
  #timeLeft: number;
  #deadline = Infinity;
  #turnBegan = 0;
  #steps = 0;
  #heapSeenAt = performance.now();
  #heapAtFirst = Infinity;

  constructor(
    readonly store: Store,
    readonly sources: Sources,
    settings: RunSettings,
  ) {
    this.#settings = settings;
    this.#timeLeft = settings.timeoutMs;
    this.streaming = settings.streaming;
    this.signal = this.#stop.signal;
  }

  get changes(): Changes {
    return (this.#changes ??= new Changes(this.store));
  }

  /** Forgets the changes of a transaction that is tried again. */
  restart(): void {
    this.#changes = undefined;
  }

  /** Does some of the query's work. The clock runs only in here, and not while a stream is read. */
  async timed<T>(work: () => Promise<T>): Promise<T> {
    const { signal } = this.#settings;
    throwIfCancelled(signal);
    this.#turnBegan = performance.now();
    this.#deadline = this.#turnBegan + this.#timeLeft;
    const stop = (): void => this.#stop.abort(signal?.reason);
    const timer = setTimeout(stop, Math.min(Math.max(this.#timeLeft, 1), LONGEST_TIMER_MS));
    const stopListening = signal && onAbort(signal, stop);
    try {
      return await work();
    } catch (error) {
      throw this.#explain(error);
    } finally {
      clearTimeout(timer);
      stopListening?.();
      this.#timeLeft = this.#deadline - performance.now();
    }
  }

  node(record: NodeRecord): NodeValue {
    return this.#settings.writes ? this.changes.known.node(record) : new NodeValue(record);
  }

  relationship(record: RelationshipRecord): RelationshipValue {
    const { writes } = this.#settings;
    return writes ? this.changes.known.relationship(record) : new RelationshipValue(record);
  }

  async nodesById(ids: readonly number[]): Promise<Map<number, NodeValue>> {
    const records = await findRecords(this.store, 'node', ids, this.signal);
    return new Map(Array.from(records, ([id, record]) => [id, this.node(record)]));
  }

  async flush(): Promise<void> {
    await this.#changes?.flush();
  }

  tick(steps = 1): void {
    if ((this.#steps += steps) < STEPS_BETWEEN_CHECKS) return;
    this.#steps = 0;
    this.#check(performance.now());
  }

  pause(): Promise<void> | undefined {
    const now = performance.now();
    this.#check(now);
    if (now - this.#turnBegan < LONGEST_TURN_MS) return undefined;
    return nextTurn().then(() => this.#check((this.#turnBegan = performance.now())));
  }

  millisecondsLeft(): number {
    return Math.min(Math.ceil(this.#deadline - performance.now()), LONGEST_TIMER_MS);
  }

  hold(count: number): void {
    const most = this.store.limits.queryRows;
    if (count <= most) return;
    throw new LimitError(
      `The query would hold more than ${most} rows or items in memory. Narrow it, stream its ` +
        'rows, write in several queries, or raise limits.queryRows.',
    );
  }

  #check(now: number): void {
    if (now > this.#deadline) throw this.#outOfTime();
    throwIfCancelled(this.signal);
    if (now - this.#heapSeenAt < LONGEST_TURN_MS) return;
    this.#heapSeenAt = now;
    this.#checkHeap();
  }

  /** Rows within the limit may each be large, and a full heap would end the whole process. */
  #checkHeap(): void {
    const { used_heap_size: used, heap_size_limit: most } = getHeapStatistics();
    this.#heapAtFirst = Math.min(this.#heapAtFirst, used);
    if (used < 0.7 * most || used - this.#heapAtFirst < 0.35 * most) return;
    throw new LimitError("The query would fill this process's memory. Narrow it, or stream it.");
  }

  #explain(error: unknown): unknown {
    if (error instanceof RangeError && error.message.includes('call stack')) {
      return new LimitError('The query, or a value that it made, is nested too deep.');
    }
    const stopped = error instanceof QueryError && error.code === 'CANCELLED';
    const byTime = this.signal.aborted && this.#settings.signal?.aborted !== true;
    return stopped && byTime ? this.#outOfTime() : error;
  }

  #outOfTime(): LimitError {
    return new LimitError(
      `The query ran for more than ${this.#settings.timeoutMs} ms. Narrow it, or raise ` +
        'limits.queryMs or the option timeoutMs.',
    );
  }
}
