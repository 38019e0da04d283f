import type { Adjacency, Lists } from '../core/adjacency.js';
import type { GraphView, Needs } from '../core/graph-source.js';
import { GrowingLists } from '../core/growing-lists.js';
import { passesLabels } from '../core/labels.js';
import { includesType, isNone, type Types, type Ways } from '../core/ways.js';
import { notFound } from '../store/read-records.js';
import { END, IN, LOOPS, OUT, type Topology } from './topology.js';

/** Each may grow to the size of the projection's own entries. */
const MOST_FILTERED = 4;
const NO_COSTS = new Float64Array(0);

/** One version of a projection, as a search sees it. */
export class MemoryView implements GraphView {
  readonly #topology: Topology;
  readonly #cost: string | undefined;
  readonly #adjacencies = new Map<string, Adjacency>();

  constructor(topology: Topology, needs: Needs) {
    const missing = needs.nodes.find((id) => topology.indexOf(id) === -1);
    if (missing !== undefined) throw notFound('node', missing);
    this.#topology = topology;
    this.#cost = needs.cost;
  }

  get size(): number {
    return this.#topology.size;
  }

  indexOf(id: number): number {
    return this.#topology.indexOf(id);
  }

  idOf(node: number): number {
    return this.#topology.index.ids[node]!;
  }

  adjacency(ways: Ways): Adjacency {
    const key = JSON.stringify([ways.out, ways.in, ways.labels, this.#cost]);
    let adjacency = this.#adjacencies.get(key);
    if (adjacency === undefined) this.#adjacencies.set(key, (adjacency = this.#find(ways, key)));
    return adjacency;
  }

  nodeValues(key: string): Float64Array {
    return this.#topology.values[this.#topology.content.nodeProperties.indexOf(key)]!;
  }

  #find(ways: Ways, key: string): Adjacency {
    const topology = this.#topology;
    const { filtered, types, labelSets } = topology;
    const isWhole = (side: Types): boolean =>
      isNone(side) || types.list.every((type) => includesType(side, type));
    const followsAny = !isNone(ways.out) || !isNone(ways.in);
    const passes = labelSets.list.every((labels) => passesLabels(labels, ways.labels));
    if (followsAny && isWhole(ways.out) && isWhole(ways.in) && passes) {
      const [first, last] = [isNone(ways.out) ? LOOPS : OUT, isNone(ways.in) ? IN : END];
      return new Span(topology, first, last, this.#cost);
    }
    const adjacency = filtered.get(key) ?? new Filtered(topology, ways, this.#cost);
    filtered.delete(key);
    filtered.set(key, adjacency);
    if (filtered.size > MOST_FILTERED) filtered.delete(filtered.keys().next().value!);
    return adjacency;
  }
}

/** Whole runs of each block, with no copy. */
export class Span implements Adjacency {
  readonly begin: Int32Array;
  readonly end: Int32Array;
  readonly target: Int32Array;
  readonly relationship: Float64Array;
  readonly cost: Float64Array;

  constructor({ bounds, entries, content }: Topology, first: number, last: number, cost?: string) {
    this.begin = bounds[first]!;
    this.end = bounds[last]!;
    this.target = entries.target;
    this.relationship = entries.relationship;
    this.cost = cost === undefined ? NO_COSTS : entries.costs[content.weights.indexOf(cost)]!;
  }

  has(): boolean {
    return true;
  }

  async load(): Promise<void> {}
}

/** Some of each block's entries, which are copied out when a search first comes to the node. */
class Filtered extends GrowingLists implements Adjacency {
  readonly #topology: Topology;
  readonly #whole: Lists;
  /** For each run, whether each type is followed. */
  readonly #follows: boolean[][];
  readonly #passes: boolean[];

  constructor(topology: Topology, ways: Ways, cost: string | undefined) {
    super(cost !== undefined);
    // Memory that is never written takes no room, and growing would write all of it.
    this.begin = new Int32Array(topology.size);
    this.end = new Int32Array(topology.size);
    this.#topology = topology;
    this.#whole = new Span(topology, OUT, END, cost);
    this.#follows = [[ways.out], [ways.out, ways.in], [ways.in]].map((sides) =>
      topology.types.list.map((type) => sides.some((side) => includesType(side, type))),
    );
    this.#passes = topology.labelSets.list.map((labels) => passesLabels(labels, ways.labels));
  }

  has(node: number): boolean {
    if (!this.isFilled(node)) this.#fill(node);
    return true;
  }

  async load(nodes: Iterable<number>): Promise<void> {
    for (const node of nodes) this.has(node);
  }

  #fill(node: number): void {
    const { bounds, labels, entries } = this.#topology;
    const { begin, end, target, relationship, cost } = this.#whole;
    this.start(node, end[node]! - begin[node]!);
    for (let run = OUT; run <= IN; run++) {
      const follows = this.#follows[run]!;
      if (!follows.includes(true)) continue;
      for (let at = bounds[run]![node]!; at < bounds[run + 1]![node]!; at++) {
        if (!follows[entries.type[at]!] || !this.#passes[labels[target[at]!]!]) continue;
        this.push(target[at]!, relationship[at]!, cost === NO_COSTS ? NaN : cost[at]!);
      }
    }
    this.finish(node);
  }
}
