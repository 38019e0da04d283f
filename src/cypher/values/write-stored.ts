import type { Limits } from '../../core/limits.js';
import { encodeAs, encodeFloat, encodeJson, encodeList } from '../../core/values/encode.js';
import { ValueFault } from '../../core/values/value-fault.js';
import { TAGS } from '../../core/values/value-types.js';
import { describeValue } from './describe-value.js';
import { isList, isMap, type Value } from './value.js';

/** The stored text of a value. Throws a {@link ValueFault} for one that cannot be stored. */
export function writeStored(value: Value, limits: Limits): string {
  if (isList(value)) return encodeList(value, limits, (item) => writeStored(item as Value, limits));
  if (value instanceof Date) return encodeAs('date', value, limits);
  if (typeof value === 'bigint' && !Number.isSafeInteger(Number(value))) {
    return encodeAs('bigint', value, limits);
  }
  const text = writeJson(value, limits, 0);
  return isMap(value) && TAGS.some((tag) => value.has(tag)) ? `{"$json":${text}}` : text;
}

function writeJson(value: Value, limits: Limits, depth: number): string {
  if (typeof value === 'bigint') return String(value);
  if (typeof value === 'number') return encodeFloat(value);
  if (typeof value !== 'object' || value === null) return encodeJson(value, limits);
  // This throws the fault for a value that is nested too deep.
  if (depth >= limits.nesting) return encodeJson([], limits, depth);
  const inner = (item: unknown): string => writeJson(item as Value, limits, depth + 1);
  if (isList(value)) return encodeList(value, limits, inner);
  if (!isMap(value))
    throw new ValueFault(`holds ${describeValue(value)}, which cannot be stored there`);
  const entries = [...value].map(([key, item]) => `${encodeJson(key, limits)}:${inner(item)}`);
  return `{${entries.join(',')}}`;
}
