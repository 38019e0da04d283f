import type { Lists } from '../../core/adjacency.js';
import { reverse, type Direction } from '../../core/direction.js';
import type { WholeGraph } from '../../core/graph-source.js';
import { degree } from './degree.js';
import { isWeighted } from './weights.js';
import type { Work } from './work.js';

export interface PageRankSettings {
  readonly direction: Direction;
  readonly damping: number;
  readonly iterations: number;
  readonly tolerance: number;
}

/**
 * PageRank by power iteration. Each node gathers from those that lead to it, so a round reads at
 * random from one array and writes only in order.
 */
export async function pageRank(
  graph: WholeGraph,
  { direction, damping, iterations, tolerance }: PageRankSettings,
  work: Work,
): Promise<Float64Array> {
  const backward = graph[reverse(direction)];
  const ranks = new Ranks(await degree(graph, direction, work, 0), backward, damping);
  for (let round = 0; round < iterations; round++) {
    ranks.beginRound();
    await work.overNodes(backward, 1 / iterations, (from, to) => ranks.update(from, to));
    if (ranks.change <= tolerance) break;
  }
  return ranks.values;
}

class Ranks {
  readonly values: Float64Array;
  /** How far this round has moved all ranks. */
  change = 0;
  readonly #degrees: Float64Array;
  readonly #backward: Lists;
  readonly #damping: number;
  /** What each node sends along a relationship of weight 1, in this round and in the next. */
  #sent: Float64Array;
  #nextSent: Float64Array;
  /** The rank of the nodes that lead nowhere, which the next round spreads over all. */
  #dangling = 0;
  /** What every node gets in this round, whatever leads to it. */
  #base = 0;

  constructor(degrees: Float64Array, backward: Lists, damping: number) {
    const size = degrees.length;
    this.#degrees = degrees;
    this.#backward = backward;
    this.#damping = damping;
    this.values = new Float64Array(size).fill(1 / size);
    this.#sent = new Float64Array(size);
    this.#nextSent = new Float64Array(size);
    for (let node = 0; node < size; node++) this.#send(node, 1 / size);
  }

  beginRound(): void {
    [this.#sent, this.#nextSent] = [this.#nextSent, this.#sent];
    this.#base = (1 - this.#damping + this.#damping * this.#dangling) / this.values.length;
    this.#dangling = this.change = 0;
  }

  update(from: number, to: number): void {
    const { begin, end, target, cost } = this.#backward;
    const weighted = isWeighted(this.#backward);
    const sent = this.#sent;
    for (let node = from; node < to; node++) {
      const last = end[node]!;
      let sum = 0;
      if (weighted)
        for (let at = begin[node]!; at < last; at++) sum += sent[target[at]!]! * cost[at]!;
      else for (let at = begin[node]!; at < last; at++) sum += sent[target[at]!]!;
      const rank = this.#base + this.#damping * sum;
      this.change += Math.abs(rank - this.values[node]!);
      this.values[node] = rank;
      this.#send(node, rank);
    }
  }

  #send(node: number, rank: number): void {
    const total = this.#degrees[node]!;
    if (total === 0) this.#dangling += rank;
    else this.#nextSent[node] = rank / total;
  }
}
