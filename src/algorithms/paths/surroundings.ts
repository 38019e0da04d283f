import { Levels } from './levels.js';
import type { Waiting } from './route.js';
import type { Search } from './search.js';

/** What lies around the two ends of a search, as far as it has been looked at. */
export class Surroundings {
  readonly ahead: Levels;
  readonly behind: Levels;
  readonly #search: Search;
  #toGoal: Levels | undefined;

  constructor(search: Search) {
    this.#search = search;
    this.ahead = new Levels(search, search.forward, search.start);
    this.behind = new Levels(search, search.backward, search.goal);
  }

  /** The depths of the two sides together. */
  get depth(): number {
    return this.ahead.depth + this.behind.depth;
  }

  /** False once one side has reached all that it can. */
  get isOpen(): boolean {
    return this.ahead.waiting > 0 && this.behind.waiting > 0;
  }

  /** The side that moves next. It stays the same until its level is finished. */
  get smaller(): Levels {
    return this.ahead.width <= this.behind.width ? this.ahead : this.behind;
  }

  /** @returns The first node that both sides reach, within `most` steps in all, or -1. */
  *meet(most: number): Waiting<number> {
    while (this.isOpen && this.depth < most) {
      const side = this.smaller;
      const meeting = yield* side.advance(side === this.ahead ? this.behind : this.ahead);
      if (meeting !== -1) return meeting;
    }
    return -1;
  }

  /** The distance to the goal of every node on a way of at most `most` steps, and of few others. */
  *toGoal(most: number): Waiting<Levels> {
    const search = this.#search;
    while (this.isOpen && this.depth < most) yield* this.smaller.advance();
    this.#toGoal ??= new Levels(search, search.backward, search.goal);
    yield* this.#toGoal.cover(search.goal, this.ahead, most);
    return this.#toGoal;
  }
}
