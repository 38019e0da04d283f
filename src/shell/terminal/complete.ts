import { printWord } from '../../cypher/syntax/print-names.js';
import { FREE_WORDS, RESERVED_WORDS } from '../../cypher/syntax/words.js';
import type { Context } from '../command.js';
import { findCurrent } from '../place.js';
import type { Shell } from '../shell.js';
import { readArguments, spell } from '../syntax/options.js';
import { CYPHER_OPENERS, OPENS_CYPHER } from '../syntax/reader.js';
import { VALUE_TYPES } from '../syntax/values.js';
import { asWord, splitWords, type Word } from '../syntax/words.js';
import { inert } from '../text/safe-text.js';

/** What could stand in the place of the end of a line, and that end. */
export type Completion = [offers: string[], end: string];

const PATIENCE_MS = 2000;
const LAST_WORD = /(?:\\.|[^\s\\&])*$/;

/** Never fails: with a line that cannot be read, or a graph that is slow, it offers nothing. */
export async function complete(shell: Shell, line: string, inCypher = false): Promise<Completion> {
  const signal = AbortSignal.timeout(PATIENCE_MS);
  const context = shell.context(signal);
  let found: Completion = [[], ''];
  const look = async (): Promise<void> => {
    found = await (inCypher ? completeCypher(line, context) : completeLine(line, context));
  };
  await shell.transactions.run(look, signal).catch(() => undefined);
  const [offers, end] = found;
  // readline prints them as they are.
  const fitting = offers.filter((it) => it !== '' && it.startsWith(end) && it === inert(it));
  return [[...new Set(fitting)].sort(), end];
}

async function completeLine(line: string, context: Context): Promise<Completion> {
  if (OPENS_CYPHER.test(line.trimStart()) && /\S\W/.test(line))
    return completeCypher(line, context);
  const end = LAST_WORD.exec(line.slice(-1000))?.[0] ?? '';
  const { words, rest } = splitWords(line.slice(0, line.length - end.length));
  if (rest !== undefined) return completeLine(rest + end, context);
  const [name, ...others] = words;
  const { commands, aliases, variables } = context.shell;
  if (name === undefined) {
    const openers = CYPHER_OPENERS.map((word) => word.toUpperCase());
    return [[...commands.keys(), ...aliases.keys(), ...openers].map((it) => `${it} `), end];
  }
  if (end.startsWith('$')) return [Array.from(variables.all.keys(), (it) => `$${it}`), end];
  return [await offersFor(name.text.toLowerCase(), others, end, context), end];
}

async function offersFor(
  name: string,
  words: readonly Word[],
  end: string,
  context: Context,
): Promise<string[]> {
  const command = context.shell.commands.get(name);
  const known = command?.options === 'none' ? {} : (command?.options ?? {});
  if (end.startsWith('-')) return Object.keys(known).map(spell);
  if (name === 'ls' && end.startsWith(':')) {
    return (await namesIn('labels', context)).map((label) => `:${asWord(label)}`);
  }
  const last = /^--(.+)$|^-.*(.)$/.exec(words.at(-1)?.text ?? '');
  const flag = last?.[1] ?? last?.[2] ?? '';
  const { value, choices } = known[flag] ?? {};
  if (choices) return choices.map((it) => (end && !it.startsWith(end) ? it.toLowerCase() : it));
  if (value === 'LABELS') return (await namesIn('labels', context)).map(asWord);
  if (value === 'TYPE' && name === 'set') return VALUE_TYPES;
  if (value === 'TYPE') return (await namesIn('relationshipTypes', context)).map(asWord);
  if (value !== undefined) return [];
  const call = { ...context, ...readArguments(name, known, words) };
  return Array.from((await command?.complete?.(call)) ?? [], asWord);
}

async function completeCypher(line: string, context: Context): Promise<Completion> {
  const [, sign, end = ''] = /([:.]?)(\w*)$/.exec(line.slice(-1000)) ?? [];
  if (sign === '.') {
    return [Object.keys((await findCurrent(context))?.properties ?? {}).map(printWord), end];
  }
  if (sign === ':') {
    const inBrackets =
      line.lastIndexOf('[') > Math.max(line.lastIndexOf(']'), line.lastIndexOf('('));
    return [
      (await namesIn(inBrackets ? 'relationshipTypes' : 'labels', context)).map(printWord),
      end,
    ];
  }
  const keywords = end === '' ? [] : [...RESERVED_WORDS, ...FREE_WORDS];
  return [keywords.map((word) => (/^[a-z]/.test(end) ? word.toLowerCase() : word)), end];
}

async function namesIn(list: string, { graph, signal }: Context): Promise<string[]> {
  const { rows } = await graph.query<Record<string, string>>(`CALL db.${list}()`, {}, { signal });
  return rows.flatMap((row) => Object.values(row));
}
