import { NodeValue, RelationshipValue } from './entities.js';
import { isList, isMap, type Value } from './value.js';

/** Says what kind of value this is, for a message. */
export function describeValue(value: Value): string {
  if (value === null) return 'null';
  if (typeof value === 'boolean') return 'a boolean';
  if (typeof value === 'bigint') return 'an integer';
  if (typeof value === 'number') return 'a float';
  if (typeof value === 'string') return 'a string';
  if (value instanceof Date) return 'a date';
  if (isList(value)) return 'a list';
  if (isMap(value)) return 'a map';
  if (value instanceof NodeValue) return 'a node';
  return value instanceof RelationshipValue ? 'a relationship' : 'a path';
}
