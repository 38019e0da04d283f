import { isDeepStrictEqual, types } from 'node:util';
import { describe, isPlainObject, messageOf } from '../core/describe.js';
import type { Limits } from '../core/limits.js';
import { checkBounds, checkSize, encodeAs, encodeList } from '../core/values/encode.js';
import { ValueFault } from '../core/values/value-fault.js';
import type { PropertyModel } from './model.js';
import { isInstance } from './shield.js';
import { flatten, fromFields, revive } from './value-objects.js';

const INSTANT = /^(\d{4}-\d\d-\d\d)T\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d)$/;
const DIGITS = /^-?\d{1,131072}$/;

/**
 * Takes what JSON can carry to what the entity holds: an ISO instant to a Date, digits to a
 * bigint, an object to its value class. Anything else is left for the encoder to judge.
 */
export function fromInput(property: PropertyModel, value: unknown, limits: Limits): unknown {
  const { type, array, transformer, valueType } = property;
  if (transformer !== undefined) return value;
  if (valueType !== undefined) return fromFields(valueType, checkBounds(value, limits));
  if (type !== 'date' && type !== 'bigint') return value;
  const convert = type === 'date' ? toDate : toBigint;
  return array && Array.isArray(value) ? value.map(convert) : convert(value);
}

/** Takes what an entity holds to a value of the stored type. Throws a {@link ValueFault}. */
export function toStored(property: PropertyModel, value: unknown, limits: Limits): unknown {
  const { transformer, valueType } = property;
  if (transformer !== undefined) {
    try {
      return transformer.to(value);
    } catch (error) {
      throw new ValueFault(`was refused by its transformer: ${messageOf(error)}`);
    }
  }
  if (valueType === undefined) return fromInput(property, value, limits);
  for (const item of [value].flat()) {
    if (isPlainObject(item) || isInstance(item)) continue;
    throw new ValueFault(`must be ${valueType.class.name}, not ${describe(item)}`);
  }
  return flatten(valueType, checkBounds(value, limits));
}

export function checkAllowed({ allowed, array }: PropertyModel, stored: unknown): void {
  if (allowed === undefined) return;
  const values: unknown[] = array && Array.isArray(stored) ? stored : [stored];
  if (values.every((value) => allowed.has(value))) return;
  throw new ValueFault(`must be one of ${[...allowed].map((it) => JSON.stringify(it)).join(', ')}`);
}

/** The stored JSON text of an entity's value, or `undefined` for none. */
export function encodeProperty(
  property: PropertyModel,
  value: unknown,
  limits: Limits,
): string | undefined {
  const { type, array, nullable } = property;
  const stored = value === null || value === undefined ? value : toStored(property, value, limits);
  if (stored === null || stored === undefined) {
    if (nullable) return undefined;
    throw new ValueFault(stored === null ? 'is not nullable, so it needs a value' : 'is required');
  }
  checkAllowed(property, stored);
  if (property.valueType?.single && Array.isArray(stored)) {
    throw new ValueFault(`must be one ${property.valueType.class.name}, not an array`);
  }
  if (!array) return checkSize(encodeAs(type, stored, limits), limits);
  if (!Array.isArray(stored)) throw new ValueFault(`must be an array, not ${describe(stored)}`);
  const list = encodeList(stored, limits, (item) => encodeAs(type, item, limits, 1));
  return checkSize(list, limits);
}

/** Takes a decoded stored value to what the entity holds. */
export function fromStored(property: PropertyModel, value: unknown): unknown {
  if (value === undefined || value === null) return null;
  const { transformer, valueType, type } = property;
  const typed = type === 'bigint' ? widen(value) : value;
  return transformer === undefined ? revive(valueType, typed) : transformer.from(typed);
}

/** Whether two values that an entity might hold stand for the same stored value. */
export function sameValue(
  property: PropertyModel,
  a: unknown,
  b: unknown,
  limits: Limits,
): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' && typeof b !== 'object' && !property.transformer) return false;
  // A transformer's objects may keep their state where no comparison sees it. Plain data does not
  // go through the transformer, since one that encrypts never gives the same result twice.
  if (isDeepStrictEqual(a, b) && (!property.transformer || isPlainData(b))) return true;
  if (a === undefined || a === null || b === undefined || b === null) return false;
  const stored = (it: unknown): unknown =>
    JSON.parse(encodeProperty(property, it, limits) ?? 'null');
  try {
    return isDeepStrictEqual(stored(a), stored(b));
  } catch (error) {
    if (error instanceof ValueFault) return false;
    throw error;
  }
}

/** Whether all of a value is in plain sight, so that it can be compared and copied. */
export function isPlainData(value: unknown): boolean {
  if (typeof value !== 'object' || value === null || types.isDate(value)) return true;
  return (Array.isArray(value) || isPlainObject(value)) && Object.values(value).every(isPlainData);
}

/** A writer with no model stores a small whole number as an integer. */
function widen(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(widen);
  return Number.isInteger(value) ? BigInt(value as number) : value;
}

function toDate(value: unknown): unknown {
  const day = typeof value === 'string' ? INSTANT.exec(value)?.[1] : undefined;
  // Date would take 30 February for a day in March.
  if (day === undefined || new Date(day).toJSON()?.slice(0, 10) !== day) return value;
  return new Date(value as string);
}

function toBigint(value: unknown): unknown {
  return typeof value === 'string' && DIGITS.test(value) ? BigInt(value) : value;
}
