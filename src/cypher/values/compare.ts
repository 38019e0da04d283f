import { isEntity, NodeValue, PathValue, RelationshipValue } from './entities.js';
import { isList, isMap, isNumber, type List, type Value, type ValueMap } from './value.js';

/** Cypher's `=`, which is unknown where a null decides. */
export function equals(a: Value, b: Value): boolean | null {
  if (a === null || b === null) return null;
  if (typeof a !== 'object') return isNumber(a) && isNumber(b) ? a <= b && a >= b : a === b;
  if (isList(a)) return isList(b) && a.length === b.length && allEqual(a, b);
  if (isMap(a)) {
    const keys = [...a.keys()];
    if (!isMap(b) || a.size !== b.size || !keys.every((key) => b.has(key))) return false;
    return allEqual(valuesAt(a, keys), valuesAt(b, keys));
  }
  return rankOf(a) === rankOf(b) && order(a, b) === 0;
}

function allEqual(a: List, b: List): boolean | null {
  let all: boolean | null = true;
  for (let at = 0; at < a.length; at++) {
    const same = equals(a[at] ?? null, b[at] ?? null);
    if (same === false) return false;
    if (same === null) all = null;
  }
  return all;
}

/** For `<` and its kin: a sign, NaN where each of them is false, or null where each is unknown. */
export function compare(a: Value, b: Value): number | null {
  if (isNumber(a) && isNumber(b)) return a < b ? -1 : a > b ? 1 : a >= b ? 0 : NaN;
  if (isList(a) && isList(b)) {
    for (let at = 0; at < a.length && at < b.length; at++) {
      const [left = null, right = null] = [a[at], b[at]];
      if (equals(left, right) !== true) return compare(left, right);
    }
    return a.length - b.length;
  }
  const ordered = typeof a === 'string' || typeof a === 'boolean' || a instanceof Date;
  return ordered && rankOf(a) === rankOf(b) ? order(a, b) : null;
}

/** The order of ORDER BY, in which any two values have a place. */
export function order(a: Value, b: Value): number {
  if (typeof a === 'string' && typeof b === 'string') return orderTexts(a, b);
  const byRank = rankOf(a) - rankOf(b);
  if (byRank !== 0) return byRank;
  if (isNumber(a) && isNumber(b)) return a < b ? -1 : a > b ? 1 : 0;
  if (isEntity(a) && isEntity(b)) return a.id - b.id;
  if (isList(a) && isList(b)) return orderLists(a, b);
  if (isMap(a) && isMap(b)) return orderMaps(a, b);
  if (a instanceof PathValue && b instanceof PathValue) return orderLists(a.elements, b.elements);
  // Booleans, dates and nulls are left.
  return Number(a) - Number(b);
}

/** By code point, as `COLLATE "C"` does. JavaScript's own order is by UTF-16 unit. */
export function orderTexts(a: string, b: string): number {
  if (a === b) return 0;
  let at = 0;
  while (a.charCodeAt(at) === b.charCodeAt(at)) at++;
  return (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1);
}

function orderLists(a: List, b: List): number {
  for (let at = 0; at < a.length && at < b.length; at++) {
    const sign = order(a[at] ?? null, b[at] ?? null);
    if (sign !== 0) return sign;
  }
  return a.length - b.length;
}

function orderMaps(a: ValueMap, b: ValueMap): number {
  const keys = [...a.keys()].sort(orderTexts);
  return (
    a.size - b.size ||
    orderLists(keys, [...b.keys()].sort(orderTexts)) ||
    orderLists(valuesAt(a, keys), valuesAt(b, keys))
  );
}

function valuesAt(map: ValueMap, keys: readonly string[]): List {
  return keys.map((key) => map.get(key) ?? null);
}

function rankOf(value: Value): number {
  if (isNumber(value)) return Number.isNaN(value) ? 9 : 8;
  if (typeof value === 'string') return 6;
  if (typeof value === 'boolean') return 7;
  if (value === null) return 10;
  if (value instanceof NodeValue) return 1;
  if (value instanceof RelationshipValue) return 2;
  if (isList(value)) return 3;
  if (isMap(value)) return 0;
  return value instanceof PathValue ? 4 : 5;
}
