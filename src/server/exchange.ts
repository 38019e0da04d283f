import { throwIfCancelled } from '../core/arguments.js';
import { unlessAborted } from '../database/signals.js';
import type { UntypedGraph } from '../graph.js';
import { pastLimit, readOnly } from './http-error.js';
import type { Settings } from './options.js';

/** One request on its way to an answer. Routes on Hono have it as `context.env`. */
export class Exchange {
  readonly url: URL;
  /** The path below the base path, still percent-encoded. */
  readonly path: string;
  /** The URL of the server's root as clients see it, with no slash at its end. */
  readonly root: string;
  /** The body, which is read once the guards have passed. */
  body = '';
  readonly #deadline: number;

  /** @param signal Aborts when the client leaves, or the time is up. */
  constructor(
    readonly graph: UntypedGraph,
    readonly settings: Settings,
    readonly request: Request,
    readonly signal: AbortSignal,
  ) {
    const { basePath, origin, limits } = settings;
    this.url = new URL(request.url);
    this.path = below(basePath, this.url.pathname);
    this.root = (origin ?? this.url.origin) + basePath;
    this.#deadline = performance.now() + limits.requestMs;
  }

  get outOfTime(): boolean {
    // A timer may fire a little before the clock says so.
    return performance.now() > this.#deadline - 2;
  }

  /** Cypher watches the clock itself, since no timer fires while it computes. */
  get queryOptions(): { signal: AbortSignal; timeoutMs: number } {
    const left = Math.max(1, Math.ceil(this.#deadline - performance.now()));
    return { signal: this.signal, timeoutMs: Math.min(left, this.graph.store.limits.queryMs) };
  }

  throwIfStopped(): void {
    if (this.outOfTime) throw pastLimit(this.settings.limits, 'requestMs');
    throwIfCancelled(this.signal);
  }

  /** Waits for work that takes no signal, for no longer than the request lasts. */
  async unlessStopped<T>(work: Promise<T>): Promise<T> {
    await unlessAborted(
      work.then(() => undefined),
      this.signal,
    );
    return work;
  }

  /** Runs `work` on one state of the graph, which the database does not let it change. */
  reading<T>(work: () => Promise<T>): Promise<T> {
    const { graph, signal } = this;
    const isolation = graph.store.database.inTransaction ? undefined : 'repeatable read';
    return graph.transaction(work, { readOnly: true, isolation, signal });
  }

  /** @param retries How often `work` may run again after a deadlock. */
  async writing<T>(work: () => Promise<T>, retries = 0): Promise<T> {
    if (this.settings.readOnly) throw readOnly();
    return this.graph.transaction(work, { retries, signal: this.signal });
  }
}

/** Some routers take the prefix off before they call a handler, and some do not. */
export function below(prefix: string, path: string): string {
  return `${path}/`.startsWith(`${prefix}/`) ? path.slice(prefix.length) || '/' : path;
}
