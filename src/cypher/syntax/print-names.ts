import { PLAIN_NAME, RESERVED_WORDS } from './words.js';

const PLAIN = new RegExp(`^${PLAIN_NAME}$`, 'u');
const RESERVED: ReadonlySet<string> = new Set(RESERVED_WORDS);

/** Quotes, and whatever a terminal would act on or UTF-8 cannot hold. */
const ESCAPED = /[\\'\p{Cc}\p{Surrogate}\u2028-\u202e\u2066-\u2069]/gu;
const SHORT: Readonly<Record<string, string>> = { '\\': '\\\\', "'": "\\'", '\n': '\\n' };

export function inBackticks(name: string): string {
  return `\`${name.replaceAll('`', '``')}\``;
}

/** A label, a type or a key. */
export function printWord(name: string): string {
  return PLAIN.test(name) ? name : inBackticks(name);
}

export function printVariable(name: string): string {
  return RESERVED.has(name.toUpperCase()) ? inBackticks(name) : printWord(name);
}

export function printParameter(name: string): string {
  return `$${/^\d+$/.test(name) ? name : printWord(name)}`;
}

export function printLabels(labels: readonly string[]): string {
  return labels.map((label) => `:${printWord(label)}`).join('');
}

export function printLiteral(value: null | boolean | bigint | number | string): string {
  if (typeof value === 'string') {
    const escape = (sign: string): string =>
      SHORT[sign] ?? `\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')}`;
    return `'${value.replace(ESCAPED, escape)}'`;
  }
  if (typeof value !== 'number') return String(value);
  const digits = Object.is(value, -0) ? '-0' : String(value);
  return /[.e]/.test(digits) ? digits : `${digits}.0`;
}
