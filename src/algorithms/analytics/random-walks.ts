import type { Lists } from '../../core/adjacency.js';
import type { Direction } from '../../core/direction.js';
import { LimitError } from '../../core/errors.js';
import type { WholeGraph } from '../../core/graph-source.js';
import type { Random } from './random.js';
import type { Outcome } from './runner.js';
import { isWeighted } from './weights.js';
import type { Work } from './work.js';

export interface WalkSettings {
  readonly direction: Direction;
  readonly starts: Int32Array;
  readonly length: number;
  readonly walksPerNode: number;
  readonly random: Random;
  /** The most nodes that all walks together may hold. */
  readonly limit: number;
}

/** The place of the relationship to follow from a node, or -1 if there is none. */
type Chooser = (node: number) => number;

/** The ids along each walk, and how often each node was visited. */
export async function randomWalks(
  graph: WholeGraph,
  settings: WalkSettings,
  work: Work,
): Promise<Outcome<number[][]>> {
  const { direction, starts, length, walksPerNode, random, limit } = settings;
  const { ids, [direction]: lists } = graph;
  const count = starts.length * walksPerNode;
  if (count * (length + 1) > limit) throw tooManySteps(count, length, limit);
  const choose = isWeighted(lists) ? await byWeight(lists, random, work) : evenly(lists, random);
  const visits = new Float64Array(graph.size);
  const walks: number[][] = [];
  while (walks.length < count) {
    const walk: number[] = [];
    for (let node = starts[Math.floor(walks.length / walksPerNode)]!; ;) {
      visits[node]!++;
      if (work.spend(1)) await work.pause();
      const at = walk.push(ids[node]!) > length ? -1 : choose(node);
      if (at === -1) break;
      node = lists.target[at]!;
    }
    walks.push(walk);
    work.progress.advance(1 / count);
  }
  return { result: walks, column: { ids, values: visits, type: 'integer' } };
}

function evenly({ begin, end }: Lists, random: Random): Chooser {
  return (node) => {
    const degree = end[node]! - begin[node]!;
    return degree === 0 ? -1 : begin[node]! + random.below(degree);
  };
}

/** Searches running sums by halves, so that a step from a hub costs little more than any other. */
async function byWeight(lists: Lists, random: Random, work: Work): Promise<Chooser> {
  const { begin, end, cost } = lists;
  const sums = new Float64Array(cost.length);
  await work.overNodes(lists, 0, (from, to) => {
    for (let node = from; node < to; node++) {
      for (let at = begin[node]!, sum = 0; at < end[node]!; at++) sums[at] = sum += cost[at]!;
    }
  });
  return (node) => {
    let low = begin[node]!;
    let high = end[node]! - 1;
    if (high < low || sums[high] === 0) return -1;
    const point = random.next() * sums[high]!;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (sums[middle]! > point) high = middle;
      else low = middle + 1;
    }
    return low;
  };
}

function tooManySteps(count: number, length: number, limit: number): LimitError {
  return new LimitError(
    `${count} walks of length ${length} may visit more than ${limit} nodes. ` +
      'Ask randomWalks() for fewer or shorter ones, or raise limits.searchSteps.',
  );
}
