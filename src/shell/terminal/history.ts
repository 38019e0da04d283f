import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { messageOf } from '../../core/describe.js';
import { inert } from '../text/safe-text.js';

export const HISTORY_SIZE = 1000;

/** Lines hold users' data. */
const PRIVATE = { mode: 0o600 };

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

  /** A line that begins with a blank is not kept. */
  add(line: string): void {
    if (/^\S/.test(line)) this.#use((file) => appendFileSync(file, `${line}\n`, PRIVATE));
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
