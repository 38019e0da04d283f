import { randomBytes } from 'node:crypto';
import { missing, pastLimit } from '../http-error.js';
import type { ServerLimits } from '../limits.js';
import type { ResultType } from './traverse.js';

/** An open paged traversal. It holds ids, and no connection. */
export interface Lease {
  readonly id: string;
  readonly startId: number;
  readonly type: ResultType;
  readonly pageSize: number;
  readonly seconds: number;
  /** For each result, how many ids it has, and then those. */
  readonly ids: number[];
  /** Where in `ids` the next page begins. */
  next: number;
  expires: number;
}

/** The open paged traversals of a server. One that has expired is dropped when the next is used. */
export class Leases {
  readonly #limits: ServerLimits;
  readonly #open = new Map<string, Lease>();
  #held = 0;

  constructor(limits: ServerLimits) {
    this.#limits = limits;
  }

  /** It counts from now, so that walks under way cannot pass the limits together. */
  open(terms: Pick<Lease, 'startId' | 'type' | 'pageSize' | 'seconds'>): Lease {
    this.#dropExpired();
    if (this.#open.size >= this.#limits.pagedTraversals) {
      throw pastLimit(this.#limits, 'pagedTraversals');
    }
    const id = randomBytes(16).toString('hex');
    const lease = { ...terms, id, ids: [], next: 0, expires: Infinity };
    this.#open.set(id, lease);
    return lease;
  }

  add(lease: Lease, ids: readonly number[]): void {
    if (this.#held + ids.length + 1 > this.#limits.pagedIds) {
      throw pastLimit(this.#limits, 'pagedIds');
    }
    this.#held += ids.length + 1;
    lease.ids.push(ids.length);
    for (const id of ids) lease.ids.push(id);
  }

  get(id: string, startId: number): Lease {
    this.#dropExpired();
    const lease = this.#open.get(id);
    if (lease?.startId === startId) return lease;
    throw missing('There is no such paged traversal. It has ended, or its lease has run out.');
  }

  /** Takes the ids of the next results, and renews the lease. */
  take(lease: Lease): number[][] {
    const page: number[][] = [];
    while (page.length < lease.pageSize && lease.next < lease.ids.length) {
      const from = lease.next + 1;
      lease.next = from + (lease.ids[lease.next] ?? 0);
      page.push(lease.ids.slice(from, lease.next));
    }
    lease.expires = performance.now() + lease.seconds * 1000;
    return page;
  }

  close(lease: Lease): void {
    if (this.#open.delete(lease.id)) this.#held -= lease.ids.length;
  }

  #dropExpired(): void {
    const now = performance.now();
    for (const lease of this.#open.values()) if (lease.expires < now) this.close(lease);
  }
}
