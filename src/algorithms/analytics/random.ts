const WARM_UP = 15;

/** Seeded random numbers, by the small fast counting generator (sfc32). Not for secrets. */
export class Random {
  #a = 0;
  #b: number;
  #c: number;
  #counter = 1;

  constructor(seed: number) {
    this.#b = seed | 0;
    this.#c = Math.floor(seed / 2 ** 32) | 0;
    for (let round = 0; round < WARM_UP; round++) this.next();
  }

  /** From 0 up to 1, which it never is. */
  next(): number {
    const bits = (this.#a + this.#b + this.#counter) | 0;
    this.#counter = (this.#counter + 1) | 0;
    this.#a = this.#b ^ (this.#b >>> 9);
    this.#b = (this.#c + (this.#c << 3)) | 0;
    this.#c = (((this.#c << 21) | (this.#c >>> 11)) + bits) | 0;
    return (bits >>> 0) / 2 ** 32;
  }

  below(bound: number): number {
    return Math.floor(this.next() * bound);
  }

  /** `count` of the numbers below `size`, or all if there are fewer, in rising order. */
  sample(size: number, count: number): Int32Array {
    const chosen = new Int32Array(Math.min(size, count));
    for (let item = 0, taken = 0; taken < chosen.length; item++) {
      if (this.below(size - item) < chosen.length - taken) chosen[taken++] = item;
    }
    return chosen;
  }
}
