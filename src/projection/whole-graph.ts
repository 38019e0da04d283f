import { Budget } from '../algorithms/budget.js';
import type { Part, WholeGraph } from '../core/graph-source.js';
import { passesLabels } from '../core/labels.js';
import { includesType } from '../core/ways.js';
import { Entries } from './entries.js';
import { Span } from './memory-view.js';
import { END, IN, LOOPS, OUT, Topology } from './topology.js';

/** The part of a topology that an analysis asks for. It is a copy unless that is all of it. */
export async function wholeGraph(source: Topology, part: Part): Promise<WholeGraph> {
  const passes = source.labelSets.list.map((labels) => passesLabels(labels, part.labels));
  const follows = source.types.list.map((type) => includesType(part.types, type));
  const all = source.index.ids.subarray(0, source.size);
  const ids = all.filter((_, node) => passes[source.labels[node]!]);
  const isSame =
    ids.length === all.length &&
    !follows.includes(false) &&
    ids.every((id, node) => node === 0 || ids[node - 1]! < id);
  const topology = isSame ? source : await copy(source, ids.sort(), follows, part);
  return {
    size: ids.length,
    ids,
    out: new Span(topology, OUT, IN, part.cost),
    in: new Span(topology, LOOPS, END, part.cost),
    both: new Span(topology, OUT, END, part.cost),
    indexOf: (id) => topology.indexOf(id),
  };
}

async function copy(
  source: Topology,
  ids: Float64Array,
  follows: readonly boolean[],
  { signal }: Part,
): Promise<Topology> {
  const budget = new Budget(Infinity, signal);
  const topology = new Topology({ ...source.content, nodeProperties: [] }, ids.length);
  const renamed = new Int32Array(source.size).fill(-1);
  for (const id of ids) renamed[source.indexOf(id)] = topology.addNode(id);
  topology.labels.fill(0);
  const from = source.entries;
  const into = (topology.entries = new Entries(2 * source.relationshipCount, from.costs.length));
  for (let node = 0, place = 0; node < ids.length; node++) {
    const old = source.indexOf(ids[node]!);
    for (let run = OUT; run <= IN; run++) {
      topology.bounds[run]![node] = place;
      for (let at = source.bounds[run]![old]!; at < source.bounds[run + 1]![old]!; at++) {
        const target = renamed[from.target[at]!]!;
        if (target === -1 || !follows[from.type[at]!]) continue;
        into.take(from, at, at + 1, place);
        into.target[place++] = target;
      }
    }
    topology.bounds[END]![node] = place;
    const degree = source.bounds[END]![old]! - source.bounds[OUT]![old]!;
    if (budget.spend(1 + degree)) await budget.pause();
  }
  return topology;
}
