import type { Lists } from '../../core/adjacency.js';
import type { Direction } from '../../core/direction.js';
import type { WholeGraph } from '../../core/graph-source.js';
import { withRoom } from '../../core/typed-arrays.js';
import type { Choice } from './choice.js';
import { Distances } from './distances.js';
import { isWeighted } from './weights.js';
import type { Work } from './work.js';

/** Sums that differ only by rounding, as 0.1 + 0.2 and 0.3 do, are a tie. */
const TIE = 1 + 1e-12;
/** A grid 600 nodes wide has more shortest paths than a float can count. */
const BIG = 2 ** 512;
const NODES_PER_TURN = 256;

/** Brandes' algorithm: from each start, count the shortest paths outward, and share them back. */
export async function betweenness(
  graph: WholeGraph,
  direction: Direction,
  choice: Choice,
  work: Work,
): Promise<Float64Array> {
  const starts = choice.among(graph);
  const distances = new Distances(graph.size, graph[direction]);
  const paths = new ShortestPaths(distances, graph[direction]);
  for (const start of starts) {
    await distances.from(start, work, 1 / starts.length);
    paths.begin(start);
    for (let from = 0; from < distances.count; from += NODES_PER_TURN) {
      const to = Math.min(from + NODES_PER_TURN, distances.count);
      if (work.spend(paths.count(from, to))) await work.pause();
    }
    for (let to = distances.count; to > 1; to -= NODES_PER_TURN) {
      if (work.spend(paths.share(Math.max(1, to - NODES_PER_TURN), to))) await work.pause();
    }
  }
  // With no direction, each path is found from both of its ends.
  const ways = direction === 'both' ? 2 : 1;
  const scale = (choice.kind === 'sample' ? graph.size / starts.length : 1) / ways;
  return paths.scores.map((score) => score * scale);
}

/** The shortest paths from one start. Its methods take ranks in the order of the distances. */
class ShortestPaths {
  /** By node, summed over all starts so far. */
  readonly scores: Float64Array;
  readonly #distances: Distances;
  readonly #lists: Lists;
  /** A node is the end of `paths * BIG ** power` shortest paths. */
  readonly #paths: Float64Array;
  readonly #power: Int32Array;
  readonly #isCounted: Uint8Array;
  /** How much of the paths to the nodes beyond it passes through each node. */
  readonly #dependency: Float64Array;
  /** The nodes that come next on a shortest path, and by rank where those of each node begin. */
  #next = new Int32Array(0);
  readonly #firstNext: Int32Array;

  constructor(distances: Distances, lists: Lists) {
    const size = distances.values.length;
    this.#distances = distances;
    this.#lists = lists;
    this.scores = new Float64Array(size);
    this.#paths = new Float64Array(size);
    this.#power = new Int32Array(size);
    this.#isCounted = new Uint8Array(size);
    this.#dependency = new Float64Array(size);
    this.#firstNext = new Int32Array(size + 1);
  }

  begin(start: number): void {
    const { order, count } = this.#distances;
    for (let rank = 0; rank < count; rank++) {
      const node = order[rank]!;
      this.#paths[node] = this.#power[node] = this.#isCounted[node] = 0;
    }
    this.#paths[start] = 1;
  }

  /** Hands each node's paths on to those that come next. @returns The steps that it took. */
  count(from: number, to: number): number {
    const { begin, end, target, cost } = this.#lists;
    const { order, values } = this.#distances;
    const weighted = isWeighted(this.#lists);
    let place = this.#firstNext[from]!;
    let steps = 0;
    for (let rank = from; rank < to; rank++) {
      const node = order[rank]!;
      const degree = end[node]! - begin[node]!;
      const next = (this.#next = withRoom(this.#next, place + degree));
      this.#settle(node);
      for (let at = begin[node]!; at < end[node]!; at++) {
        const far = target[at]!;
        const through = values[node]! + (weighted ? cost[at]! : 1);
        if (through > values[far]! * TIE || this.#isCounted[far] === 1) continue;
        this.#addPaths(node, (next[place++] = far));
      }
      this.#firstNext[rank + 1] = place;
      steps += 1 + degree;
    }
    return steps;
  }

  /** Scores each node from those that come next, farthest first. @returns The steps. */
  share(from: number, to: number): number {
    const [paths, first] = [this.#paths, this.#firstNext];
    for (let rank = to - 1; rank >= from; rank--) {
      const node = this.#distances.order[rank]!;
      let sum = 0;
      for (let at = first[rank]!; at < first[rank + 1]!; at++) {
        const far = this.#next[at]!;
        sum += (this.#pathsInPowerOf(node, far) / paths[far]!) * (1 + this.#dependency[far]!);
      }
      this.scores[node]! += this.#dependency[node] = sum;
    }
    return to - from + first[to]! - first[from]!;
  }

  #settle(node: number): void {
    this.#isCounted[node] = 1;
    if (this.#paths[node]! < BIG) return;
    this.#paths[node]! /= BIG;
    this.#power[node]!++;
  }

  #addPaths(node: number, far: number): void {
    if (this.#power[node]! > this.#power[far]!) {
      this.#paths[far] = this.#pathsInPowerOf(far, node);
      this.#power[far] = this.#power[node]!;
    }
    this.#paths[far]! += this.#pathsInPowerOf(node, far);
  }

  #pathsInPowerOf(node: number, other: number): number {
    const gap = this.#power[node]! - this.#power[other]!;
    return gap === 0 ? this.#paths[node]! : this.#paths[node]! * BIG ** gap;
  }
}
