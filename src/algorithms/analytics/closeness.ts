import { reverse, type Direction } from '../../core/direction.js';
import type { WholeGraph } from '../../core/graph-source.js';
import type { Choice } from './choice.js';
import { Distances } from './distances.js';
import type { Column } from './storage.js';
import type { Work } from './work.js';

/** A score from the other nodes that a node reaches, the sum of its distances, and all others. */
export type Measure = (reached: number, sum: number, others: number) => number;

/** Wasserman and Faust's form, in which a node close to only a few does not come first. */
export const closeness: Measure = (reached, sum, others) => (reached / sum) * (reached / others);

export const barycenter: Measure = (_, sum) => 1 / sum;

/** Scores nodes by their distances to the others. Where those add up to 0, so does the score. */
export async function distanceCentrality(
  graph: WholeGraph,
  settings: { direction: Direction; choice: Choice; measure: Measure },
  work: Work,
): Promise<Column> {
  const { direction, choice, measure } = settings;
  const nodes = choice.among(graph);
  const isSample = choice.kind === 'sample';
  const { reached, sums } = await (isSample ? estimate : add)(graph, direction, nodes, work);
  return {
    ids: isSample ? graph.ids : Float64Array.from(nodes, (node) => graph.ids[node]!),
    values: sums.map((sum, at) => sum && measure(reached[at]!, sum, graph.size - 1)),
    type: 'float',
  };
}

interface Totals {
  readonly reached: Float64Array;
  readonly sums: Float64Array;
}

/** The totals of each of `nodes`, by a search from it. */
async function add(
  graph: WholeGraph,
  direction: Direction,
  nodes: Int32Array,
  work: Work,
): Promise<Totals> {
  const distances = new Distances(graph.size, graph[direction]);
  const [reached, sums] = [new Float64Array(nodes.length), new Float64Array(nodes.length)];
  for (let at = 0; at < nodes.length; at++) {
    await distances.from(nodes[at]!, work, 1 / nodes.length);
    const { values, order, count } = distances;
    reached[at] = count - 1;
    for (let rank = 1; rank < count; rank++) sums[at]! += values[order[rank]!]!;
  }
  return { reached, sums };
}

/** The totals of every node, scaled up from a search backward from each node of a sample. */
async function estimate(
  graph: WholeGraph,
  direction: Direction,
  sample: Int32Array,
  work: Work,
): Promise<Totals> {
  const { size } = graph;
  const distances = new Distances(size, graph[reverse(direction)]);
  const [reached, sums] = [new Float64Array(size), new Float64Array(size)];
  for (const goal of sample) {
    await distances.from(goal, work, 1 / sample.length);
    const { values, order, count } = distances;
    for (let rank = 1; rank < count; rank++) {
      reached[order[rank]!]!++;
      sums[order[rank]!]! += values[order[rank]!]!;
    }
  }
  for (let node = 0, next = 0; node < size; node++) {
    // A node of the sample was measured against one node fewer.
    const isSampled = sample[next] === node;
    if (isSampled) next++;
    const scale = (size - 1) / Math.max(1, sample.length - Number(isSampled));
    reached[node]! *= scale;
    sums[node]! *= scale;
  }
  return { reached, sums };
}
