import { splitStored } from '../../core/values/decode.js';
import type { Domain } from '../../core/values/domain.js';
import type { Json } from '../../core/values/value-types.js';

/** By the first character of a value's text. */
const DOMAINS: Readonly<Record<string, Domain>> = {
  t: 'text',
  n: 'number',
  i: 'instant',
  b: 'boolean',
};
const MAY_BE_ROUNDED = /\d{16}|\d[eE]/;
const DECIMAL = /^(-?)(\d+)(?:\.(\d+))?(?:[eE]([-+]?\d+))?$/;

/**
 * A text for each of some stored values, the same for two values just when an index calls them
 * equal: `1`, `1.0` and `1n` are, and so are objects with their keys in another order.
 *
 * @returns `undefined` if one of them is absent.
 */
export function keyParts(properties: string, keys: readonly string[]): string[] | undefined {
  // Stored properties are always an object.
  const parsed = JSON.parse(properties) as Record<string, Json>;
  const parts: string[] = [];
  for (const key of keys) {
    const value = Object.hasOwn(parsed, key) ? parsed[key] : undefined;
    if (value === undefined || value === null) return undefined;
    if (typeof value === 'string') parts.push(`t${value}`);
    else if (typeof value === 'boolean') parts.push(`b${value}`);
    else if (typeof value === 'number' && !MAY_BE_ROUNDED.test(properties)) {
      parts.push(`n${decimal(String(value))}`);
    } else parts.push(exactPart(splitStored(properties).get(key) ?? '', value));
  }
  return parts;
}

export function joinParts(parts: readonly string[]): string {
  // No stored text holds U+0000.
  return parts.length === 1 ? (parts[0] ?? '') : parts.join('\0');
}

export function domainOfPart(part: string): Domain {
  return DOMAINS[part.charAt(0)] ?? 'json';
}

function exactPart(text: string, value: number | Json[] | Record<string, Json>): string {
  if (typeof value === 'number') return `n${decimal(text)}`;
  if (Array.isArray(value)) return `j${canonical(text)}`;
  if (typeof value.$bigint === 'string') return `n${decimal(value.$bigint)}`;
  if (typeof value.$date === 'string') return `i${value.$date}`;
  return `j${canonical(splitStored(text).get('$json') ?? text)}`;
}

/** Significant digits and an exponent. */
function decimal(text: string): string {
  const found = DECIMAL.exec(text);
  if (found === null) return text;
  const [, sign, whole = '', fraction = '', exponent = '0'] = found;
  const digits = (whole + fraction).replace(/^0+/, '');
  let end = digits.length;
  while (digits[end - 1] === '0') end--;
  const power = Number(exponent) - fraction.length + digits.length - end;
  return end === 0 ? '0' : `${sign}${digits.slice(0, end)}e${power}`;
}

/** Numbers become marked strings before the parse, which would round them. */
function canonical(json: string): string {
  let inString = false;
  const marked = json.replace(/\\.|"|-?\d[\d.eE+-]*/g, (token) => {
    if (token !== '"') return inString ? token : `"n${decimal(token)}"`;
    inString = !inString;
    return inString ? '"t' : '"';
  });
  return JSON.stringify(JSON.parse(marked), (_, value: Json) =>
    typeof value === 'object' && value !== null && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value,
  );
}
