import { nameFault } from '../../core/arguments.js';
import { quote } from '../../core/describe.js';
import type { Limits } from '../../core/limits.js';
import { checkSize, checkText, encodeAs, encodeFloat } from '../../core/values/encode.js';
import { ValueFault } from '../../core/values/value-fault.js';
import { TAGS } from '../../core/values/value-types.js';
import { Numeral, type ExactJson } from './exact-json.js';

const INTEGER = /^-?\d+$/;
const INSTANT =
  /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d(?::\d\d(?:\.\d{1,3}0*)?)?)(?:Z|([+-]\d\d):?(\d\d)?)$/;
/** Postgres' numeric holds no more digits before the point. */
const MOST_DIGITS = 131_072;
/** Postgres prints the smallest double in 326 characters. */
const LONGEST_DECIMAL = 400;

/** Checks a property's name. Like all here, it throws a {@link ValueFault}. */
export function checkKey(key: string): string {
  const fault = nameFault(key);
  if (fault !== undefined) throw new ValueFault(`has a key that ${fault}`);
  return key;
}

/** The stored text of a value in JSON, where the tags of the stored form keep their meaning. */
export function storedValue(value: ExactJson, limits: Limits): string {
  return checkSize(typed(value, limits, 0), limits);
}

/** An integer that JavaScript would round becomes a bigint. */
export function storedInteger(digits: string): string {
  const number = Number(digits);
  return Number.isSafeInteger(number) ? String(number) : storedBigint(digits);
}

export function storedBigint(digits: string): string {
  if (!INTEGER.test(digits)) throw new ValueFault(`must be a whole number, not ${quote(digits)}`);
  if (digits.length > MOST_DIGITS) {
    throw new ValueFault(`has more than the ${MOST_DIGITS} digits that Postgres can hold`, true);
  }
  return `{"$bigint":"${BigInt(digits)}"}`;
}

/** A plain decimal keeps all its digits. jsonb would make an integer of one such as 1.0E10. */
export function storedFloat(text: string): string {
  const number = Number(text);
  if (!Number.isFinite(number)) throw new ValueFault(`is ${quote(text)}, too large for a float`);
  const plain = text.length <= LONGEST_DECIMAL && /^-?(0|[1-9]\d*)\.\d+$/.test(text);
  return plain ? text : encodeFloat(number);
}

export function storedDate(text: string, limits: Limits): string {
  const [, day, time, hours = '+00', minutes = '00'] = INSTANT.exec(text) ?? [];
  // Date takes the 30th of February for a day in March.
  if (day === undefined || !new Date(day).toJSON()?.startsWith(day)) {
    throw new ValueFault(`must be an ISO 8601 instant with its offset, not ${quote(text)}`);
  }
  return encodeAs('date', new Date(`${day}T${time}${hours}:${minutes}`), limits);
}

function typed(value: ExactJson, limits: Limits, depth: number): string {
  if (value instanceof Numeral) {
    return INTEGER.test(value.text) ? storedInteger(value.text) : storedFloat(value.text);
  }
  if (Array.isArray(value)) {
    checkDepth(depth, limits);
    return `[${value.map((item) => typed(item, limits, depth + 1)).join(',')}]`;
  }
  if (!(value instanceof Map) || !TAGS.some((tag) => value.has(tag))) {
    return plain(value, limits, depth);
  }
  const [tag, inside] = value.size === 1 ? ([...value][0] ?? []) : [];
  if (tag === '$date' && typeof inside === 'string') return storedDate(inside, limits);
  if (tag === '$bigint' && typeof inside === 'string') return storedBigint(inside);
  if (tag === '$json' && inside !== undefined) return `{"$json":${plain(inside, limits, depth)}}`;
  const forms = '{"$date": "…"}, {"$bigint": "…"} or {"$json": …}';
  throw new ValueFault(`has a tag, but is not ${forms}. Wrap other JSON in the last`);
}

function plain(value: ExactJson, limits: Limits, depth: number): string {
  if (typeof value === 'string') return JSON.stringify(checkText(value, limits));
  if (typeof value === 'boolean' || value === null) return String(value);
  if (value instanceof Numeral) {
    const whole = value.text.length <= LONGEST_DECIMAL && INTEGER.test(value.text);
    return whole ? value.text : storedFloat(value.text);
  }
  checkDepth(depth, limits);
  const inner = (item: ExactJson): string => plain(item, limits, depth + 1);
  if (Array.isArray(value)) return `[${value.map(inner).join(',')}]`;
  return `{${Array.from(value, ([key, item]) => `${inner(key)}:${inner(item)}`).join(',')}}`;
}

function checkDepth(depth: number, limits: Limits): void {
  if (depth >= limits.nesting) throw tooDeep(limits);
}

export function tooDeep({ nesting }: Limits): ValueFault {
  const fault = `is nested deeper than limits.nesting (${nesting})`;
  return new ValueFault(`${fault}. Flatten it, or raise that limit`, true);
}
