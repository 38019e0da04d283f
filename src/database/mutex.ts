/** Lets callers take turns, first come first served. */
export class Mutex {
  #last: Promise<void> = Promise.resolve();

  /** Waits for a turn, and gives the function that ends it. */
  async acquire(): Promise<() => void> {
    const previous = this.#last;
    let release!: () => void;
    this.#last = new Promise((resolve) => (release = resolve));
    await previous;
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
