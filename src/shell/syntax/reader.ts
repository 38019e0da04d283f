import { LimitError } from '../../core/errors.js';
import { ENCLOSED } from '../../cypher/syntax/tokens.js';
import { splitWords, type Word } from './words.js';

/** One thing to run. A line may hold several, and Cypher or code may take several lines. */
export type Step =
  | { readonly kind: 'command'; readonly name: string; readonly words: readonly Word[] }
  | { readonly kind: 'cypher' | 'code'; readonly text: string };

/** The words that begin a statement. Cypher itself explains the last few, which it lacks. */
export const CYPHER_OPENERS = [
  ...['match', 'optional', 'create', 'merge', 'return', 'with', 'unwind', 'call', 'start', 'drop'],
  ...['foreach', 'explain', 'profile', 'cypher', 'show', 'load', 'use'],
];

export const OPENS_CYPHER = new RegExp(`^(?:(?:${CYPHER_OPENERS.join('|')})\\b|/\\*)`, 'i');

const { unclosed, ...CLOSED } = ENCLOSED;
const CYPHER_PIECES = new RegExp(`${Object.values(CLOSED).join('|')}|(${unclosed})|(;)`, 'g');
const MOST_EXPANSIONS = 100;

interface Unfinished {
  readonly kind: 'cypher' | 'code';
  text: string;
  /** What began the string, name or comment that the last line ended in. */
  opener: string;
}

/** Gathers lines into entries: the steps that run in turn until one fails. */
export class Reader {
  readonly #aliases: ReadonlyMap<string, string>;
  readonly #longest: number;
  #steps: Step[] = [];
  #unfinished: Unfinished | undefined;
  #length = 0;

  constructor(aliases: ReadonlyMap<string, string>, longest: number) {
    this.#aliases = aliases;
    this.#longest = longest;
  }

  /** What the next line continues, if anything. */
  get waitingFor(): 'cypher' | 'code' | undefined {
    return this.#unfinished?.kind;
  }

  /** The entry that this line completes, or else no steps. */
  read(line: string): Step[] {
    try {
      this.#length += line.length + 1;
      checkLength(this.#length, this.#longest);
      this.#readSteps(this.#unfinished ? this.#continue(this.#unfinished, line) : line);
    } catch (error) {
      this.end();
      throw error;
    }
    return this.#unfinished ? [] : this.end();
  }

  /** Gives what has been gathered, finished or not, and starts afresh. */
  end(): Step[] {
    this.#finish();
    this.#length = 0;
    return this.#steps.splice(0);
  }

  #readSteps(line: string | undefined): void {
    const expanded = new Set<string>();
    let expansions = 0;
    for (let rest = line?.trimStart(); rest && !/^(\/\/|#)/.test(rest); rest = rest?.trimStart()) {
      const name = /^[^\s&;]*/.exec(rest)?.[0].toLowerCase() ?? '';
      const alias = expanded.has(name) ? undefined : this.#aliases.get(name);
      if (alias === undefined) {
        expanded.clear();
        rest = this.#readStep(name, rest);
      } else if (++expansions <= MOST_EXPANSIONS) {
        expanded.add(name);
        rest = alias + rest.slice(name.length);
      } else {
        throw new LimitError(`A line may use ${MOST_EXPANSIONS} aliases. Does one use itself?`);
      }
    }
  }

  /** Gives the rest of the line. */
  #readStep(name: string, line: string): string | undefined {
    if (OPENS_CYPHER.test(line)) {
      return this.#continue((this.#unfinished = { kind: 'cypher', text: '', opener: '' }), line);
    }
    if (name === 'eval') {
      // JavaScript has an && of its own, so the code takes the whole line.
      this.#unfinished = { kind: 'code', text: line.slice(name.length).trim(), opener: '' };
      if (this.#unfinished.text !== '') this.#finish();
      return undefined;
    }
    const { words, rest } = splitWords(line);
    const [first, ...others] = words;
    // A lone `commit;` is a habit from Cypher. After an argument, the sign may be data.
    const given = others.length === 0 ? first?.text.replace(/;$/, '') : first?.text;
    if (given) this.#steps.push({ kind: 'command', name: given, words: others });
    return rest;
  }

  #continue(unfinished: Unfinished, line: string): string | undefined {
    if (unfinished.kind === 'code') {
      if (line.trim() === '') this.#finish();
      else unfinished.text += `${line}\n`;
      return undefined;
    }
    const { opener } = unfinished;
    unfinished.opener = '';
    for (const { 1: open, 2: semicolon, index } of (opener + line).matchAll(CYPHER_PIECES)) {
      if (open) unfinished.opener = open.startsWith('/') ? '/*' : open.charAt(0);
      if (!semicolon) continue;
      unfinished.text += line.slice(0, index - opener.length);
      this.#finish();
      return line.slice(index - opener.length + 1);
    }
    unfinished.text += `${line}\n`;
    return undefined;
  }

  #finish(): void {
    const { kind, text = '' } = this.#unfinished ?? {};
    if (kind) this.#steps.push({ kind, text: text.trimEnd() });
    this.#unfinished = undefined;
  }
}

export function checkLength(length: number, longest: number): void {
  if (length <= longest) return;
  throw new LimitError(`A command is longer than limits.queryLength, which is ${longest}.`);
}
