import { invalidArgument } from '../arguments.js';
import { describe } from '../describe.js';

export const PROPERTY_TYPES = [
  'string',
  'integer',
  'float',
  'boolean',
  'bigint',
  'date',
  'json',
] as const;

/** The types that a stored value can have. A `date` is an instant. */
export type PropertyType = (typeof PROPERTY_TYPES)[number];

/** Whatever JSON can hold. */
export type Json = string | number | boolean | null | Json[] | { [key: string]: Json };

/** A property's value, as read with no model. */
export type PropertyValue = Json | bigint | Date | PropertyValue[];

/** The properties of a node or relationship, as read with no model. */
export type Properties = Record<string, PropertyValue>;

/** The keys that mark an object in storage as something other than plain JSON. */
export const TAGS = ['$date', '$bigint', '$json'] as const;

/** A number marked by {@link float}. */
export class Float {
  readonly #value: number;

  /** @internal */
  constructor(value: number) {
    this.#value = value;
  }

  valueOf(): number {
    return this.#value;
  }
}

/** Stores a whole number as a float where no model names the type: `{ price: float(3) }`. */
export function float(value: number): Float {
  if (typeof value !== 'number') {
    throw invalidArgument(`float() needs a number, not ${describe(value)}.`);
  }
  return new Float(value);
}

/** A change made by {@link increment}. */
export class Increment<T extends number | bigint = number | bigint> {
  readonly #amount: T;

  /** @internal */
  constructor(amount: T) {
    this.#amount = amount;
  }

  /** What is added. */
  get amount(): T {
    return this.#amount;
  }
}

/** Adds to a number in the database, with no read first. An absent value counts as 0. */
export function increment(amount?: number): Increment<number>;
export function increment(amount: bigint): Increment<bigint>;
export function increment(amount: number | bigint = 1): Increment {
  if (typeof amount !== 'bigint' && !Number.isFinite(amount)) {
    throw invalidArgument(`increment() needs a finite number, not ${describe(amount)}.`);
  }
  return new Increment(amount);
}
