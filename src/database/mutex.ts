import { throwIfCancelled } from '../core/arguments.js';
import { unlessAborted } from './signals.js';

/** Lets callers take turns, first come first served. */
export class Mutex {
  #last: Promise<void> = Promise.resolve();

  /** Waits for a turn, and gives the function that ends it. The signal gives up the place. */
  async acquire(signal?: AbortSignal): Promise<() => void> {
    throwIfCancelled(signal);
    const previous = this.#last;
    let release!: () => void;
    this.#last = new Promise((resolve) => (release = resolve));
    try {
      await (signal === undefined ? previous : unlessAborted(previous, signal));
    } catch (error) {
      void previous.then(release);
      throw error;
    }
    return release;
  }

  async run<T>(work: () => Promise<T>): Promise<T> {
    const release = await this.acquire();
    try {
      return await work();
    } finally {
      release();
    }
  }
}
