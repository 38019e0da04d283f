import { types } from 'node:util';
import { describe } from '../core/describe.js';
import type { Limits } from '../core/limits.js';
import { checkText, instantText } from '../core/values/encode.js';
import { Faults, ValueFault } from '../core/values/value-fault.js';

/** What an index holds. A boolean counts as its name, and a Date as its ISO text. */
export type IndexValue = string | number | bigint | boolean | Date;

/** A value as an entry holds it. */
export type EntryValue = string | number | bigint;

/** More digits than any float has would not fit in a btree beside their key. */
const LONGEST_NUMBER = 400;
const NUMBER = /^-?\d+(\.\d+)?(e[+-]?\d{1,3})?$/i;

/** Whether text can stand for a number. */
export function isNumeral(text: string): boolean {
  return text.length <= LONGEST_NUMBER && NUMBER.test(text);
}

/** Checks a value that the caller gave for a key. */
export function checkValue(value: unknown, key: string, limits: Limits): EntryValue {
  try {
    return entryValue(value, limits);
  } catch (error) {
    const faults = new Faults('index');
    faults.addCaught(key, error);
    faults.throwIfAny();
    throw error;
  }
}

/** The same for a value or a list of them. */
export function checkValues(given: unknown, key: string, limits: Limits): EntryValue[] {
  return Array.from(Array.isArray(given) ? given : [given], (it) => checkValue(it, key, limits));
}

/** What a property gives to an index: itself or its elements, but nothing that is JSON. */
export function indexableIn(property: unknown): EntryValue[] {
  return [property].flat().flatMap((value): EntryValue[] => {
    if (typeof value === 'string' || typeof value === 'bigint') return [value];
    if (typeof value === 'number') return Number.isFinite(value) ? [value] : [];
    if (typeof value === 'boolean') return [String(value)];
    return types.isDate(value) ? [value.toISOString()] : [];
  });
}

function entryValue(value: unknown, limits: Limits): EntryValue {
  if (typeof value === 'string') return checkText(value, limits);
  if (types.isDate(value) && !Number.isNaN(value.getTime())) return instantText(value);
  const [indexable] = typeof value === 'object' ? [] : indexableIn(value);
  if (indexable !== undefined) return indexable;
  throw new ValueFault(
    `must be a string, a finite number, a bigint, a boolean or a Date, not ${describe(value)}`,
  );
}
