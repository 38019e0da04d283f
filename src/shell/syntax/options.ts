import { invalidArgument } from '../../core/arguments.js';
import { quote } from '../../core/describe.js';
import type { ShellOption } from '../extension.js';
import type { Word } from './words.js';

/** An option of one of the shell's own commands. */
export interface Option extends ShellOption {
  /** The value that it has when no number follows it. */
  readonly bare?: string;
}

/** What followed a command's name. */
export interface Arguments {
  readonly args: readonly string[];
  /** The options that were given. One that takes no value has the empty string. */
  readonly options: Readonly<Partial<Record<string, string>>>;
}

/** Reads `-abc` as three options, of which those that need a value take the next words in turn. */
export function readArguments(
  command: string,
  known: Readonly<Record<string, Option>>,
  words: readonly Word[],
): Arguments {
  const args: string[] = [];
  const options = new Map<string, string>();
  const left = words.toReversed();
  for (let word = left.pop(); word !== undefined; word = left.pop()) {
    if (!isOption(word)) args.push(word.text);
    else if (word.text === '--') while (left.length > 0) args.push(left.pop()?.text ?? '');
    else {
      for (const name of word.text.startsWith('--') ? [word.text.slice(2)] : word.text.slice(1)) {
        const option = Object.hasOwn(known, name) ? known[name] : undefined;
        if (!option) {
          throw invalidArgument(`${command} has no option ${spell(name)}. See man ${command}.`);
        }
        options.set(name, takeValue(spell(name), option, left));
      }
    }
  }
  return { args, options: Object.fromEntries(options) };
}

/** As it is typed: `-v` or `--cd`. */
export function spell(name: string): string {
  return name.length === 1 ? `-${name}` : `--${name}`;
}

/** The choices that begin so, whatever their case, blanks and underscores. A whole one wins. */
export function choicesLike<T extends string>(given: string, choices: readonly T[]): T[] {
  const plain = (text: string): string => text.toLowerCase().replace(/[\s_-]/g, '');
  const whole = choices.filter((it) => plain(it) === plain(given));
  return whole.length > 0 ? whole : choices.filter((it) => plain(it).startsWith(plain(given)));
}

export function choose<T extends string>(given: string, choices: readonly T[], what: string): T {
  const [choice, ...others] = choicesLike(given, choices);
  if (choice !== undefined && others.length === 0) return choice;
  throw invalidArgument(
    choice === undefined
      ? `${what} must be one of ${choices.join(', ')}, not ${quote(given)}.`
      : `${what} ${quote(given)} could be ${[choice, ...others].join(' or ')}. Type more of it.`,
  );
}

export function wholeNumber(given: string, what: string): number {
  if (/^\d+$/.test(given) && Number.isSafeInteger(Number(given))) return Number(given);
  throw invalidArgument(`${what} must be a whole number, not ${quote(given)}.`);
}

function isOption({ text, literal }: Word): boolean {
  return !literal && /^-[^\d.]/.test(text);
}

function takeValue(name: string, { value, choices, bare }: Option, left: Word[]): string {
  if (value === undefined && choices === undefined) return '';
  const next = left.at(-1);
  if (bare !== undefined && !/^\d+$/.test(next?.text ?? '')) return bare;
  if (next === undefined || isOption(next)) {
    throw invalidArgument(`${name} needs a value: ${choices?.join(', ') ?? value}.`);
  }
  left.pop();
  return choices ? choose(next.text, choices, name) : next.text;
}
