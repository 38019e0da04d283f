import { outOfRange } from '../../values/faults.js';
import { fitsInteger, isNumber, type Value } from '../../values/value.js';
import { numberText } from '../arithmetic.js';
import { strict, wrongArgument, type Definition, type Definitions } from './definition.js';

/** Gives null for text that does not read as the type, and `undefined` for a wrong type. */
type Conversion = (value: Value) => Value | undefined;

const INTEGER = /^[+-]?\d{1,40}$/;
const FLOAT = /^[+-]?((\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?|Infinity|NaN)$/;

function toBoolean(value: Value): Value | undefined {
  if (typeof value === 'boolean') return value;
  if (typeof value === 'bigint') return value !== 0n;
  if (typeof value !== 'string') return undefined;
  const word = value.trim().toLowerCase();
  return word === 'true' || (word === 'false' ? false : null);
}

function toFloat(value: Value): number | null | undefined {
  if (typeof value === 'string') return FLOAT.test(value.trim()) ? Number(value) : null;
  return isNumber(value) ? Number(value) : undefined;
}

function toInteger(value: Value): bigint | null | undefined {
  if (typeof value === 'boolean' || typeof value === 'bigint') return BigInt(value);
  if (typeof value === 'string' && INTEGER.test(value.trim())) return BigInt(value);
  const float = toFloat(value);
  if (typeof float !== 'number') return float;
  return Number.isFinite(float) ? BigInt(Math.trunc(float)) : null;
}

function toText(value: Value): Value | undefined {
  if (typeof value === 'string' || typeof value === 'boolean') return String(value);
  if (value instanceof Date) return value.toISOString();
  return isNumber(value) ? numberText(value) : undefined;
}

/** The function that refuses what it cannot convert, and the two that give null for it. */
function family(type: string, convert: Conversion, wanted: string): [string, Definition][] {
  const overflows = (value: Value): boolean => typeof value === 'bigint' && !fitsInteger(value);
  const orNull = (value: Value): Value => {
    const result = convert(value) ?? null;
    return overflows(result) ? null : result;
  };
  const orFail = strict(['any'], ([value]) => {
    const result = convert(value);
    if (result === undefined) throw wrongArgument(`to${type}`, wanted, value);
    if (overflows(result)) throw outOfRange('toInteger() was given a number past 64 bits.');
    return result;
  });
  const name = `to${type.toLowerCase()}`;
  return [
    [name, orFail],
    [`${name}ornull`, strict(['any'], ([value]) => orNull(value))],
    [`${name}list`, strict(['list'], ([list]) => list.map(orNull))],
  ];
}

export const CONVERSIONS: Definitions = Object.fromEntries([
  ...family('Boolean', toBoolean, 'a boolean, an integer or a string'),
  ...family('Float', toFloat, 'a number or a string'),
  ...family('Integer', toInteger, 'a number, a boolean or a string'),
  ...family('String', toText, 'a number, a boolean, a date or a string'),
]);
