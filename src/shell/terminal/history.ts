import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { messageOf } from '../../core/describe.js';
import { inert } from '../text/safe-text.js';

export const HISTORY_SIZE = 1000;

/** Lines hold users' data. */
const PRIVATE = { mode: 0o600 };

const CLOSED_QUOTES = /'[^'\\]*'|"[^"\\]*"|`[^`]*`/g;

/** A statement's lines as one, unless a comment or a string may need its line break. */
export function asOneLine(lines: readonly string[]): string | undefined {
  if (lines.some((line) => /\/[/*]|['"`]/.test(line.replace(CLOSED_QUOTES, '')))) return undefined;
  return lines.map((line, at) => (at === 0 ? line.trimEnd() : line.trim())).join(' ');
}

/** The lines of earlier shells, in a file. Each is appended at once, so shells can share it. */
export class History {
  #file: string | undefined;
  readonly #warn: (message: string) => void;

  constructor(file: string | undefined, warn: (message: string) => void) {
    this.#file = file;
    this.#warn = warn;
  }

  /** The latest first, as readline wants them. */
  load(): string[] {
    let lines: string[] = [];
    this.#use((file) => {
      const all = readFileSync(file, 'utf8').split('\n').filter(Boolean);
      lines = all.slice(-HISTORY_SIZE);
      if (all.length > 2 * HISTORY_SIZE) writeFileSync(file, `${lines.join('\n')}\n`, PRIVATE);
    });
    return lines.map((line) => inert(line.replaceAll('\t', ' '))).reverse();
  }

  /** Keeps the lines of one entry, unless the first begins with a blank. */
  add(lines: readonly string[]): void {
    const text = `${lines.join('\n')}\n`;
    if (/^\S/.test(text)) this.#use((file) => appendFileSync(file, text, PRIVATE));
  }

  #use(work: (file: string) => void): void {
    try {
      if (this.#file === undefined) return;
      appendFileSync(this.#file, '', PRIVATE);
      work(this.#file);
    } catch (error) {
      this.#file = undefined;
      this.#warn(`The history is not kept: ${messageOf(error)}.`);
    }
  }
}
