import { quote } from '../../core/describe.js';
import { compileFault } from './faults.js';

const INTEGER = /^(?:0|[1-9]\d*|0x[\da-f]+|0o[0-7]+)$/i;
const FLOAT = /^(?:\d*\.\d+(?:e[+-]?\d+)?|\d+e[+-]?\d+)$/i;

/** More than any 64-bit integer has in any base. Converting a long numeral takes quadratic time. */
const MOST_DIGITS = 70;

const ESCAPES: Readonly<Record<string, string>> = {
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  '\\': '\\',
  "'": "'",
  '"': '"',
  '`': '`',
};

/** The value of a numeral. `at` is what a fault points at. */
export function numberOf(image: string, negative: boolean, at: object): bigint | number {
  if (INTEGER.test(image)) {
    const size = image.length > MOST_DIGITS ? 2n ** 64n : BigInt(image);
    const value = negative ? -size : size;
    if (BigInt.asIntN(64, value) === value) return value;
    const message = `The integer ${quote(image)} does not fit in 64 bits. Write it as a float.`;
    throw compileFault('IntegerOverflow', message, at);
  }
  if (!FLOAT.test(image)) {
    const message = `Expected a number such as 12, 1.5, 1e3, 0x1F or 0o17, but found ${quote(image)}.`;
    throw compileFault('InvalidNumberLiteral', message, at);
  }
  const value = Number(image);
  if (Number.isFinite(value)) return negative ? -value : value;
  throw compileFault('FloatingPointOverflow', `The float ${quote(image)} is too large.`, at);
}

/** The text between quotes. An unknown escape keeps its backslash, as `'\d+'` needs. */
export function textOf(image: string, at: object): string {
  const escape = /\\(u[\da-fA-F]{4}|U[\da-fA-F]{8}|[^])/g;
  return image.slice(1, -1).replace(escape, (whole, code: string) => {
    if (!/^u/i.test(code)) return ESCAPES[code] ?? whole;
    const point = Number.parseInt(code.slice(1), 16);
    if (point <= 0x10ffff) return String.fromCodePoint(point);
    const message = 'Expected a character as 4 hexadecimal digits after \\u, or 8 after \\U.';
    throw compileFault('InvalidUnicodeLiteral', message, at);
  });
}

/** A name without its backticks. */
export function nameOf(image: string): string {
  return image.startsWith('`') ? image.slice(1, -1).replaceAll('``', '`') : image;
}
