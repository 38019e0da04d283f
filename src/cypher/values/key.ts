import { isEntity, PathValue } from './entities.js';
import { isList, isMap, type Value } from './value.js';

/**
 * A text that two values share just when DISTINCT and grouping take them for the same: 1 and 1.0
 * are, and so are two nulls.
 *
 * @param exact Keeps 1 and 1.0 apart.
 */
export function keyOf(value: Value, exact = false): string {
  if (typeof value === 'string') return `${value.length}"${value}`;
  if (typeof value === 'number') {
    if (exact) return Object.is(value, -0) ? '-0f' : `${value}f`;
    return String(Number.isInteger(value) ? BigInt(value) : value);
  }
  if (typeof value !== 'object' || value === null) return String(value);
  if (isEntity(value)) return `${value.table === 'node' ? '(' : '-'}#${value.id}`;
  if (isList(value)) return `[${value.map((item) => keyOf(item, exact)).join()}]`;
  if (isMap(value)) {
    const entries = [...value].map(([key, item]) => `${keyOf(key)}:${keyOf(item, exact)}`);
    return `{${entries.sort().join()}}`;
  }
  return value instanceof PathValue ? `<${keyOf(value.elements)}` : `@${value.getTime()}`;
}
