import { LimitError } from '../core/errors.js';
import type { Row } from '../core/records.js';
import type { Database } from '../database/database.js';
import type { Route } from '../database/replicas/routes.js';
import { arrayText } from '../database/statement.js';
import type { Transaction } from '../database/transaction.js';
import type { Shaped } from '../query/parameter.js';
import type { PlanCache } from '../query/plan-cache.js';

interface Request {
  readonly level: Transaction | undefined;
  readonly route: Route | undefined;
  readonly plan: Shaped;
  readonly resolve: (rows: Row[]) => void;
  readonly reject: (error: unknown) => void;
}

/**
 * Joins the reads of one tick that differ only in their anchor, as when 100 parents each ask for
 * one association. Nothing is remembered afterwards, so no answer is ever stale.
 */
export class ReadBatcher {
  readonly #database: Database;
  readonly #plans: PlanCache;
  #pending: Request[] = [];

  constructor(database: Database, plans: PlanCache) {
    this.#database = database;
    this.#plans = plans;
  }

  read(plan: Shaped): Promise<Row[]> {
    return new Promise((resolve, reject) => {
      const { level, routes } = this.#database;
      const route = routes.current;
      const first = this.#pending.push({ level, route, plan, resolve, reject }) === 1;
      // From inside a promise job, the next tick comes after all the other jobs that are ready.
      if (first) void Promise.resolve().then(() => process.nextTick(() => this.#flush()));
    });
  }

  #flush(): void {
    const requests = this.#pending;
    this.#pending = [];
    for (const batch of requests.length === 1 ? [requests] : batches(requests)) this.#settle(batch);
  }

  #settle(batch: readonly Request[]): void {
    // The batch is sent in the async context of whichever read came first in the tick.
    const sent = this.#database.routes.within(batch[0]?.route, () => this.#send(batch));
    sent.catch((error: unknown) => {
      // One anchor's explosion is no fault of the others. A transaction has failed for all.
      const shared = batch.length > 1 && error instanceof LimitError && !batch[0]?.level;
      for (const request of batch) {
        if (shared) this.#settle([request]);
        else request.reject(error);
      }
    });
  }

  async #send(batch: readonly Request[]): Promise<void> {
    const [first] = batch;
    if (first === undefined) return;
    const { level, plan } = first;
    if (batch.length === 1) {
      return first.resolve(await this.#database.runIn(level, this.#plans.statement(plan)));
    }
    const ids = batch.map((request) => request.plan.values[0] ?? 0);
    const values = plan.values.with(0, arrayText(ids));
    const statement = this.#plans.statement({ shape: plan.shape, values }, true);
    const groups = ids.map((): Row[] => []);
    for (const row of await this.#database.runIn(level, statement)) {
      // The rows are new, and nothing else holds them.
      groups[Number((row as string[]).pop()) - 1]?.push(row);
    }
    batch.forEach(({ resolve }, at) => resolve(groups[at] ?? []));
  }
}

function batches(requests: readonly Request[]): Request[][] {
  const byPlace = new Map<Transaction | Route | undefined, Map<string, Request[]>>();
  for (const request of requests) {
    const { level, route, plan } = request;
    const byPlan = byPlace.get(level ?? route) ?? new Map<string, Request[]>();
    const key = plan.shape + JSON.stringify(plan.values.slice(1));
    const batch = byPlan.get(key) ?? [];
    batch.push(request);
    byPlace.set(level ?? route, byPlan.set(key, batch));
  }
  return [...byPlace.values()].flatMap((byPlan) => [...byPlan.values()]);
}
