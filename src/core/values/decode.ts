import type { Json, PropertyValue } from './value-types.js';

const UNSAFE_INTEGER = /[ [:,]-?\d{16,}[,\]}]/;
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|[^\s"{}[\],:]+|[{}[\],:]/g;

/** Parses stored properties, leaving each value in its stored form for {@link decodeValue}. */
export function parseStored(text: string): Record<string, Json> {
  // The column holds only objects, by its check constraint.
  return JSON.parse(UNSAFE_INTEGER.test(text) ? tagUnsafe(text, 1) : text) as Record<string, Json>;
}

/** Parses one stored value and decodes it. */
export function decodeText(text: string): PropertyValue {
  return decodeValue(JSON.parse(/\d{16}/.test(text) ? tagUnsafe(text, 0) : text) as Json);
}

export function decodeValue(stored: Json): PropertyValue {
  if (typeof stored !== 'object' || stored === null) return stored;
  if (Array.isArray(stored)) return stored.map(decodeValue);
  if (typeof stored.$date === 'string') return new Date(stored.$date);
  if (typeof stored.$bigint === 'string') return BigInt(stored.$bigint);
  return stored.$json === undefined ? stored : stored.$json;
}

/** Splits stored properties into each key's exact text. */
export function splitStored(text: string): Map<string, string> {
  const values = new Map<string, string>();
  let depth = 0;
  let key: string | undefined;
  let start = 0;
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if (depth === 1 && key !== undefined && (token === ',' || token === '}')) {
      values.set(key, text.slice(start, index).trim());
      key = undefined;
    } else if (depth === 1 && token === ':') start = index + 1;
    else if (depth === 1 && key === undefined && token !== '}') key = JSON.parse(token) as string;
    if (token === '{' || token === '[') depth++;
    else if (token === '}' || token === ']') depth--;
  }
  return values;
}

/**
 * Tags the bare integers that `JSON.parse` would round, as SQL written by hand may store them.
 * Those inside a JSON value, more than `level` objects deep, stay numbers.
 */
function tagUnsafe(text: string, level: number): string {
  let objects = 0;
  return text.replace(TOKEN, (token) => {
    if (token === '{') objects++;
    else if (token === '}') objects--;
    const unsafe = objects === level && /^-?\d+$/.test(token) && !Number.isSafeInteger(+token);
    return unsafe ? `{"$bigint":"${token}"}` : token;
  });
}
