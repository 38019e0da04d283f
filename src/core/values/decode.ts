import type { Json, PropertyValue } from './value-types.js';

const UNSAFE_INTEGER = /[ [:,]-?\d{16,}[,\]}]/;
const INTEGER = /^-?\d+$/;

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
  // SQL written by hand may leave a tag that means nothing. The row must stay readable.
  const { $date, $bigint, $json } = stored;
  if (typeof $date === 'string') {
    const date = new Date($date);
    if (!Number.isNaN(date.getTime())) return date;
  }
  if (typeof $bigint === 'string' && INTEGER.test($bigint)) return BigInt($bigint);
  return $json === undefined ? stored : $json;
}

/** Splits stored properties into each key's exact text. */
export function splitStored(text: string): Map<string, string> {
  const values = new Map<string, string>();
  let depth = 0;
  let key: string | undefined;
  let start = 0;
  for (const [token, index] of tokensOf(text)) {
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
  let tagged = '';
  let copied = 0;
  for (const [token, index] of tokensOf(text)) {
    if (token === '{') objects++;
    else if (token === '}') objects--;
    else if (objects === level && INTEGER.test(token) && !Number.isSafeInteger(+token)) {
      tagged += `${text.slice(copied, index)}{"$bigint":"${token}"}`;
      copied = index + token.length;
    }
  }
  return tagged + text.slice(copied);
}

/** One pattern for a whole string would overflow the stack on a few million escapes. */
export function* tokensOf(json: string): Generator<[token: string, index: number]> {
  const next = /[^\s"{}[\],:]+|\S/g;
  for (let found = next.exec(json); found !== null; found = next.exec(json)) {
    if (found[0] === '"') {
      let end = found.index + 1;
      while (end < json.length && json[end] !== '"') end += json[end] === '\\' ? 2 : 1;
      next.lastIndex = end + 1;
    }
    yield [json.slice(found.index, next.lastIndex), found.index];
  }
}
