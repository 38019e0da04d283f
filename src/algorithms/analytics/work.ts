import type { Lists } from '../../core/adjacency.js';
import type { WholeGraph } from '../../core/graph-source.js';
import { Budget } from '../budget.js';
import type { Progress } from './progress.js';

const STEPS_PER_CHUNK = 16_384;

/** The budget of one analysis, which has no limit, and its progress. */
export class Work extends Budget {
  readonly progress: Progress;
  readonly #size: number;

  constructor(graph: WholeGraph, progress: Progress, signal: AbortSignal | undefined) {
    super(Infinity, signal);
    this.progress = progress;
    this.#size = graph.size;
  }

  /**
   * Hands out all nodes in chunks with about as many entries of `lists` in each, and pauses between
   * them. The loop over a chunk is thus a small synchronous function, which V8 compiles best.
   *
   * @param share The fraction of the analysis that this pass is.
   */
  async overNodes(
    lists: Lists,
    share: number,
    visit: (from: number, to: number) => void,
  ): Promise<void> {
    for (let from = 0, to; from < this.#size; from = to) {
      to = chunkEnd(lists, from, this.#size);
      visit(from, to);
      this.progress.advance((share * (to - from)) / this.#size);
      if (this.spend(STEPS_PER_CHUNK)) await this.pause();
    }
  }
}

function chunkEnd({ begin, end }: Lists, from: number, size: number): number {
  let to = from;
  for (let steps = 0; to < size && steps < STEPS_PER_CHUNK; to++) {
    steps += 1 + end[to]! - begin[to]!;
  }
  return to;
}
