import { types } from 'node:util';
import { plainToInstance } from 'class-transformer';
import { describe, isPlainObject, messageOf } from '../core/describe.js';
import type { Limits } from '../core/limits.js';
import {
  checkNesting,
  checkSize,
  encodeAs,
  encodeList,
  instantText,
} from '../core/values/encode.js';
import { ValueFault } from '../core/values/value-fault.js';
import type { PropertyModel } from './model.js';
import type { Class } from './options.js';

const INSTANT = /^(\d{4}-\d\d-\d\d)T\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d)$/;
const DIGITS = /^-?\d{1,131072}$/;

/**
 * Takes what JSON can carry to what the entity holds: an ISO instant to a Date, digits to a
 * bigint, an object to its value class. Anything else is left for the encoder to judge.
 */
export function fromInput(property: PropertyModel, value: unknown, limits: Limits): unknown {
  const { type, array, transformer, valueClass } = property;
  if (transformer !== undefined) return value;
  if (valueClass !== undefined) return toValueObjects(valueClass, checkNesting(value, limits));
  if (type !== 'date' && type !== 'bigint') return value;
  const convert = type === 'date' ? toDate : toBigint;
  return array && Array.isArray(value) ? value.map(convert) : convert(value);
}

/** Takes what an entity holds to a value of the stored type. Throws a {@link ValueFault}. */
export function toStored(property: PropertyModel, value: unknown, limits: Limits): unknown {
  const { transformer, valueClass } = property;
  if (transformer !== undefined) {
    try {
      return transformer.to(value);
    } catch (error) {
      throw new ValueFault(`was refused by its transformer: ${messageOf(error)}`);
    }
  }
  if (valueClass === undefined) return fromInput(property, value, limits);
  const stranger = [value].flat().find((item) => typeof item !== 'object' || item === null);
  if (stranger === undefined) return toPlain(checkNesting(value, limits));
  throw new ValueFault(`must be ${valueClass.name}, not ${describe(stranger)}`);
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
  if (!array) return checkSize(encodeAs(type, stored, limits), limits);
  if (!Array.isArray(stored)) throw new ValueFault(`must be an array, not ${describe(stored)}`);
  return checkSize(
    encodeList(stored, limits, (item) => encodeAs(type, item, limits)),
    limits,
  );
}

/** Takes a decoded stored value to what the entity holds. */
export function fromStored(property: PropertyModel, value: unknown): unknown {
  if (value === undefined || value === null) return null;
  const { transformer, valueClass, type } = property;
  if (transformer !== undefined) return transformer.from(value);
  if (valueClass !== undefined) return toValueObjects(valueClass, value);
  // A writer with no model stores a small whole number as an integer.
  return type === 'bigint' && Number.isInteger(value) ? BigInt(value as number) : value;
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

/** `@Exclude` and `@Expose` are about JSON for clients, and must not lose stored fields. */
function toValueObjects(valueClass: Class, value: unknown): unknown {
  if (Array.isArray(value)) return value.map((item) => toValueObjects(valueClass, item));
  if (!isPlainObject(value)) return value;
  return plainToInstance(valueClass as new () => object, value, { ignoreDecorators: true });
}

function toPlain(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (types.isDate(value)) return instantText(value);
  if (Array.isArray(value)) return value.map(toPlain);
  // A Map or a Set has no fields to store, and is left for the encoder to refuse.
  if (Symbol.iterator in value) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, toPlain(item)]));
}
