import type { NodeValue, PathValue, RelationshipValue } from './entities.js';

/** A value while a query runs. An integer is a bigint, and a float is a number. */
export type Value =
  | null
  | boolean
  | bigint
  | number
  | string
  | Date
  | List
  | ValueMap
  | NodeValue
  | RelationshipValue
  | PathValue;

export type List = readonly Value[];

export type ValueMap = ReadonlyMap<string, Value>;

export const SMALLEST_INTEGER = -(2n ** 63n);
export const LARGEST_INTEGER = 2n ** 63n - 1n;

export function isList(value: Value): value is List {
  return Array.isArray(value);
}

export function isMap(value: Value): value is ValueMap {
  return value instanceof Map;
}

export function isNumber(value: Value): value is bigint | number {
  return typeof value === 'bigint' || typeof value === 'number';
}

export function fitsInteger(value: bigint): boolean {
  return value >= SMALLEST_INTEGER && value <= LARGEST_INTEGER;
}
