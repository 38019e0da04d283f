import { checkName, invalidArgument } from '../../core/arguments.js';
import { quote, show } from '../../core/describe.js';
import { QueryError } from '../../core/errors.js';
import type { GraphNode } from '../../core/graph-node.js';
import type { GraphView } from '../../core/graph-source.js';
import { describeStored } from '../bad-cost.js';

/** Your own guess at the cost from a node to the goal. */
export type EstimateFunction = (node: GraphNode, goal: GraphNode) => number;

/** What steers `aStar`: one of `Estimates`, or a function. */
export type Estimate = StoredEstimate | EstimateFunction;

/** An estimate from two coordinates of each node. Make one with `Estimates`. */
export class StoredEstimate {
  /** Whether the coordinates are on a plane or on the Earth. */
  readonly kind: 'euclidean' | 'geographic';
  /** The two properties. */
  readonly keys: readonly [string, string];

  /** @internal */
  constructor(kind: StoredEstimate['kind'], keys: readonly [string, string]) {
    for (const key of keys) checkName(key, `A property of Estimates.${kind}()`);
    this.kind = kind;
    this.keys = keys;
  }
}

/** The stock estimates of `aStar`. */
export const Estimates = {
  /** The straight distance on a plane. */
  euclidean(x: string, y: string): StoredEstimate {
    return new StoredEstimate('euclidean', [x, y]);
  },

  /** The straight distance through the Earth in metres, from coordinates in degrees. */
  geographic(latitude: string, longitude: string): StoredEstimate {
    return new StoredEstimate('geographic', [latitude, longitude]);
  },
};

export function checkEstimate(estimate: Estimate, call: string): Estimate {
  if (typeof estimate === 'function' || estimate instanceof StoredEstimate) return estimate;
  throw invalidArgument(
    `The estimate of ${call} must be one of Estimates or a function, not ${show(estimate)}.`,
  );
}

/** An estimate as one search uses it. */
export interface Guide {
  /** The least that the way from a node to the goal can cost. */
  from(node: number): number;
  /** Called after each load, which may replace the arrays that it reads. */
  refresh?(): void;
}

const EARTH_RADIUS_METRES = 6_371_000;
const RADIANS = Math.PI / 180;

/** A stock estimate, from the view's arrays of coordinates. */
export class CoordinateGuide implements Guide {
  readonly #view: GraphView;
  readonly #keys: readonly [string, string];
  readonly #flat: boolean;
  readonly #goal: number;
  readonly #goalFirst: number = NaN;
  readonly #goalSecond: number = NaN;
  #first: Float64Array;
  #second: Float64Array;

  constructor(view: GraphView, { kind, keys }: StoredEstimate, goal: number) {
    this.#view = view;
    this.#keys = keys;
    this.#flat = kind === 'euclidean';
    this.#goal = goal;
    this.#first = view.nodeValues(keys[0]);
    this.#second = view.nodeValues(keys[1]);
    this.#goalFirst = this.#first[goal]!;
    this.#goalSecond = this.#second[goal]!;
  }

  refresh(): void {
    this.#first = this.#view.nodeValues(this.#keys[0]);
    this.#second = this.#view.nodeValues(this.#keys[1]);
  }

  from(node: number): number {
    const x = this.#first[node]! - this.#goalFirst;
    const y = this.#second[node]! - this.#goalSecond;
    const distance = this.#flat ? Math.sqrt(x * x + y * y) : this.#chord(node, x, y);
    if (distance < Infinity) return distance;
    throw this.#fault(node);
  }

  /** By the haversine, which keeps its precision over short distances. */
  #chord(node: number, north: number, east: number): number {
    const along = Math.sin((north * RADIANS) / 2);
    const across = Math.sin((east * RADIANS) / 2);
    const narrowing = Math.cos(this.#first[node]! * RADIANS) * Math.cos(this.#goalFirst * RADIANS);
    const squared = along * along + narrowing * across * across;
    return 2 * EARTH_RADIUS_METRES * Math.sqrt(Math.abs(squared));
  }

  /** The coordinate that is no number, or else the largest, whose square has overflowed. */
  #fault(node: number): QueryError {
    const used = [this.#goal, node].flatMap((at) =>
      this.#keys.map((key) => ({ at, key, value: this.#view.nodeValues(key)[at]! })),
    );
    const { at, key, value } =
      used.find((it) => !Number.isFinite(it.value)) ??
      used.sort((a, b) => Math.abs(b.value) - Math.abs(a.value))[0]!;
    return new QueryError(
      'INVALID_COST',
      `The coordinate ${quote(key)} of node ${this.#view.idOf(at)} ${describeStored(value)}. ` +
        'The estimate needs both coordinates of each node that the search reaches.',
    );
  }
}
