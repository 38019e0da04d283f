import { RE2JS } from 're2js';
import { invalidArgument } from '../../core/arguments.js';
import { messageOf, quote } from '../../core/describe.js';
import type { Direction } from '../../core/direction.js';
import { LimitError } from '../../core/errors.js';
import { choicesLike, type Arguments, type Option } from './options.js';

export type Pattern = (text: string) => boolean;

/** One `key:value` of a filter, or a lone key. */
export interface Entry {
  readonly key: string;
  readonly value: string | undefined;
}

export const MATCHING: Readonly<Record<string, Option>> = {
  i: { help: 'filters ignore case' },
  l: { help: 'filters may match a part of a key or a value' },
};

export const DIRECTIONS = ['OUTGOING', 'INCOMING', 'BOTH'] as const;

const LONGEST_PATTERN = 4096;
const PIECES = /(?<=^|[,:]\s*)(?:"[^"]*"|'[^']*')|\\.|\[(?:\\.|[^\]\\])*\]|./gs;

/** Splits at the commas and colons that lie outside quotes and a pattern's own brackets. */
export function readFilter(filter: string): Entry[] {
  checkSize(filter);
  const entries = [['']];
  let depth = 0;
  for (const [piece] of filter
    .replace(/^\s*\{(.*)\}\s*$/s, '$1')
    .trim()
    .matchAll(PIECES)) {
    const parts = entries.at(-1) ?? [];
    if (piece === '(' || piece === '{') depth++;
    if (piece === ')' || piece === '}') depth--;
    if (depth === 0 && piece === ',') entries.push(['']);
    else if (depth === 0 && piece === ':' && parts.length === 1) parts.push('');
    else parts.push(`${parts.pop()}${piece}`);
  }
  return entries
    .map((parts) => parts.map((part) => part.trim().replace(/^(["'])(.*)\1$/s, '$2')))
    .map(([key = '', value]) => ({ key: key || '.*', value: value || undefined }));
}

/** RE2 takes linear time, so no stored text can make a match hang beyond the reach of Ctrl-C. */
export function patternOf(source: string, { i, l }: Arguments['options'] = {}): Pattern {
  checkSize(source);
  try {
    const flags = RE2JS.DOTALL | (i === undefined ? 0 : RE2JS.CASE_INSENSITIVE);
    const pattern = RE2JS.compile(source, flags);
    return (text) => pattern.matcher(text)[l === undefined ? 'matches' : 'find']();
  } catch (error) {
    throw invalidArgument(`${quote(source)} is no regular expression: ${messageOf(error)}.`);
  }
}

/** A test for each entry, of a property's key and the texts of its value or its items. */
export function propertyTests(
  entries: readonly Entry[],
  options: Arguments['options'],
): ((key: string, texts: readonly string[]) => boolean)[] {
  return entries.map((entry) => {
    const isKey = patternOf(entry.key, options);
    const isValue = entry.value === undefined ? undefined : patternOf(entry.value, options);
    return (key, texts) => isKey(key) && (!isValue || texts.some(isValue));
  });
}

/** The direction that a word stands for, if any. With no word it is both. */
export function directionOf(given = 'both'): Direction | undefined {
  const [choice] = choicesLike(given, DIRECTIONS);
  return choice && ({ OUTGOING: 'out', INCOMING: 'in', BOTH: 'both' } as const)[choice];
}

export function requireDirection(given: string | undefined): Direction {
  const direction = directionOf(given);
  if (direction) return direction;
  throw invalidArgument(`A direction is ${DIRECTIONS.join(', ')}, not ${quote(given ?? '')}.`);
}

function checkSize(source: string): void {
  if (source.length <= LONGEST_PATTERN) return;
  throw new LimitError(`A filter may have ${LONGEST_PATTERN} characters.`);
}
