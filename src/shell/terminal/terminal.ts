import { createInterface, type Interface } from 'node:readline';
import type { Readable, Writable } from 'node:stream';
import { messageOf } from '../../core/describe.js';
import { KithgraphError } from '../../core/errors.js';
import { onAbort } from '../../database/signals.js';
import type { Shell } from '../shell.js';
import type { Reader } from '../syntax/reader.js';
import { hidePasswords } from '../text/safe-text.js';
import { complete, type Completion } from './complete.js';
import { History, HISTORY_SIZE } from './history.js';
import { promptOf } from './prompt.js';

export interface TerminalOptions {
  readonly input: Readable & { setRawMode?(raw: boolean): unknown };
  readonly output: Writable;
  readonly historyFile: string | undefined;
}

/** The shell at a prompt. */
export class Terminal {
  readonly #shell: Shell;
  readonly #reader: Reader;
  readonly #input: TerminalOptions['input'];
  readonly #history: History;
  readonly #editor: Interface;
  /** Lines that wait their turn, as those of a paste do. */
  readonly #typed: string[] = [];
  #wake: (() => void) | undefined;
  #running: AbortController | undefined;
  #closed = false;

  constructor(shell: Shell, { input, output, historyFile }: TerminalOptions) {
    this.#shell = shell;
    this.#reader = shell.reader();
    this.#input = input;
    this.#history = new History(historyFile, (message) => shell.err.line(message));
    this.#editor = createInterface({
      input,
      output,
      terminal: true,
      history: this.#history.load(),
      historySize: HISTORY_SIZE,
      completer: (line: string, done: (error: null, found: Completion) => void) =>
        void this.#complete(line).then((found) => done(null, found)),
    });
    this.#editor.on('line', (line) => {
      this.#typed.push(line);
      this.#wake?.();
    });
    this.#editor.on('close', () => {
      this.#closed = true;
      this.#wake?.();
    });
    this.#editor.on('SIGINT', () => this.interrupt());
    // readline pauses for Ctrl-Z, and stays so.
    this.#editor.on('SIGCONT', () => this.#editor.prompt(true));
  }

  /** Reads and runs lines until `exit`, Ctrl-D, or the signal. */
  async run(signal: AbortSignal): Promise<void> {
    const shell = this.#shell;
    const stopListening = onAbort(signal, () => {
      this.#typed.length = 0;
      this.#running?.abort();
      this.#editor.close();
    });
    try {
      shell.out.line('Type help for the commands, or Cypher with a ; at its end. Ctrl-D leaves.');
      while (!shell.ended && !signal.aborted) {
        const line = await this.#nextLine();
        if (line === undefined) break;
        this.#history.add(line);
        await this.#runLine(line);
      }
    } finally {
      stopListening();
      this.#editor.close();
      if (await shell.close()) shell.err.line('The open transaction is rolled back.');
    }
  }

  /** Ctrl-C: stops the command that runs, or else drops what has been typed. */
  interrupt(): void {
    this.#typed.length = 0;
    if (this.#running) return this.#running.abort();
    if (this.#closed || !this.#wake) return;
    this.#reader.end();
    this.#editor.write(null, { ctrl: true, name: 'e' });
    this.#editor.write(null, { ctrl: true, name: 'u' });
    this.#shell.out.line('^C');
    this.#wake();
  }

  /** Prints an error. */
  report(error: unknown): void {
    const { out, err, variables, transactions } = this.#shell;
    out.endLine();
    let said = messageOf(error);
    if (error instanceof Error && variables.get('STACKTRACES') === 'true')
      said = error.stack ?? said;
    else if (error instanceof Error && !(error instanceof KithgraphError)) said = String(error);
    else if (this.#running?.signal.aborted) {
      said = `Stopped.${transactions.depth > 0 ? ' The transaction is still open.' : ''}`;
    }
    for (const line of said.split('\n')) err.line({ text: hidePasswords(line), style: 'error' });
  }

  async #nextLine(): Promise<string | undefined> {
    while (this.#typed.length === 0 && !this.#closed) {
      const continues = { cypher: '> ', code: "' ", none: undefined };
      const prompt = continues[this.#reader.waitingFor ?? 'none'] ?? (await promptOf(this.#shell));
      if (this.#typed.length > 0 || this.#closed) break;
      this.#editor.setPrompt(prompt);
      this.#editor.prompt(true);
      await new Promise<void>((wake) => (this.#wake = wake));
      this.#wake = undefined;
      this.#editor.setPrompt('');
      if (this.#closed && this.#typed.length === 0) this.#shell.out.line();
    }
    return this.#typed.shift();
  }

  async #runLine(line: string): Promise<void> {
    const { signal } = (this.#running = new AbortController());
    try {
      const steps = this.#reader.read(line);
      if (steps.length === 0) return;
      // Out of raw mode Ctrl-C is a signal, which reaches even a script that never waits.
      this.#listen(false);
      await this.#shell.run(steps, signal).finally(() => this.#listen(true));
    } catch (error) {
      if (signal.aborted) this.#shell.out.line();
      this.report(error);
    } finally {
      this.#running = undefined;
    }
  }

  #listen(listening: boolean): void {
    if (this.#closed) return;
    this.#input.setRawMode?.(listening);
    if (!listening) this.#editor.pause();
  }

  async #complete(line: string): Promise<Completion> {
    const { waitingFor } = this.#reader;
    // A tab that indents a pasted line asks for nothing.
    if (waitingFor === 'code' || this.#typed.length > 0) return [[], ''];
    return complete(this.#shell, line, waitingFor === 'cypher');
  }
}
