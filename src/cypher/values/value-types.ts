import { isEntity, NodeValue, PathValue, RelationshipValue } from './entities.js';
import { isList, isMap, isNumber, type Value } from './value.js';

/** The types that a function or a procedure can ask for, each with its test and its words. */
export const VALUE_TYPES = {
  any: { test: (it: Value) => it !== null, words: 'a value' },
  boolean: { test: (it: Value) => typeof it === 'boolean', words: 'a boolean' },
  integer: { test: (it: Value) => typeof it === 'bigint', words: 'an integer' },
  float: { test: (it: Value) => typeof it === 'number', words: 'a float' },
  number: { test: isNumber, words: 'a number' },
  string: { test: (it: Value) => typeof it === 'string', words: 'a string' },
  date: { test: (it: Value) => it instanceof Date, words: 'a date' },
  list: { test: isList, words: 'a list' },
  map: { test: isMap, words: 'a map' },
  node: { test: (it: Value) => it instanceof NodeValue, words: 'a node' },
  relationship: { test: (it: Value) => it instanceof RelationshipValue, words: 'a relationship' },
  entity: { test: isEntity, words: 'a node or a relationship' },
  path: { test: (it: Value) => it instanceof PathValue, words: 'a path' },
} as const;

export type ValueType = keyof typeof VALUE_TYPES;

export type ValueOfType<T extends ValueType> = (typeof VALUE_TYPES)[T]['test'] extends ((
  it: Value,
) => it is infer V extends Value)
  ? V
  : never;
