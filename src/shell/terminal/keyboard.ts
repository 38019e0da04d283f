import { Readable } from 'node:stream';

export type TerminalInput = Readable & { setRawMode?(raw: boolean): unknown };

const CTRL_C = '\x03';
const AFTER_A_LINE = new RegExp(`(?<=\\r(?!\\n)|\\n|${CTRL_C})`);

/**
 * The keys of a terminal, a line at a time and none while it is paused. readline would echo a
 * whole paste at once, ahead of the prompts and results that belong between its lines.
 */
export class Keyboard extends Readable {
  readonly #input: TerminalInput;
  #held: string[] = [];
  #ended = false;

  constructor(input: TerminalInput) {
    super({ read: () => undefined });
    this.#input = input;
    input.setEncoding('utf8').on('data', (text: string) => {
      if (text.includes(CTRL_C)) this.forget();
      this.#held = this.#held.concat(text.split(AFTER_A_LINE));
      this.#pass();
    });
    const end = (): void => {
      this.#ended = true;
      this.#pass();
    };
    input.on('end', end).on('error', end);
    this.on('resume', () => this.#pass());
  }

  /** Out of raw mode nothing is read, since Ctrl-D would then end the input for good. */
  setRawMode(raw: boolean): void {
    this.#input.setRawMode?.(raw);
    if (raw) this.#input.resume();
    else this.#input.pause();
  }

  /** Forgets what has been typed ahead. */
  forget(): void {
    this.#held = [];
  }

  #pass(): void {
    while (!this.isPaused() && this.#held.length > 0) this.emit('data', this.#held.shift());
    if (!this.isPaused() && this.#ended) this.emit('end');
  }
}
