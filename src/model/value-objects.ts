import { types } from 'node:util';
import type { TypeMetadata } from 'class-transformer';
import { describe, isPlainObject, messageOf } from '../core/describe.js';
import { instantText } from '../core/values/encode.js';
import { ValueFault } from '../core/values/value-fault.js';
import { construct } from './model-fault.js';
import type { Class } from './options.js';
import { isInstance } from './shield.js';
import { dataToInstance, declaredType, readable } from './transforms.js';

/** The class of a value object, with the subclasses that `@Type` tells apart by a field. */
export interface ValueType {
  readonly class: Class;
  readonly discriminator?: TypeMetadata['options']['discriminator'];
  /** Whether a list is refused. `@Type` does not say. */
  readonly single?: boolean;
}

const CONVERSIONS: readonly unknown[] = [String, Number, Boolean, Object, Array];

/** What `@Type` says of a field, unless it only converts a primitive. */
export function valueTypeOf(target: Class, field: string, object = {}): ValueType | undefined {
  const declared = declaredType(target, field);
  const named: unknown = declared?.typeFunction?.({ newObject: {}, object, property: field });
  const discriminator = declared?.options?.discriminator;
  if (typeof named !== 'function' || (CONVERSIONS.includes(named) && !discriminator)) {
    return undefined;
  }
  return { class: named as Class, discriminator };
}

/** Takes a caller's fields to value objects, through their `@Type` and `@Transform`. */
export function fromFields(type: ValueType, value: unknown): unknown {
  if (Array.isArray(value)) return value.map((item) => fromFields(type, item));
  if (!isPlainObject(value) && (!isInstance(value) || value instanceof type.class)) return value;
  try {
    return dataToInstance(classOf(type, value), value);
  } catch (error) {
    throw new ValueFault(`was refused by ${type.class.name}: ${messageOf(error)}`);
  }
}

/**
 * The JSON to store for value objects: their own fields, with each Date as its ISO text. It refuses
 * what {@link revive} would not give back.
 */
export function flatten(type: ValueType | undefined, value: unknown, field = ''): unknown {
  if (Array.isArray(value)) return value.map((item) => flatten(type, item, field));
  const isDate = types.isDate(value);
  // A Map or a Set has no fields to store, and is left for the encoder to refuse.
  if (!isDate && !isInstance(value) && !isPlainObject(value)) return value;
  const own = isPlainObject(value) ? undefined : (value.constructor as Class);
  if (own !== undefined && readable && (isDate ? type?.class !== Date : type === undefined)) {
    throw new ValueFault(
      `holds ${describe(value)} in ${field}, which would not be read back as one. Give that ` +
        `field @Type(() => ${own.name}), or convert it first`,
    );
  }
  if (isDate) return instantText(value);
  if (own !== undefined && hidesItsState(value)) {
    throw new ValueFault(`holds ${describe(value)}, which has no public fields. Use a transformer`);
  }
  const subType = type?.discriminator?.subTypes.find((it) => it.value === own);
  const target = type && ((subType?.value as Class | undefined) ?? classOf(type, value));
  const entries = Object.entries(value).map(([key, item]: [string, unknown]) => {
    const nested = target && typeof item === 'object' ? valueTypeOf(target, key, value) : undefined;
    return [key, flatten(nested, item, key)];
  });
  if (subType !== undefined) entries.push([type?.discriminator?.property, subType.name]);
  return Object.fromEntries(entries);
}

/** Undoes {@link flatten}. What is stored has been through `@Transform`, and must not go again. */
export function revive(type: ValueType | undefined, stored: unknown): unknown {
  if (type === undefined) return stored;
  if (Array.isArray(stored)) return stored.map((item) => revive(type, item));
  if (type.class === Date) return typeof stored === 'string' ? new Date(stored) : stored;
  if (!isPlainObject(stored)) return stored;
  const target = classOf(type, stored);
  if (!readable) return dataToInstance(target, stored);
  const object = construct(target);
  for (const [key, item] of Object.entries(stored)) {
    // A stored key must not hide a method or reach the prototype.
    if (key in object && !Object.hasOwn(object, key)) continue;
    Reflect.set(object, key, revive(valueTypeOf(target, key, stored), item));
  }
  return object;
}

/** Getters with no fields behind them read private ones, which would be stored as `{}`. */
function hidesItsState(instance: object): boolean {
  if (Object.keys(instance).length > 0) return false;
  const members = Object.getOwnPropertyDescriptors(Object.getPrototypeOf(instance) as object);
  return Object.values(members).some((member) => 'get' in member);
}

function classOf({ class: base, discriminator }: ValueType, fields: object): Class {
  const name: unknown = discriminator && Reflect.get(fields, discriminator.property);
  return (discriminator?.subTypes.find((it) => it.name === name)?.value ?? base) as Class;
}
