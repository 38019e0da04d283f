import { LimitError } from '../../core/errors.js';
import { isList, isMap, type List, type Value, type ValueMap } from '../values/value.js';
import type { Context } from './context.js';

/** A list within the limit may have about this many values in each of its items. */
const VALUES_PER_ITEM = 32;
const WORTH_REMEMBERING = 256;

const weights = new WeakMap<List | ValueMap, number>();

/**
 * Checks a list or map that was just made. `[a, a]` takes no memory, but doubles the work of
 * whatever walks it, so each part counts as often as it is met.
 */
export function bounded<T extends List | ValueMap>(value: T, context: Context): T {
  if (isList(value)) context.hold(value.length);
  context.hold(weigh(value) / VALUES_PER_ITEM);
  context.tick(isList(value) ? value.length : value.size);
  return value;
}

/** Checks the length of a string that is about to be made. */
export function checkLength(length: number, { store: { limits } }: Context): void {
  if (length <= limits.valueBytes) return;
  throw new LimitError(`The query makes a string past limits.valueBytes (${limits.valueBytes}).`);
}

function weigh(value: Value): number {
  if (typeof value !== 'object' || !(isList(value) || isMap(value))) return 1;
  let weight = weights.get(value);
  if (weight !== undefined) return weight;
  weight = 1;
  for (const item of value.values()) weight += weigh(item);
  if (weight > WORTH_REMEMBERING) weights.set(value, weight);
  return weight;
}
