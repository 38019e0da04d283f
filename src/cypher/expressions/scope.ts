import type { Value } from '../values/value.js';

/** The values of the variables, each in its slot. A stage copies a row before it adds to it. */
export type Row = Value[];

/** The variables at one point of a query, and their slots. It grows as clauses are planned. */
export class Scope {
  readonly #slots: Map<string, number>;
  /** Shared by the scopes of one row, so that none gives out a slot that another has. */
  readonly #width: { used: number };

  constructor(slots: Iterable<[string, number]> = [], width = { used: 0 }) {
    this.#slots = new Map(slots);
    this.#width = width;
  }

  /** How many slots have been given out. */
  get width(): number {
    return this.#width.used;
  }

  /** In the order of their declaration. */
  get names(): string[] {
    return [...this.#slots.keys()];
  }

  has(name: string): boolean {
    return this.#slots.has(name);
  }

  /** The slot of a variable that the checks have found to be in scope. */
  slotOf(name: string): number {
    const slot = this.#slots.get(name);
    if (slot === undefined) throw new Error(`The variable ${name} has no slot.`);
    return slot;
  }

  /** Gives the name a new slot, or the given one. It hides any earlier variable of that name. */
  declare(name: string, slot = this.reserve()): number {
    this.#slots.set(name, slot);
    return slot;
  }

  /** A slot with no name. */
  reserve(): number {
    return this.#width.used++;
  }

  /** A scope over the same rows, whose new variables this one does not see. */
  child(): Scope {
    return new Scope(this.#slots, this.#width);
  }
}
