import type { Lease } from './session.js';

/** A call that waits for a connection. */
export interface Waiter {
  take(lease: Lease): void;
  fail(error: Error): void;
}

interface Place {
  waiter: Waiter | undefined;
  /** Whether its waiter came after the request was made, and so is owed a longer wait. */
  inherited: boolean;
}

/**
 * Places in a pool's queue. pg cannot take a request back, so the place of a waiter who leaves goes
 * to the next. Otherwise each call that a stream served would leave one behind.
 */
export class PoolQueue {
  readonly #request: () => Promise<Lease>;
  readonly #vacant = new Set<Place>();

  constructor(request: () => Promise<Lease>) {
    this.#request = request;
  }

  /** Gives the function by which a waiter that was not served leaves. */
  join(waiter: Waiter): () => void {
    const [vacant] = this.#vacant;
    const place = vacant ?? { waiter, inherited: false };
    if (vacant === undefined) this.#ask(place);
    else this.#vacant.delete(Object.assign(vacant, { waiter, inherited: true }));
    return () => {
      if (place.waiter !== waiter) return;
      place.waiter = undefined;
      this.#vacant.add(place);
    };
  }

  #ask(place: Place): void {
    const end = (): Waiter | undefined => {
      const { waiter } = place;
      place.waiter = undefined;
      this.#vacant.delete(place);
      return waiter;
    };
    place.inherited = false;
    this.#request().then(
      (lease) => {
        const waiter = end();
        if (waiter === undefined) lease.release();
        else waiter.take(lease);
      },
      (error: Error) => (place.inherited && place.waiter ? this.#ask(place) : end()?.fail(error)),
    );
  }
}
