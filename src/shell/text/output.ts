import type { Writable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { throwIfCancelled } from '../../core/arguments.js';
import { inert } from './safe-text.js';
import { writeDirectly } from './write-directly.js';

const COLOURS = { node: 36, relationship: 33, key: 32, label: 35, strong: 1, faint: 2, error: 31 };

/** A piece of a line. */
export type Part = string | { readonly text: string; readonly style: keyof typeof COLOURS };

const LONGEST_STRETCH_MS = 20;

/** Where the shell prints. It escapes all that it is given, so no caller can forget to. */
export class Output {
  readonly #stream: Writable;
  readonly #coloured: boolean;
  #written: Promise<void> = Promise.resolve();
  #failure: Error | undefined;
  #breathedAt = 0;
  #midLine = false;

  constructor(stream: Writable, coloured: boolean) {
    this.#stream = stream;
    this.#coloured = coloured;
  }

  /** The parts as text that is safe in a terminal. */
  paint(...parts: Part[]): string {
    const painted = parts.map((part) => {
      if (typeof part === 'string') return inert(part);
      const text = inert(part.text);
      return this.#coloured ? `\x1b[${COLOURS[part.style]}m${text}\x1b[0m` : text;
    });
    return painted.join('');
  }

  line(parts: Part | readonly Part[] = []): void {
    const painted = [parts].flat().map((part) => this.paint(part));
    this.#write(`${painted.join('')}\n`);
  }

  /**
   * Text whose tabs and newlines are meant.
   * @param breakable Whether the caller may be ended in the middle of this call.
   */
  text(text: string, breakable = false): void {
    this.#write(text.replace(/[^\t\n]+/g, inert), breakable);
  }

  /** Ends a line that a script left open, which the prompt would overwrite. */
  endLine(): void {
    if (this.#midLine) this.#write('\n');
  }

  /** Called between the lines of a long listing: waits for a slow reader, and lets Ctrl-C in. */
  async pace(signal: AbortSignal): Promise<void> {
    if (this.#stream.writableNeedDrain) await this.flush();
    if (performance.now() - this.#breathedAt > LONGEST_STRETCH_MS) {
      await nextTurn();
      this.#breathedAt = performance.now();
    }
    throwIfCancelled(signal);
  }

  async flush(): Promise<void> {
    await this.#written;
    if (this.#failure) throw this.#failure;
  }

  #write(text: string, breakable = false): void {
    if (this.#failure) throw this.#failure;
    if (text === '') return;
    this.#midLine = !text.endsWith('\n');
    if (breakable && writeDirectly(this.#stream, text)) return;
    this.#written = new Promise((done) => {
      this.#stream.write(text, (error) => {
        this.#failure ??= error ?? undefined;
        done();
      });
    });
  }
}
