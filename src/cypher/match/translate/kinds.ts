import { encodeFloat } from '../../../core/values/encode.js';
import { textFault } from '../../../core/values/text.js';
import type { ParameterValue, ScalarType } from '../../../query/parameter.js';
import { isEntity } from '../../values/entities.js';
import { fitsInteger, isList, isMap } from '../../values/value.js';
import type { Outcome } from '../batch.js';

/** The values that SQL can compare with each other. */
export const SORTS = ['number', 'text', 'boolean', 'instant', 'node', 'relationship'] as const;
export type Sort = (typeof SORTS)[number];

/** What a value is, as far as the SQL for it differs. A set of them is a sum of these bits. */
export const KIND = {
  /** Both kinds below. */
  number: 1 | 2,
  integer: 1,
  decimal: 2,
  text: 4,
  boolean: 8,
  instant: 16,
  node: 32,
  relationship: 64,
  null: 128,
  composite: 256,
  /** One that Postgres cannot take, such as NaN, or an evaluation that failed. */
  foreign: 512,
} as const;

export function kindOf(value: Outcome): number {
  switch (typeof value) {
    case 'bigint':
      return fitsInteger(value) ? KIND.integer : KIND.foreign;
    case 'number':
      return Number.isFinite(value) ? KIND.decimal : KIND.foreign;
    case 'string':
      return textFault(value) === undefined ? KIND.text : KIND.foreign;
    case 'boolean':
      return KIND.boolean;
    case 'undefined':
      return KIND.foreign;
    default:
      if (value === null) return KIND.null;
      if (isEntity(value)) return KIND[value.table];
      if (value instanceof Date) return isStorable(value) ? KIND.instant : KIND.foreign;
      return isList(value) || isMap(value) ? KIND.composite : KIND.foreign;
  }
}

/** Integers alone go as bigint, so that the index on ids serves them. */
export function typeFor(sort: Sort, kinds: number): ScalarType {
  if (sort === 'text' || sort === 'instant') return 'text';
  if (sort === 'boolean') return 'boolean';
  return sort === 'number' && kinds & KIND.decimal ? 'numeric' : 'bigint';
}

/** A value as a parameter, or null if it is of another sort. */
export function asParameter(value: Outcome, sort: Sort): ParameterValue | null {
  if (value === undefined || (kindOf(value) & KIND[sort]) === 0) return null;
  if (typeof value === 'number') return encodeFloat(value);
  if (typeof value !== 'object') return String(value);
  if (value instanceof Date) return value.toISOString();
  return isEntity(value) ? value.id : null;
}

function isStorable(date: Date): boolean {
  const year = date.getUTCFullYear();
  return year >= 0 && year <= 9999;
}
