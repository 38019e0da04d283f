import { KeyMap } from '../loader/key-map.js';

const NUMBERED = /^(\D*)(0|[1-9]\d{0,14})$/;

/** A set of ids. Those that count up, as `7, 8, 9` or `e7, e8, e9` do, take no memory each. */
export class SeenIds {
  /** What stands before the number in the first id that has one. */
  #prefix: string | undefined;
  /** The first and the last number of each run, rising. */
  readonly #runs: number[] = [];
  readonly #others = new KeyMap();

  /** @returns Whether the id is new. */
  add(id: string): boolean {
    const found = NUMBERED.exec(id);
    if (found !== null && found[1] === (this.#prefix ??= found[1])) {
      const [runs, number] = [this.#runs, Number(found[2])];
      const highest = runs.at(-1) ?? -Infinity;
      if (number === highest + 1) runs[runs.length - 1] = number;
      else if (number > highest) runs.push(number, number);
      if (number > highest) return true;
      if (this.#inRuns(number)) return false;
    }
    if (this.#others.get(id) !== undefined) return false;
    this.#others.set(id, 1);
    return true;
  }

  #inRuns(number: number): boolean {
    const runs = this.#runs;
    let [low, high] = [0, runs.length / 2];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((runs[2 * middle + 1] ?? 0) < number) low = middle + 1;
      else high = middle;
    }
    return (runs[2 * low] ?? Infinity) <= number;
  }
}
