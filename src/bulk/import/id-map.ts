/** A Map holds no more than 2^24 entries. */
const MOST_PER_MAP = 2 ** 23;

/** Below this length V8 copies a substring. From it on, the substring keeps its whole chunk alive. */
const SHORTEST_SLICE = 13;

/** Numbers by id, for any count of ids. */
export class IdMap {
  #newest = new Map<string, number>();
  readonly #full: Map<string, number>[] = [];

  get(id: string): number | undefined {
    let found = this.#newest.get(id);
    for (let at = 0; found === undefined && at < this.#full.length; at++) {
      found = this.#full[at]?.get(id);
    }
    return found;
  }

  /** Does nothing, and says so, if the id is there already. */
  add(id: string, value: number): boolean {
    if (this.get(id) !== undefined) return false;
    if (this.#newest.size === MOST_PER_MAP) {
      this.#full.push(this.#newest);
      this.#newest = new Map();
    }
    this.#newest.set(id.length < SHORTEST_SLICE ? id : ` ${id}`.slice(1), value);
    return true;
  }
}
