import type { Budget } from '../budget.js';
import { isSameRoute, type Finding, type Route, type Waiting } from './route.js';
import { walk, type Course } from './walk.js';

/** Sums of costs that differ by no more than this are equal. */
export const TOLERANCE = 1e-8;

/** The last relationship of a best way to some node. */
export interface Step {
  readonly from: number;
  readonly relationship: number;
  readonly cost: number;
  /** By how much the way is dearer than the very best, within the tolerance. */
  readonly excess: number;
}

export function addStep(steps: Map<number, Step[]>, to: number, step: Step): void {
  const known = steps.get(to);
  if (known === undefined) steps.set(to, [step]);
  else known.push(step);
}

/**
 * All the best paths to one goal, as a graph of their steps, which is small however many they are.
 * It is walked backwards, since every step into a node can be traced to the start.
 */
export class Ties {
  readonly #start: number;
  readonly #stepsInto: (node: number) => readonly Step[] | undefined;
  /** The nodes, numbered from the goal. The fields below go by these numbers. */
  readonly #nodes: number[];
  readonly #numbers: Map<number, number>;
  /** Where each node's steps begin, and so where those of the node before it end. */
  readonly #bounds = [0];
  readonly #steps: Step[] = [];
  readonly #targets: number[] = [];

  constructor(start: number, goal: number, stepsInto: (node: number) => Step[] | undefined) {
    this.#start = start;
    this.#stepsInto = stepsInto;
    this.#nodes = [goal];
    this.#numbers = new Map([[goal, 0]]);
  }

  /** @param given A route that the caller has given already. */
  *find(search: { budget: Budget; counting: boolean }, given?: Route): Finding {
    const { budget, counting } = search;
    yield* this.#gather(budget);
    const count = counting ? this.#count() : undefined;
    if (count !== undefined) return yield given === undefined ? count : count - 1;
    for (const places of walk(this.#course(), budget)) {
      if (places instanceof Promise) {
        yield places;
        continue;
      }
      const route = this.#route(places);
      if (budget.spend(places.length)) yield budget.pause();
      if (given === undefined || !isSameRoute(route, given)) yield route;
    }
  }

  *#gather(budget: Budget): Waiting {
    for (const node of this.#nodes) {
      const steps = (node === this.#start ? undefined : this.#stepsInto(node)) ?? [];
      for (const step of steps) {
        if (!this.#numbers.has(step.from)) {
          this.#numbers.set(step.from, this.#nodes.push(step.from) - 1);
        }
        this.#steps.push(step);
        this.#targets.push(this.#numbers.get(step.from)!);
      }
      this.#bounds.push(this.#steps.length);
      if (budget.spend(steps.length)) yield budget.pause();
    }
  }

  /** By addition alone. That cannot be with a cycle of free steps, or with too much excess. */
  #count(): number | undefined {
    const size = this.#nodes.length;
    const waiting = new Int32Array(size);
    const ways = new Float64Array(size);
    const excess = new Float64Array(size);
    for (const node of this.#targets) waiting[node]!++;
    ways[0] = 1;
    const ready = waiting[0] === 0 ? [0] : [];
    for (const node of ready) {
      for (let at = this.#bounds[node]!; at < this.#bounds[node + 1]!; at++) {
        const next = this.#targets[at]!;
        ways[next]! += ways[node]!;
        excess[next] = Math.max(excess[next]!, excess[node]! + this.#steps[at]!.excess);
        if (--waiting[next]! === 0) ready.push(next);
      }
    }
    const start = this.#numbers.get(this.#start)!;
    return ready.length === size && excess[start]! <= TOLERANCE ? ways[start] : undefined;
  }

  #course(): Course {
    const bounds = Int32Array.from(this.#bounds);
    const target = Int32Array.from(this.#targets);
    return {
      lists: { begin: bounds, end: bounds.subarray(1), target, relationship: new Float64Array(0) },
      root: 0,
      goal: this.#numbers.get(this.#start)!,
      most: TOLERANCE,
      trails: false,
      learns: true,
      toll: (place) => this.#steps[place]!.excess,
      remaining: () => 0,
    };
  }

  #route(places: readonly number[]): Route {
    const steps = places.map((place) => this.#steps[place]!).reverse();
    return {
      nodes: [...steps.map((step) => step.from), this.#nodes[0]!],
      relationships: steps.map((step) => step.relationship),
      costs: steps.map((step) => step.cost),
    };
  }
}
