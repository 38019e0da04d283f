import type { Value } from '../values/value.js';

/** The values of the variables, each in its slot. A stage copies a row before it adds to it. */
export type Row = Value[];

/** The variables at one point of a query, and their slots. It grows as clauses are planned. */
export class Scope {
  /** Each name's slots, of which a later one hides an earlier. */
  readonly #slots = new Map<string, number[]>();
  /** Shared by the scopes of one row, so that none gives out a slot that another has. */
  readonly #width: { used: number };
  readonly #parent: Scope | undefined;
  /** The parent's slots from this one on came later. A copy would make a long script quadratic. */
  readonly #inherited: number;

  constructor(parent?: Scope) {
    this.#parent = parent;
    this.#width = parent === undefined ? { used: 0 } : parent.#width;
    this.#inherited = this.#width.used;
  }

  /** How many slots have been given out. */
  get width(): number {
    return this.#width.used;
  }

  get names(): string[] {
    const inherited = this.#parent?.names.filter((name) => this.has(name)) ?? [];
    return [...new Set([...inherited, ...this.#slots.keys()])];
  }

  has(name: string): boolean {
    return this.#find(name, Infinity) !== undefined;
  }

  /** The slot of a variable that the checks have found to be in scope. */
  slotOf(name: string): number {
    const slot = this.#find(name, Infinity);
    if (slot === undefined) throw new Error(`The variable ${name} has no slot.`);
    return slot;
  }

  /** Gives the name a new slot. It hides any earlier variable of that name. */
  declare(name: string): number {
    const slot = this.reserve();
    this.#slots.set(name, [...(this.#slots.get(name) ?? []), slot]);
    return slot;
  }

  /** A slot with no name. */
  reserve(): number {
    return this.#width.used++;
  }

  /** A scope over the same rows. Neither sees the variables that the other gains from now on. */
  child(): Scope {
    return new Scope(this);
  }

  #find(name: string, before: number): number | undefined {
    const own = this.#slots.get(name)?.findLast((slot) => slot < before);
    if (own !== undefined || this.#parent === undefined) return own;
    return this.#parent.#find(name, this.#inherited);
  }
}
