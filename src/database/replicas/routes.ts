import { AsyncLocalStorage } from 'node:async_hooks';
import { throwIfCancelled } from '../../core/arguments.js';
import { messageOf } from '../../core/describe.js';
import { ConnectionError } from '../../core/errors.js';
import type { Connections } from '../connections.js';
import { onlyReads } from '../statement-kind.js';
import { sqlState } from '../translate-error.js';
import type { Marks } from './marks.js';
import type { Standby } from './standby.js';
import type { Standbys } from './standbys.js';

/**
 * One call of `onReplica()`. It reads one standby, and after any fallback only the primary, so that
 * no read is older than the one before it.
 */
export interface Route {
  standby: Standby | undefined;
  onPrimary: boolean;
  /** Work that outlives the call, such as a timer, reads the primary. */
  ended: boolean;
  /** When it last read the primary for work that no standby may do. */
  since: number;
}

type Work<T> = (connections: Connections) => Promise<T>;

/**
 * Refusals that the primary would not make: a conflict with the replay, something that a standby
 * cannot do or does not have yet, and a lack of resources.
 */
const OWN_TO_STANDBY = /^(40001|40P01|25006|0A000|55000|42P01|3F000|53...)$/;

/** By schema, so that a graph also reads what the other graphs of this process wrote there. */
const readers = new Map<string, Set<Marks>>();

/** Sends work outside a transaction to the primary, or inside `onReplica()` to a standby. */
export class Routes {
  readonly primary: Connections;
  readonly #standbys: Standbys | undefined;
  readonly #schema: string;
  /** Never entered without standbys, since an enabled storage taxes every promise in the process. */
  readonly #routes = new AsyncLocalStorage<Route | undefined>();

  constructor(primary: Connections, standbys: Standbys | undefined, schema: string) {
    this.primary = primary;
    this.#standbys = standbys;
    this.#schema = schema;
    if (standbys)
      readers.set(schema, (readers.get(schema) ?? new Set<Marks>()).add(standbys.marks));
  }

  /** The caller's route, if its reads may go to a standby. */
  get current(): Route | undefined {
    const route = this.#standbys && this.#routes.getStore();
    return route?.onPrimary === false && !route.ended ? route : undefined;
  }

  async onReplica<T>(work: () => T | Promise<T>): Promise<T> {
    if (this.#standbys === undefined || this.#routes.getStore()?.ended === false) return work();
    const route: Route = { standby: undefined, onPrimary: false, since: -Infinity, ended: false };
    try {
      return await this.#routes.run(route, work);
    } finally {
      route.ended = true;
    }
  }

  /** For work that must see the present, wherever it is called. */
  onPrimary<T>(work: () => Promise<T>): Promise<T> {
    const route = this.current;
    if (route === undefined) return work();
    return this.within(undefined, work).finally(() => (route.since = performance.now()));
  }

  /** Does work on behalf of a caller whose route was noted earlier. */
  within<T>(route: Route | undefined, work: () => T): T {
    return this.#standbys === undefined ? work() : this.#routes.run(route, work);
  }

  /** Does work that sends this statement, which is its own commit. */
  send<T>(sql: string, signal: AbortSignal | undefined, work: Work<T>): Promise<T> {
    if (!readers.has(this.#schema)) return work(this.primary);
    if (onlyReads(sql)) return this.read(signal, work);
    return work(this.primary).finally(() => this.wrote());
  }

  /** Does work that only reads. If a standby fails it, the primary does it from the start. */
  read<T>(signal: AbortSignal | undefined, work: Work<T>): Promise<T> {
    const route = this.current;
    return route === undefined ? work(this.primary) : this.#read(route, signal, work);
  }

  /** Notes that something may have been committed, also if it seemed to fail. */
  wrote(): void {
    readers.get(this.#schema)?.forEach((marks) => marks.wrote());
  }

  /** Notes that the graph has worked in a transaction whose commit it will not see. */
  joined(): void {
    readers.get(this.#schema)?.forEach((marks) => marks.joined());
  }

  async close(): Promise<void> {
    await Promise.all([this.#standbys?.close(), this.primary.close()]);
    this.#routes.disable();
    const others = readers.get(this.#schema);
    if (this.#standbys) others?.delete(this.#standbys.marks);
    if (others?.size === 0) readers.delete(this.#schema);
  }

  async #read<T>(route: Route, signal: AbortSignal | undefined, work: Work<T>): Promise<T> {
    throwIfCancelled(signal);
    const standby = await this.#standbyOf(route, signal);
    try {
      standby?.watch();
      if (standby !== undefined) return await work(standby.connections);
    } catch (error) {
      if (!(error instanceof ConnectionError || OWN_TO_STANDBY.test(sqlState(error) ?? ''))) {
        throw error;
      }
      const isDown = error instanceof ConnectionError && /^CONNECTION_/.test(error.code);
      if (isDown && sqlState(error) !== '40001') standby?.fail(messageOf(error));
    }
    route.onPrimary = true;
    return work(this.primary);
  }

  async #standbyOf(route: Route, signal: AbortSignal | undefined): Promise<Standby | undefined> {
    const asked = route.standby;
    const chosen = await this.#standbys?.choose(route.since, asked, signal);
    // Another read of the same call may have settled the route meanwhile.
    if (route.onPrimary || chosen === undefined) return undefined;
    route.standby ??= chosen;
    return route.standby === chosen ? chosen : this.#standbyOf(route, signal);
  }
}
