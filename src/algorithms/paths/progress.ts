import type { Adjacency } from '../../core/adjacency.js';
import type { GraphView } from '../../core/graph-source.js';
import type { Budget } from '../budget.js';
import type { Step } from './ties.js';

interface Reached {
  readonly depth: number;
  /** The relationships into it from the level before, in the order in which they were met. */
  readonly steps: Step[];
}

/**
 * How far a breadth-first search from one node has come. It outlives any one view of the graph,
 * and so goes by ids. It is sound wherever it is interrupted, since a node is expanded at once.
 */
export class Progress {
  /** In the order in which they were reached. */
  readonly reached = new Map<number, Reached>();
  readonly #queue: number[];
  #next = 0;

  constructor(startId: number) {
    this.reached.set(startId, { depth: 0, steps: [] });
    this.#queue = [startId];
  }

  /** Whether nothing was read yet, not even that the start exists. */
  get isNew(): boolean {
    return this.#next === 0;
  }

  /** Every node this near is known with all its steps. Infinity once the search is finished. */
  get depth(): number {
    const next = this.#queue[this.#next];
    return next === undefined ? Infinity : this.reached.get(next)!.depth;
  }

  /** The first nodes of those that are yet to be expanded. */
  waiting(most = Infinity): number[] {
    return this.#queue.slice(this.#next, this.#next + most);
  }

  /** Expands the rest of a level, or its first nodes. The view must have those. */
  async advance(
    view: GraphView,
    adjacency: Adjacency,
    budget: Budget,
    most = Infinity,
  ): Promise<void> {
    const { depth } = this;
    const level = this.waiting(most)
      .filter((id) => this.reached.get(id)!.depth === depth)
      .map((id) => view.indexOf(id));
    if (!level.every((node) => adjacency.has(node))) await adjacency.load(level);
    for (const node of level) {
      const { begin, end, target, relationship } = adjacency;
      const from = this.#queue[this.#next++]!;
      for (let at = begin[node]!; at < end[node]!; at++) {
        const id = view.idOf(target[at]!);
        const known = this.reached.get(id);
        if (known !== undefined && known.depth <= depth) continue;
        const step = { from, relationship: relationship[at]!, cost: 1, excess: 0 };
        if (known !== undefined) known.steps.push(step);
        else {
          this.reached.set(id, { depth: depth + 1, steps: [step] });
          this.#queue.push(id);
        }
      }
      if (budget.spend(end[node]! - begin[node]!)) await budget.pause();
    }
  }
}
