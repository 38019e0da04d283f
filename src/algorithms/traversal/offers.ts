import type { Adjacency } from '../../core/adjacency.js';
import type { GraphView } from '../../core/graph-source.js';
import { GrowingLists } from '../../core/growing-lists.js';
import { ANY_LABELS } from '../../core/labels.js';
import { includesType, isNone, type Types } from '../../core/ways.js';
import { offeredWays, type Expansion } from '../expansion.js';

const MOST_LIKELY = 1024;
/** A search with this many loads, and this few nodes in sight, is going along a chain. */
const [MANY_LOADS, FEW_NODES] = [8, 32];

type Listed = Omit<Expansion, 'expander'>;

/**
 * The relationships that an expansion offers at each node, in the order of a traversal: those
 * listed as outgoing, as incoming, and as both, and each of these groups by id.
 */
export class Offers extends GrowingLists implements Adjacency {
  readonly #groups: Adjacency[];
  /** All groups as one, which the source can follow along a chain that changes between them. */
  readonly #joined: Adjacency;
  /** Whether an earlier group may hold what belongs to the last one. */
  readonly #overlaps: boolean;
  /** Whether a loop that is both outgoing and incoming is offered only the first time. */
  readonly #distinct: boolean;
  #loads = 0;

  constructor(view: GraphView, listed: Listed, distinct: boolean) {
    super(false);
    this.#distinct = distinct;
    const { both } = listed;
    const [out, back] = [without(listed.out, both), without(listed.in, both)];
    const groups = [
      { out, in: [], labels: ANY_LABELS },
      { out: [], in: back, labels: ANY_LABELS },
      { out: both, in: both, labels: ANY_LABELS },
    ].filter((ways) => !isNone(ways.out) || !isNone(ways.in));
    this.#joined = view.adjacency(offeredWays(listed));
    this.#groups = groups.length > 1 ? groups.map((ways) => view.adjacency(ways)) : [this.#joined];
    this.#overlaps = !isNone(both) && (out === 'all' || back === 'all');
  }

  has(node: number): boolean {
    if (this.isFilled(node)) return true;
    if (!this.isLoaded(node)) return false;
    this.#fill(node);
    return true;
  }

  /** Like `has`, for a node whose relationships are not about to be read. */
  isLoaded(node: number): boolean {
    for (const group of this.#groups) if (!group.has(node)) return false;
    return true;
  }

  async load(nodes: Iterable<number>, likely: Iterable<number> = []): Promise<void> {
    if (this.#groups.length === 1) return this.#joined.load(nodes, likely);
    const needed = [...nodes];
    const ahead = new Set(needed);
    for (const node of likely) if (ahead.add(node).size > MOST_LIKELY) break;
    if (++this.#loads > MANY_LOADS && ahead.size < FEW_NODES) await this.#scout(needed, ahead);
    for (const group of this.#groups) await group.load(needed, ahead);
  }

  /** Adds the nodes that the source reaches by reading onward. */
  async #scout(needed: number[], ahead: Set<number>): Promise<void> {
    const joined = this.#joined;
    await joined.load(needed, ahead);
    for (const node of ahead) {
      if (!joined.has(node)) continue;
      for (let at = joined.begin[node]!; at < joined.end[node]!; at++) {
        if (ahead.size > MOST_LIKELY) return;
        if (!this.isLoaded(joined.target[at]!)) ahead.add(joined.target[at]!);
      }
    }
  }

  #fill(node: number): void {
    const groups = this.#groups;
    let most = 0;
    for (const group of groups) most += group.end[node]! - group.begin[node]!;
    this.start(node, most);
    const last = groups.at(-1)!;
    const claimed = this.#overlaps
      ? new Set(last.relationship.subarray(last.begin[node], last.end[node]))
      : undefined;
    const loops = this.#distinct && groups.length > 1 ? new Set<number>() : undefined;
    for (const group of groups) {
      const { target, relationship } = group;
      for (const at of placesById(group, node)) {
        if (group !== last && claimed?.has(relationship[at]!)) continue;
        if (loops?.has(relationship[at]!)) continue;
        if (target[at] === node) loops?.add(relationship[at]!);
        this.push(target[at]!, relationship[at]!, NaN);
      }
    }
    this.finish(node);
  }
}

function placesById({ begin, end, relationship }: Adjacency, node: number): number[] {
  const places = [];
  let sorted = true;
  for (let at = begin[node]!; at < end[node]!; at++) {
    if (places.length > 0 && relationship[at]! < relationship[at - 1]!) sorted = false;
    places.push(at);
  }
  return sorted ? places : places.sort((a, b) => relationship[a]! - relationship[b]!);
}

function without(types: Types, dropped: Types): Types {
  if (dropped === 'all') return [];
  return types === 'all' ? types : types.filter((type) => !includesType(dropped, type));
}
