import { types } from 'node:util';
import type { Limits } from '../core/limits.js';
import { domainOf } from '../core/values/domain.js';
import type { Domain } from '../core/values/domain.js';
import {
  bigintDigits,
  checkSize,
  checkText,
  encodeAs,
  encodeFloat,
  encodeJson,
  encodeList,
  encodeValue,
  instantText,
  typeOf,
} from '../core/values/encode.js';
import { ValueFault } from '../core/values/value-fault.js';
import { Float, type PropertyType } from '../core/values/value-types.js';
import type { ScalarType } from './parameter.js';
import type { Field } from './predicate.js';

/** What a condition is about. */
export interface Subject {
  /** Where it is. Its domain is set by the operand. */
  readonly field: Field;
  /** `undefined` where no model names it. */
  readonly type: PropertyType | undefined;
  readonly array: boolean;
  /** Turns the caller's value into the one to store. Throws a {@link ValueFault}. */
  convert(value: unknown, exact: boolean): unknown;
}

/** A value to compare with, in the text form of its SQL type. */
export interface Operand {
  readonly field: Field;
  readonly domain: Domain;
  readonly type: ScalarType;
  readonly text: string;
}

export const SQL_TYPES: Readonly<Record<Domain, ScalarType>> = {
  text: 'text',
  number: 'numeric',
  instant: 'text',
  boolean: 'boolean',
  json: 'jsonb',
};

export function untypedSubject(field: Field): Subject {
  return { field, type: undefined, array: false, convert: (value) => value };
}

export function inDomain(field: Field, domain: Domain): Field {
  return 'column' in field ? field : { ...field, domain };
}

export function insideJson(field: Field): boolean {
  return 'path' in field && field.path !== undefined && !field.tagged;
}

/** @param exact Whether the value is tested for equality, rather than used as a bound. */
export function operandFor(
  subject: Subject,
  given: unknown,
  exact: boolean,
  limits: Limits,
): Operand {
  if (given === null || given === undefined) {
    throw new ValueFault(`is ${given} in a filter. Leave it out, or match no value with absent()`);
  }
  let value = subject.convert(given, exact);
  if (value instanceof Float) value = value.valueOf();
  // A value object's dates are stored as their ISO text.
  if (insideJson(subject.field) && types.isDate(value)) value = instantText(value);
  if ('column' in subject.field) {
    const text = encodeAs('integer', value, limits);
    return { field: subject.field, domain: 'number', type: 'bigint', text };
  }
  const type = subject.array ? 'json' : (subject.type ?? typeOf(value));
  const domain = domainOf(type);
  const text =
    type === 'json' ? jsonText(subject, value, limits) : scalarText(type, value, exact, limits);
  if (type === 'json' && value === given && holdsUndefined(value)) {
    throw new ValueFault('holds undefined in a filter. Leave that key out, or use absent()');
  }
  return { field: inDomain(subject.field, domain), domain, type: SQL_TYPES[domain], text };
}

/** Encoding drops such a key, so `contains({ owner: undefined })` would match every object. */
function holdsUndefined(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return value === undefined;
  return Object.values(value).some(holdsUndefined);
}

function scalarText(type: PropertyType, value: unknown, exact: boolean, limits: Limits): string {
  if (type === 'string' && typeof value === 'string') return checkText(value, limits);
  if (type === 'date') return instantText(value);
  if (type === 'bigint') return bigintDigits(value);
  return type === 'integer' && !exact ? encodeFloat(value) : encodeAs(type, value, limits);
}

function jsonText(subject: Subject, value: unknown, limits: Limits): string {
  const { type, array, field } = subject;
  if (array && type !== undefined) {
    if (!Array.isArray(value)) {
      throw new ValueFault('is an array. Compare it with an array, or use contains() or some()');
    }
    return encodeList(value, limits, (item) => encodeAs(type, item, limits));
  }
  const tagged = type === undefined && !insideJson(field) && Array.isArray(value);
  return checkSize(tagged ? encodeValue(value, limits) : encodeJson(value, limits), limits);
}
