import { resized } from './typed-arrays.js';

const GOLDEN_RATIO = 0x9e3779b1;

/**
 * Gives each node id a dense index, in the order in which they are added. It is a hash table on
 * typed arrays, since a Map takes five times the memory and holds at most 2^24 entries.
 */
export class NodeIndex {
  /** The id at each index. Adding may replace the array. */
  ids: Float64Array;
  size = 0;
  /** An index plus one, or 0 where free. */
  #slots = new Int32Array(0);
  #shift = 0;

  constructor(capacity = 64) {
    this.ids = new Float64Array(capacity);
    this.#rehash(capacity);
  }

  get bytes(): number {
    return this.ids.byteLength + this.#slots.byteLength;
  }

  /** -1 for an id that was never added. */
  indexOf(id: number): number {
    return this.#slots[this.#slotOf(id)]! - 1;
  }

  /** The id's index, which is new if the id is. */
  add(id: number): number {
    const slot = this.#slotOf(id);
    if (this.#slots[slot] !== 0) return this.#slots[slot]! - 1;
    const index = this.size++;
    if (index === this.ids.length) this.ids = resized(this.ids, 64 + index + (index >> 1));
    this.ids[index] = id;
    this.#slots[slot] = this.size;
    this.reserve(this.size);
    return index;
  }

  /** Makes the table fit for this many ids in one step. */
  reserve(count: number): void {
    if (count * 2 > this.#slots.length) this.#rehash(count);
  }

  #slotOf(id: number): number {
    const slots = this.#slots;
    let slot = Math.imul(id ^ (id / 2 ** 32), GOLDEN_RATIO) >>> this.#shift;
    while (slots[slot] !== 0 && this.ids[slots[slot]! - 1] !== id) {
      slot = (slot + 1) & (slots.length - 1);
    }
    return slot;
  }

  /** Makes the table more than twice as long as `count`. */
  #rehash(count: number): void {
    this.#shift = Math.clz32(Math.max(count, 1) * 2);
    this.#slots = new Int32Array(2 ** (32 - this.#shift));
    for (let at = 0; at < this.size; at++) this.#slots[this.#slotOf(this.ids[at]!)] = at + 1;
  }
}
