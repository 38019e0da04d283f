import { checkChoice, checkCount, invalidArgument } from '../../core/arguments.js';
import { show } from '../../core/describe.js';
import { checkFlag } from '../../database/check-flag.js';
import { isTimeZone } from '../csv/time-zones.js';
import { encodingNamed } from './decode.js';
import type { ImportReadOptions } from './options.js';

type Checks = {
  readonly [Name in keyof Omit<ImportReadOptions, 'columns'>]-?: (
    value: unknown,
  ) => ImportReadOptions[Name];
};

const CHECKS: Checks = {
  format: (it) => checkChoice(it, ['csv', 'jsonl', 'graphml'] as const, 'The format'),
  encoding: (it) =>
    (typeof it === 'string' ? encodingNamed(it) : undefined) ??
    refuse('The encoding', 'a name such as utf-8, windows-1251 or shift_jis', it),
  delimiter: (it) => checkSign(it, 'The delimiter'),
  quote: (it) => (it === '' ? it : checkSign(it, 'The quote')),
  arrayDelimiter: (it) => checkSign(it, 'The array delimiter'),
  header: (it) => checkFlag(it, 'header'),
  skipLines: (it) => checkCount(it, 'skipLines'),
  trim: (it) => checkFlag(it, 'trim'),
  decimal: (it) => checkChoice(it, ['point', 'comma'] as const, 'The decimal sign'),
  dateOrder: (it) => checkChoice(it, ['dmy', 'mdy'] as const, 'The date order'),
  timeZone: (it) =>
    typeof it === 'string' && isTimeZone(it)
      ? it
      : refuse('The time zone', 'a name such as Europe/Paris, or an offset', it),
};

export const READ_OPTIONS = [...Object.keys(CHECKS), 'columns'];

/** How one file is read: by its own options, and where it has none by those of the import. */
export function checkReadOptions(
  own: ImportReadOptions,
  shared: ImportReadOptions,
): ImportReadOptions {
  // The keys of that record are its key type.
  const entries = (Object.keys(CHECKS) as (keyof Checks)[]).map((name): [string, unknown] => {
    const value = own[name] ?? shared[name];
    return [name, value === undefined ? undefined : CHECKS[name](value)];
  });
  const options: ImportReadOptions = Object.fromEntries(entries);
  if (options.delimiter === (options.quote ?? '"')) {
    throw invalidArgument('The delimiter and the quote must differ.');
  }
  return options;
}

function checkSign(value: unknown, what: string): string {
  if (typeof value === 'string' && /^[^\r\n\ud800-\udfff]$/.test(value)) return value;
  return refuse(what, 'one character, and no line break', value);
}

function refuse(what: string, expected: string, value: unknown): never {
  throw invalidArgument(`${what} must be ${expected}, not ${show(value)}.`);
}
