import { types } from 'node:util';
import { isPlainObject } from '../core/describe.js';

/** No stored key can hold this character. */
const MARK = '\0';

/**
 * A copy of plain data that class-transformer can walk. It drops the keys that every object
 * inherits, such as `__proto__` and `toString`, throws on one named `constructor`, and deletes
 * discriminators from its input.
 */
export function shield(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(shield);
  if (!isPlainObject(value) && !isInstance(value)) return value;
  const entries = Object.entries(value).map(([key, item]): [string, unknown] => [
    key in Object.prototype ? MARK + key : key,
    shield(item),
  ]);
  if (isPlainObject(value)) return Object.fromEntries(entries);
  const fields = new Map<string | symbol, unknown>(entries);
  // A copy of an instance would lack its private fields.
  return viewOf(value, (key, read) => (fields.has(key) ? fields.get(key) : read()));
}

/** Gives plain objects their keys back, in place. An instance must not have them. */
export function unshield(value: unknown): unknown {
  if (!Array.isArray(value) && !isPlainObject(value) && !isInstance(value)) return value;
  for (const [key, item] of Object.entries(value) as [string, unknown][]) {
    unshield(item);
    if (!key.startsWith(MARK) || !(key.slice(1) in Object.prototype)) continue;
    Reflect.deleteProperty(value, key);
    const field = { value: item, enumerable: true, writable: true, configurable: true };
    if (isPlainObject(value)) Object.defineProperty(value, key.slice(1), field);
  }
  return value;
}

/**
 * A read-only stand-in for an instance, whose getters and methods still run on the instance.
 *
 * @param more Keys to list beside the instance's own.
 */
export function viewOf(
  instance: object,
  get: (key: string | symbol, read: () => unknown) => unknown,
  more: readonly string[] = [],
): object {
  const read = (key: string | symbol): unknown => {
    const value: unknown = Reflect.get(instance, key);
    return typeof value === 'function' && key !== 'constructor' ? value.bind(instance) : value;
  };
  const keys = Object.fromEntries([...Object.keys(instance), ...more].map((key) => [key, null]));
  Object.setPrototypeOf(keys, Object.getPrototypeOf(instance) as object);
  return new Proxy(keys, { get: (_, key) => get(key, () => read(key)) });
}

/** An object of a class whose state lies in its fields: not a Date, a Map or a Buffer. */
export function isInstance(value: unknown): value is object {
  if (typeof value !== 'object' || value === null) return false;
  return !types.isDate(value) && !(Symbol.iterator in value) && !isPlainObject(value);
}
