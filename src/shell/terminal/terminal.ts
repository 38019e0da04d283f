import { createInterface, type Interface } from 'node:readline';
import type { Writable } from 'node:stream';
import { messageOf } from '../../core/describe.js';
import { KithgraphError } from '../../core/errors.js';
import { onAbort } from '../../database/signals.js';
import type { Shell } from '../shell.js';
import type { Reader, Step } from '../syntax/reader.js';
import { hidePasswords } from '../text/safe-text.js';
import { complete, type Completion } from './complete.js';
import { asOneLine, History, HISTORY_SIZE } from './history.js';
import { Keyboard, type TerminalInput } from './keyboard.js';
import { promptOf } from './prompt.js';

export interface TerminalOptions {
  readonly input: TerminalInput;
  readonly output: Writable;
  readonly historyFile: string | undefined;
}

/** The shell at a prompt. */
export class Terminal {
  readonly #shell: Shell;
  readonly #reader: Reader;
  readonly #keyboard: Keyboard;
  readonly #history: History;
  readonly #editor: Interface;
  /** The list that the arrow keys go through, which readline lends. */
  #recalled: string[] = [];
  /** The lines so far of a statement or of code. */
  #entry: string[] = [];
  /** Ends the wait at a prompt, with the line if there is one. */
  #wake: ((line?: string) => void) | undefined;
  #running: AbortController | undefined;
  #closed = false;

  constructor(shell: Shell, { input, output, historyFile }: TerminalOptions) {
    this.#shell = shell;
    this.#reader = shell.reader();
    this.#keyboard = new Keyboard(input);
    this.#history = new History(historyFile, (message) => shell.err.line(message));
    this.#editor = createInterface({
      input: this.#keyboard,
      output,
      terminal: true,
      history: this.#history.load(),
      historySize: HISTORY_SIZE,
      completer: (line: string, done: (error: null, found: Completion) => void) =>
        void this.#complete(line).then((found) => done(null, found)),
    });
    this.#editor.pause();
    this.#editor.on('line', (line) => this.#wake?.(line));
    this.#editor.on('history', (lines) => (this.#recalled = lines));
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
      this.#running?.abort();
      this.#editor.close();
    });
    try {
      shell.out.line('Type help for the commands, or Cypher with a ; at its end. Ctrl-D leaves.');
      while (!shell.ended && !signal.aborted) {
        const line = await this.#nextLine();
        if (line === undefined) break;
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
    if (this.#running) {
      this.#keyboard.forget();
      return this.#running.abort();
    }
    if (this.#closed || !this.#wake) return;
    this.#reader.end();
    this.#entry = [];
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
    if (error instanceof Error && variables.get('STACKTRACES') === 'true') {
      said = error.stack ?? said;
    } else if (error instanceof Error && !(error instanceof KithgraphError)) said = String(error);
    else if (this.#running?.signal.aborted) {
      said = `Stopped.${transactions.depth > 0 ? ' The transaction is still open.' : ''}`;
    }
    for (const line of said.split('\n')) err.line({ text: hidePasswords(line), style: 'error' });
  }

  async #nextLine(): Promise<string | undefined> {
    let line: string | undefined;
    while (line === undefined && !this.#closed) {
      const continues = { cypher: '> ', code: "' ", none: undefined };
      const prompt = continues[this.#reader.waitingFor ?? 'none'] ?? (await promptOf(this.#shell));
      if (this.#closed) break;
      this.#editor.setPrompt(prompt);
      this.#editor.prompt();
      line = await new Promise<string | undefined>((wake) => {
        this.#wake = (typed) => {
          this.#wake = undefined;
          if (!this.#closed) this.#editor.pause();
          wake(typed);
        };
      });
      if (this.#closed && line === undefined) this.#shell.out.line();
    }
    return line;
  }

  /** Gives the steps that a line completes, and keeps their lines in the history. */
  #read(line: string): Step[] {
    const continued = this.#reader.waitingFor;
    this.#entry.push(line);
    try {
      return this.#reader.read(line);
    } finally {
      if (!this.#reader.waitingFor) {
        const lines = this.#entry.splice(0);
        const whole = continued === 'cypher' ? asOneLine(lines) : undefined;
        if (whole !== undefined) this.#recalled.unshift(whole);
        this.#history.add(whole === undefined ? lines : [whole]);
      }
    }
  }

  async #runLine(line: string): Promise<void> {
    const { signal } = (this.#running = new AbortController());
    try {
      const steps = this.#read(line);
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
    if (!this.#closed) this.#keyboard.setRawMode(listening);
  }

  async #complete(line: string): Promise<Completion> {
    const { waitingFor } = this.#reader;
    if (waitingFor === 'code') return [[], ''];
    return complete(this.#shell, line, waitingFor === 'cypher');
  }
}
