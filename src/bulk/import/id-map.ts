import { KeyMap } from '../loader/key-map.js';

/** The array may be this many times as long as there are ids, so sparse ones cannot bloat it. */
const MOST_SLOTS_PER_ID = 4;
const FIRST_SLOTS = 64;
const ZERO = 48;

/** Numbers by id. Most files count their nodes from 0 or 1, and those ids index an array. */
export class IdMap {
  #counted = new Float64Array(FIRST_SLOTS).fill(NaN);
  #size = 0;
  readonly #others = new KeyMap();

  get(id: string): number | undefined {
    const index = indexOf(id);
    const found = index < this.#counted.length ? (this.#counted[index] ?? NaN) : NaN;
    return Number.isNaN(found) ? this.#others.get(id) : found;
  }

  set(id: string, value: number): void {
    const index = indexOf(id);
    const old = this.#counted;
    if (this.get(id) === undefined) this.#size++;
    if (index >= old.length && 2 * index <= MOST_SLOTS_PER_ID * this.#size) {
      this.#counted = new Float64Array(2 * index).fill(NaN);
      this.#counted.set(old);
    }
    if (index < this.#counted.length) this.#counted[index] = value;
    else this.#others.set(id, value);
  }
}

/** The number that an id is the plain digits of, or else one past any array. `07` is not `7`. */
function indexOf(id: string): number {
  const none = 2 ** 30 - 1;
  if (id.length === 0 || id.length > 9 || (id.length > 1 && id.startsWith('0'))) return none;
  let index = 0;
  for (let at = 0; at < id.length; at++) {
    const digit = id.charCodeAt(at) - ZERO;
    if (digit < 0 || digit > 9) return none;
    index = 10 * index + digit;
  }
  return index;
}
