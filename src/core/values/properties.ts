import { isDeepStrictEqual } from 'node:util';
import { invalidArgument, nameFault } from '../arguments.js';
import { describe, isPlainObject } from '../describe.js';
import type { Limits } from '../limits.js';
import { decodeText, decodeValue, parseStored, splitStored } from './decode.js';
import { checkSize, encodeValue, typeOf } from './encode.js';
import type { Patch } from './patch.js';
import { Faults } from './value-fault.js';
import { Float, Increment, type Properties, type PropertyValue } from './value-types.js';

/** Properties to write with no model. `null` means absent, and `undefined` left out. */
export type PropertyInput = Readonly<
  Record<string, PropertyValue | Float | readonly unknown[] | object | undefined>
>;

/**
 * JavaScript cannot tell 1.0 from 1, nor a JSON list from an array property. Where that matters,
 * the stored text is kept beside the object that was read, for when it is written back. Its arrays
 * have it too, so that they keep their form in a copy of that object.
 */
const storedTexts = new WeakMap<object, { readonly text: string; byKey?: Map<string, string> }>();
const AMBIGUOUS = /\.0+[,\]}]|"\$json"/;

export function decodeProperties(text: string): Properties {
  const properties: Properties = parseStored(text);
  for (const key of Object.keys(properties)) {
    const stored = properties[key];
    // Until it is replaced here, each value is still the JSON that was parsed.
    if (typeof stored === 'object') properties[key] = decodeValue(stored as never);
  }
  if (AMBIGUOUS.test(text)) {
    const source = { text };
    storedTexts.set(properties, source);
    for (const value of Object.values(properties)) {
      if (Array.isArray(value)) storedTexts.set(value, source);
    }
  }
  return properties;
}

/** Properties that are written back in just this text, for as long as they are not changed. */
export function asStored(text: string): Properties {
  const properties = decodeProperties(text);
  storedTexts.set(properties, { text });
  return properties;
}

/** Each key's stored text. Absent values are left out. */
export function encodeProperties(
  owner: string,
  properties: PropertyInput,
  limits: Limits,
): Map<string, string> {
  return encodeNew(owner, properties, limits).set;
}

/** The same as a patch, for a row that may turn out to exist. */
export function encodeNew(owner: string, properties: PropertyInput, limits: Limits): Patch {
  const patch = encodePatch(owner, properties, limits);
  const faults = new Faults(owner);
  for (const { key } of patch.increments) faults.add(key, 'can be incremented only by update()');
  faults.throwIfAny();
  return patch;
}

/** The change that an untyped update asks for. */
export function encodePatch(owner: string, properties: PropertyInput, limits: Limits): Patch {
  if (!isPlainObject(properties)) {
    throw invalidArgument(`Properties must be a plain object, not ${describe(properties)}.`);
  }
  const patch: Required<Patch> = { set: new Map(), remove: [], increments: [], keepIfEqual: [] };
  const faults = new Faults(owner);
  for (const [key, value] of Object.entries(properties)) {
    const fault = nameFault(key);
    if (fault !== undefined) faults.add(key, `has a key that ${fault}`);
    else if (value === null) patch.remove.push(key);
    else if (value instanceof Increment) {
      const { amount } = value as Increment;
      patch.increments.push({ key, amount, type: typeOf(amount) === 'bigint' ? 'bigint' : 'any' });
    } else if (value !== undefined) {
      try {
        const text = textAsRead(properties, key, value) ?? encodeValue(value, limits);
        patch.set.set(key, checkSize(text, limits));
        if (!holdsFloat(value)) patch.keepIfEqual.push(key);
      } catch (error) {
        faults.addCaught(key, error);
      }
    }
  }
  faults.throwIfAny();
  return patch;
}

/** Joins each key's stored text into one JSON object. */
export function joinStored(values: Iterable<readonly [string, string]>): string {
  let text = '';
  for (const [key, value] of values) text += `${text && ','}${JSON.stringify(key)}:${value}`;
  return `{${text}}`;
}

/** The stored text of a value that was read, and has not been changed since. */
function textAsRead(properties: object, key: string, value: unknown): string | undefined {
  const source = storedTexts.get(properties) ?? (Array.isArray(value) && storedTexts.get(value));
  const text = source ? (source.byKey ??= splitStored(source.text)).get(key) : undefined;
  return text !== undefined && isDeepStrictEqual(decodeText(text), value) ? text : undefined;
}

function holdsFloat(value: unknown): boolean {
  return value instanceof Float || (Array.isArray(value) && value.some(holdsFloat));
}
