import { decodeValue, tokensOf } from '../../core/values/decode.js';
import type { Json, PropertyValue } from '../../core/values/value-types.js';
import type { Value } from './value.js';

/** A number that `JSON.parse` would round, or would leave looking like an integer. */
const INEXACT = /\d\.0+(?!\d)|\d{16}|\de[+-]?\d/i;
const INTEGER = /^-?\d+$/;

/** Begins the list that stands for a number, whose digits follow as a string. */
const MARK = '\0';

/** The value of one property's stored text. */
export function readStored(text: string): Value {
  if (text.startsWith('"')) return JSON.parse(text) as string;
  if (/^-?\d/.test(text)) return readNumber(text);
  return fromStored(parse(text));
}

/** The values of a row's stored properties. */
export function readProperties(text: string): Map<string, Value> {
  const properties = new Map<string, Value>();
  // The column holds only objects, by its check constraint.
  const stored = parse(text) as Record<string, Json>;
  for (const key of Object.keys(stored)) {
    const value = fromStored(stored[key] ?? null);
    if (value !== null) properties.set(key, value);
  }
  return properties;
}

function readNumber(text: string): bigint | number {
  return INTEGER.test(text) ? BigInt(text) : Number(text);
}

/** jsonb cannot hold the mark, so no stored list is mistaken for a number. */
function parse(text: string): Json {
  if (!INEXACT.test(text)) return JSON.parse(text) as Json;
  let marked = '';
  for (const [token] of tokensOf(text)) {
    marked += /^-?\d/.test(token) ? `[${JSON.stringify(MARK)},"${token}"]` : token;
  }
  return JSON.parse(marked) as Json;
}

function fromStored(stored: Json): Value {
  if (typeof stored !== 'object' || stored === null) return fromJson(stored);
  if (Array.isArray(stored)) return stored[0] === MARK ? fromJson(stored) : stored.map(fromStored);
  const decoded: PropertyValue = decodeValue(stored);
  // All else that a stored object decodes to is plain JSON.
  return decoded instanceof Date || typeof decoded === 'bigint'
    ? decoded
    : fromJson(decoded as Json);
}

function fromJson(json: Json): Value {
  if (typeof json === 'number') return Number.isInteger(json) ? BigInt(json) : json;
  if (typeof json !== 'object' || json === null) return json;
  if (!Array.isArray(json)) {
    return new Map(Object.entries(json).map(([key, item]) => [key, fromJson(item)]));
  }
  return json[0] === MARK ? readNumber(json[1] as string) : json.map(fromJson);
}
