import { types } from 'node:util';
import { describe, isPlainObject } from '../describe.js';
import type { Limits } from '../limits.js';
import { textFault } from './text.js';
import { ValueFault } from './value-fault.js';
import { Float, TAGS, type PropertyType } from './value-types.js';

/** Postgres' numeric holds no more digits before the point. */
const MOST_DIGITS = 131_072;

/** class-transformer takes time quadratic in the keys of an object. */
const MOST_FIELDS = 10_000;

/** The stored JSON text of a value of a known type. Throws a {@link ValueFault}. */
export function encodeAs(type: PropertyType, value: unknown, limits: Limits, depth = 0): string {
  switch (type) {
    case 'string':
      if (typeof value !== 'string') throw wrong('a string', value);
      return encodeText(value, limits);
    case 'integer':
      if (!Number.isSafeInteger(value)) throw wrong('a safe integer', value);
      return String(value);
    case 'float':
      return encodeFloat(value instanceof Float ? value.valueOf() : value);
    case 'boolean':
      if (typeof value !== 'boolean') throw wrong('true or false', value);
      return String(value);
    case 'bigint':
      return `{"$bigint":"${bigintDigits(value)}"}`;
    case 'date':
      return `{"$date":"${instantText(value)}"}`;
    case 'json': {
      const text = encodeJson(value, limits, depth);
      const standsAlone = isPlainObject(value) && !TAGS.some((tag) => Object.hasOwn(value, tag));
      return standsAlone ? text : `{"$json":${text}}`;
    }
  }
}

/** The stored JSON text of a value, with its type told from the value itself. */
export function encodeValue(value: unknown, limits: Limits, depth = 0): string {
  if (!Array.isArray(value)) return encodeAs(typeOf(value), value, limits, depth);
  if (depth >= limits.nesting) throw tooDeep(limits);
  return encodeList(value, limits, (item) =>
    item === null ? 'null' : encodeValue(item, limits, depth + 1),
  );
}

/** The type that a single value has when no model names one. */
export function typeOf(value: unknown): PropertyType {
  if (typeof value === 'string') return 'string';
  if (typeof value === 'boolean') return 'boolean';
  if (typeof value === 'bigint') return 'bigint';
  if (typeof value === 'number') return Number.isSafeInteger(value) ? 'integer' : 'float';
  if (value instanceof Float) return 'float';
  return types.isDate(value) ? 'date' : 'json';
}

export function encodeList(
  list: readonly unknown[],
  limits: Limits,
  encodeItem: (item: unknown) => string,
): string {
  let text = '';
  for (const item of list) {
    text += text === '' ? encodeItem(item) : `,${encodeItem(item)}`;
    if (text.length > limits.valueBytes) throw tooLarge(limits);
  }
  return `[${text}]`;
}

/** Plain JSON text, refusing whatever `JSON.stringify` would silently change. */
export function encodeJson(value: unknown, limits: Limits, depth = 0): string {
  if (typeof value === 'string') return encodeText(value, limits);
  if (value === null || typeof value === 'boolean') return String(value);
  if (typeof value === 'number') {
    return Number.isSafeInteger(value) ? `${value}` : encodeFloat(value);
  }
  if (typeof value === 'object' && depth >= limits.nesting) throw tooDeep(limits);
  if (Array.isArray(value)) {
    return encodeList(value, limits, (item) => encodeJson(item, limits, depth + 1));
  }
  if (!isPlainObject(value)) {
    throw new ValueFault(`holds ${describe(value)}, which JSON cannot store; convert it first`);
  }
  let text = '';
  for (const [key, item] of Object.entries(value)) {
    if (item === undefined) continue;
    text += `${text && ','}${encodeText(key, limits)}:${encodeJson(item, limits, depth + 1)}`;
    if (text.length > limits.valueBytes) throw tooLarge(limits);
  }
  return `{${text}}`;
}

/** Checks a finished value's size in bytes, which the encoders bound only by its length. */
export function checkSize(text: string, limits: Limits): string {
  if (text.length * 3 > limits.valueBytes && Buffer.byteLength(text) > limits.valueBytes) {
    throw tooLarge(limits);
  }
  return text;
}

/** For a value that class-transformer will walk. Its size is checked again once it is encoded. */
export function checkBounds<T>(value: T, limits: Limits): T {
  let bytes = 0;
  const visit = (item: unknown, depth: number): void => {
    bytes += typeof item === 'string' ? item.length + 2 : 2;
    if (bytes > limits.valueBytes + 2) throw tooLarge(limits);
    if (typeof item !== 'object' || item === null || ArrayBuffer.isView(item)) return;
    if (depth >= limits.nesting && !types.isDate(item)) throw tooDeep(limits);
    const inside: unknown[] = Array.isArray(item) ? item : Object.values(item);
    if (inside !== item && inside.length > MOST_FIELDS) {
      const fault = `has an object of over ${MOST_FIELDS} keys. Keep that in a plain json property`;
      throw new ValueFault(fault, true);
    }
    for (const inner of inside) visit(inner, depth + 1);
  };
  visit(value, 0);
  return value;
}

export function checkText(text: string, limits: Limits): string {
  if (text.length > limits.valueBytes) throw tooLarge(limits);
  const fault = textFault(text);
  if (fault !== undefined) throw new ValueFault(fault);
  return text;
}

function encodeText(text: string, limits: Limits): string {
  return JSON.stringify(checkText(text, limits));
}

/** Always with a fraction, which jsonb keeps, and which tells a float from an integer. */
export function encodeFloat(value: unknown): string {
  if (typeof value !== 'number' || !Number.isFinite(value)) throw wrong('a finite number', value);
  return Number.isInteger(value) ? `${BigInt(value)}.0` : String(value);
}

export function bigintDigits(value: unknown): string {
  if (typeof value !== 'bigint') throw wrong('a bigint', value);
  const digits = String(value);
  if (digits.length <= MOST_DIGITS) return digits;
  throw new ValueFault(`has more than the ${MOST_DIGITS} digits that Postgres can hold`, true);
}

/** Fixed in width, so that instants sort as text. */
export function instantText(value: unknown): string {
  if (!types.isDate(value) || Number.isNaN(value.getTime())) {
    throw wrong('a Date, or an ISO 8601 instant with its offset', value);
  }
  const text = value.toISOString();
  if (text.length !== 24) throw new ValueFault('must lie within the years 0000 to 9999');
  return text;
}

function wrong(expected: string, value: unknown): ValueFault {
  return new ValueFault(`must be ${expected}, not ${describe(value)}`);
}

function tooDeep({ nesting }: Limits): ValueFault {
  const fault = `is circular, or nested deeper than limits.nesting (${nesting})`;
  return new ValueFault(`${fault}. Flatten it, or raise that limit`, true);
}

function tooLarge({ valueBytes }: Limits): ValueFault {
  const fault = `is larger than limits.valueBytes (${valueBytes})`;
  return new ValueFault(`${fault}. Store it elsewhere, or raise that limit`, true);
}
