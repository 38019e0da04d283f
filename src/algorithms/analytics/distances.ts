import type { Lists } from '../../core/adjacency.js';
import { MinHeap } from '../min-heap.js';
import { isWeighted } from './weights.js';
import type { Work } from './work.js';

const STEPS_PER_TURN = 16_384;

/**
 * The distances from one node to all, by Dijkstra's algorithm, or breadth first where there are no
 * weights. It serves for one start after another, each at the cost of only what that reaches.
 */
export class Distances {
  /** By node. Infinity for one that was not reached. */
  readonly values: Float64Array;
  /** The nodes that were reached, nearest first, from the start itself up to `count`. */
  readonly order: Int32Array;
  count = 0;
  readonly #lists: Lists;
  readonly #heap = new MinHeap();
  /** How many nodes of `order` have had their relationships followed. */
  #followed = 0;

  constructor(size: number, lists: Lists) {
    this.values = new Float64Array(size).fill(Infinity);
    this.order = new Int32Array(size);
    this.#lists = lists;
  }

  /** @param share The fraction of the analysis that this search is. */
  async from(start: number, work: Work, share: number): Promise<void> {
    const weighted = isWeighted(this.#lists);
    const perNode = share / this.values.length;
    this.#reset(start, weighted);
    for (let before = 0; ; before = this.#followed) {
      const steps = weighted ? this.#cheapestFirst() : this.#breadthFirst();
      work.progress.advance(perNode * (this.#followed - before));
      if (work.spend(steps)) await work.pause();
      if (steps < STEPS_PER_TURN) break;
    }
    work.progress.advance(perNode * (this.values.length - this.count));
  }

  #reset(start: number, weighted: boolean): void {
    for (let at = 0; at < this.count; at++) this.values[this.order[at]!] = Infinity;
    this.count = this.#followed = this.values[start] = 0;
    if (weighted) this.#heap.push(start, 0);
    else this.order[this.count++] = start;
  }

  /** Goes on for one turn, or to the end. @returns The steps that it took. */
  #breadthFirst(): number {
    const { begin, end, target } = this.#lists;
    const { values, order } = this;
    let steps = 0;
    while (this.#followed < this.count && steps < STEPS_PER_TURN) {
      const node = order[this.#followed++]!;
      const distance = values[node]! + 1;
      for (let at = begin[node]!, last = end[node]!; at < last; at++) {
        const far = target[at]!;
        if (values[far]! <= distance) continue;
        values[far] = distance;
        order[this.count++] = far;
      }
      steps += 1 + end[node]! - begin[node]!;
    }
    return steps;
  }

  #cheapestFirst(): number {
    const { begin, end, target, cost } = this.#lists;
    const { values, order } = this;
    const heap = this.#heap;
    let steps = 0;
    for (; heap.least < Infinity && steps < STEPS_PER_TURN; steps++) {
      const distance = heap.least;
      const node = heap.pop();
      if (distance > values[node]!) continue;
      order[this.count++] = node;
      for (let at = begin[node]!, last = end[node]!; at < last; at++) {
        const far = target[at]!;
        const through = distance + cost[at]!;
        if (through < values[far]!) heap.push(far, (values[far] = through));
      }
      steps += end[node]! - begin[node]!;
    }
    this.#followed = this.count;
    return steps;
  }
}
