import type { Branch } from '../../traversal/branch.js';
import { TOLERANCE } from '../ties.js';

/** A branch, with what it cost. */
export interface Arrival {
  readonly branch: Branch;
  readonly before: Arrival | undefined;
  /** Of the last relationship, and of all since the root. */
  readonly cost: number;
  readonly weight: number;
}

interface Visit {
  weight: number;
  expanded: boolean;
  /** The nodes from which an arrival was as cheap as any so far. */
  from: number[];
  /** For each relationship by which an arrival was expanded, the states that it came with. */
  states?: Map<number, Set<unknown>>;
}

/** The cheapest arrivals at each node, in one search with an expander. */
export class Arrivals {
  readonly #visits = new Map<number, Visit>();
  readonly #ties: boolean;

  /** @param ties Whether an arrival that is no cheaper than an earlier one counts as well. */
  constructor(ties: boolean) {
    this.#ties = ties;
  }

  weightAt(node: number): number {
    return this.#visits.get(node)?.weight ?? Infinity;
  }

  isExpanded(node: number): boolean {
    return this.#visits.get(node)?.expanded === true;
  }

  /** Records an arrival. @returns Whether it may be worth expanding. */
  offer(arrival: Arrival): boolean {
    const { branch, before, weight } = arrival;
    const from = before === undefined ? [] : [before.branch.node];
    // A walk never turns straight back, but a tie that was put off may take a free step that way.
    if (before && arrival.cost <= TOLERANCE) this.#visits.get(from[0]!)!.from.push(branch.node);
    const visit = this.#visits.get(branch.node);
    if (visit === undefined) this.#visits.set(branch.node, { weight, expanded: false, from });
    else if (!this.#ties) {
      if (visit.expanded || weight >= visit.weight) return false;
      visit.weight = weight;
    } else {
      if (weight > visit.weight + TOLERANCE) return false;
      if (weight < visit.weight - TOLERANCE) visit.from = [];
      visit.from.push(...from);
      visit.weight = Math.min(weight, visit.weight);
      return this.isTie(arrival);
    }
    return true;
  }

  isCheapest({ branch, weight }: Arrival): boolean {
    return weight <= this.weightAt(branch.node) + (this.#ties ? TOLERANCE : 0);
  }

  /** Whether an arrival is as cheap as any, and is the first of its own path at that node. */
  isTie(arrival: Arrival): boolean {
    if (!this.isCheapest(arrival)) return false;
    const {
      branch: { node },
      before,
    } = arrival;
    const least = this.weightAt(node);
    for (let at = before; at !== undefined && at.weight >= least; at = at.before) {
      if (at.branch.node === node) return false;
    }
    return true;
  }

  /** Records an expansion. @returns False if one came by that relationship with that state. */
  claim({ branch }: Arrival): boolean {
    const visit = this.#visits.get(branch.node)!;
    visit.expanded = true;
    if (!this.#ties) return true;
    visit.states ??= new Map();
    const states = visit.states.get(branch.relationship) ?? new Set();
    const { size } = states;
    visit.states.set(branch.relationship, states.add(branch.inherited));
    return states.size > size;
  }

  /** The nodes from which cheapest arrivals lead to this one. */
  leadingTo(node: number): Set<number> {
    const nodes = new Set([node]);
    for (const each of nodes) for (const from of this.#visits.get(each)!.from) nodes.add(from);
    return nodes;
  }
}
