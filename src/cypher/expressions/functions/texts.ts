import { randomUUID } from 'node:crypto';
import { outOfRange } from '../../values/faults.js';
import { bounded, checkLength } from '../growth.js';
import { strict, type Definitions } from './definition.js';

const SURROGATE = /[\ud800-\udfff]/;

/** Text is counted and cut by code point. Most has one unit for each, and needs no list. */
export function characters(text: string): string | string[] {
  return SURROGATE.test(text) ? Array.from(text) : text;
}

function cut(text: string, start: number, end?: number): string {
  const part = characters(text).slice(start, end);
  return typeof part === 'string' ? part : part.join('');
}

function count(value: bigint, name: string): number {
  if (value < 0n) throw outOfRange(`${name}() cannot take a negative position or length.`);
  return Number(value);
}

const upper = strict(['string'], ([text]) => text.toUpperCase());
const lower = strict(['string'], ([text]) => text.toLowerCase());

export const TEXT_FUNCTIONS: Definitions = {
  toupper: upper,
  tolower: lower,
  upper,
  lower,
  trim: strict(['string'], ([text]) => text.trim()),
  ltrim: strict(['string'], ([text]) => text.trimStart()),
  rtrim: strict(['string'], ([text]) => text.trimEnd()),
  left: strict(['string', 'integer'], ([text, length]) => cut(text, 0, count(length, 'left'))),
  right: strict(['string', 'integer'], ([text, length]) =>
    length === 0n ? '' : cut(text, -count(length, 'right')),
  ),
  substring: strict(['string', 'integer', 'integer'], ([text, start, length]) => {
    const from = count(start, 'substring');
    return cut(text, from, length === undefined ? length : from + count(length, 'substring'));
  }),
  replace: strict(['string', 'string', 'string'], ([text, sought, other], context) => {
    const parts = sought === '' ? ['', ...text, ''] : text.split(sought);
    checkLength(text.length + (parts.length - 1) * (other.length - sought.length), context);
    context.tick(parts.length);
    return parts.join(other);
  }),
  split: strict(['string', 'string'], ([text, separator], context) =>
    bounded(separator === '' ? Array.from(text) : text.split(separator), context),
  ),
  randomuuid: (_, { lookups }) => lookups?.draw(randomUUID) ?? randomUUID(),
};
