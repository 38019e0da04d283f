import { checkName, invalidArgument } from '../../core/arguments.js';
import { show } from '../../core/describe.js';
import type { GraphRelationship } from '../../core/graph-relationship.js';
import { badCost } from '../bad-cost.js';

/** Your own cost of a relationship: a number from 0 up, or Infinity if it cannot be passed. */
export type CostFunction = (relationship: GraphRelationship) => number;

/** What a relationship costs: the name of a property, `Costs.property(…)`, or a function. */
export type Cost = string | StoredCosts | CostFunction;

/** Costs that are read from a property. Make them with `Costs.property`. */
export class StoredCosts {
  /** The property. */
  readonly key: string;
  /** The cost of a relationship that lacks the property. */
  readonly fallback: number | undefined;

  /** @internal */
  constructor(key: string, fallback: number | undefined) {
    this.key = key;
    this.fallback = fallback;
  }

  /** @internal The cost for a stored number, or NaN if it gives none. */
  tryOf(stored: number): number {
    if (stored >= 0) return stored;
    return Number.isNaN(stored) ? (this.fallback ?? NaN) : NaN;
  }

  /** @internal */
  of(stored: number, relationshipId: number): number {
    const cost = this.tryOf(stored);
    if (cost >= 0) return cost;
    throw badCost(relationshipId, this.key, stored);
  }
}

/** The stock costs of `dijkstra` and `aStar`. */
export const Costs = {
  /**
   * The value of a property, which is a number from 0 up or the text of one. A relationship that
   * lacks it costs `fallback`, and is an error if there is none.
   */
  property(key: string, fallback?: number): StoredCosts {
    checkName(key, 'The name of a cost property');
    if (fallback !== undefined && !(typeof fallback === 'number' && fallback >= 0)) {
      const fault = `must be a number from 0 up, not ${show(fallback)}`;
      throw invalidArgument(`The fallback of Costs.property() ${fault}.`);
    }
    return new StoredCosts(key, fallback);
  },
};

export function checkCost(cost: Cost, call: string): StoredCosts | CostFunction {
  if (typeof cost === 'string') return Costs.property(cost);
  if (typeof cost === 'function' || cost instanceof StoredCosts) return cost;
  throw invalidArgument(
    `The cost of ${call} must be a property's name, Costs.property(…) or a function, ` +
      `not ${show(cost)}.`,
  );
}
