import { invalidArgument, throwIfCancelled } from '../core/arguments.js';
import { quote } from '../core/describe.js';
import { LimitError } from '../core/errors.js';
import type { UntypedGraph } from '../graph.js';
import type { Command, Context } from './command.js';
import { commandsWith } from './commands/all.js';
import { runCypher } from './commands/cypher.js';
import { runCode } from './commands/scripts.js';
import type { ShellCommand } from './extension.js';
import type { Spot } from './place.js';
import { readArguments, type Arguments } from './syntax/options.js';
import { Reader, type Step } from './syntax/reader.js';
import type { Word } from './syntax/words.js';
import { Display } from './text/display.js';
import type { Output } from './text/output.js';
import { Transactions } from './transactions.js';
import { Variables } from './variables.js';

export interface ShellOptions {
  readonly out: Output;
  /** For errors and warnings. */
  readonly err: Output;
  readonly readOnly?: boolean | undefined;
  readonly commands?: Readonly<Record<string, ShellCommand>> | undefined;
  /** That of script files. Left out, it is detected. */
  readonly encoding?: string | undefined;
}

const DEEPEST_NESTING = 16;

/** The state of one shell, and the running of its steps. It knows nothing of where lines come from. */
export class Shell {
  readonly graph: UntypedGraph;
  readonly out: Output;
  readonly err: Output;
  readonly commands: ReadonlyMap<string, Command>;
  readonly transactions: Transactions;
  readonly encoding: string | undefined;
  readonly variables = new Variables();
  readonly aliases = new Map<string, string>();
  /** The way from the root to where the shell stands. */
  trail: readonly Spot[] = [];
  /** Set by `exit`. */
  ended = false;

  constructor(graph: UntypedGraph, options: ShellOptions) {
    const { out, err, readOnly = false, commands = {}, encoding } = options;
    this.encoding = encoding;
    this.graph = graph;
    this.out = out;
    this.err = err;
    this.commands = commandsWith(commands);
    this.transactions = new Transactions(graph, readOnly);
  }

  get here(): Spot | undefined {
    return this.trail.at(-1);
  }

  get display(): Display {
    return new Display(this.variables, this.here);
  }

  go(spot: Spot): void {
    if (spot.kind !== this.here?.kind || spot.id !== this.here.id) {
      this.trail = [...this.trail, spot];
    }
  }

  reader(): Reader {
    return new Reader(this.aliases, this.graph.store.limits.queryLength);
  }

  context(signal: AbortSignal, depth = 0): Context {
    return { shell: this, graph: this.graph, out: this.out, signal, depth };
  }

  /** Runs steps until one fails, which then has changed neither the graph nor the place. */
  async run(steps: readonly Step[], signal: AbortSignal, depth = 0): Promise<void> {
    if (depth > DEEPEST_NESTING) {
      throw new LimitError(`Commands may run inside one another ${DEEPEST_NESTING} deep.`);
    }
    for (const step of steps) {
      if (this.ended) return;
      throwIfCancelled(signal);
      const { trail } = this;
      try {
        await this.#step(step, this.context(signal, depth));
      } catch (error) {
        this.trail = trail;
        throw error;
      }
      await this.out.pace(signal);
    }
  }

  /** Rolls back a transaction that was left open, and says whether there was one. */
  async close(): Promise<boolean> {
    if (this.transactions.depth === 0) return false;
    await this.transactions.rollBack();
    return true;
  }

  async #step(step: Step, context: Context): Promise<void> {
    const { transactions } = this;
    const atomically = async (work: () => void | Promise<void>): Promise<void> =>
      context.depth > 0 ? work() : transactions.run(async () => work(), context.signal);
    switch (step.kind) {
      case 'code':
        return atomically(() => runCode(step.text, context));
      case 'cypher': {
        // On its own, a statement has a snapshot if it reads, and is retried after a deadlock.
        const alone = transactions.depth === 0 && !transactions.readOnly;
        return runCypher(step.text, context, alone ? (work) => work() : atomically);
      }
      case 'command': {
        const name = step.name.toLowerCase();
        const command = this.commands.get(name);
        if (!command) throw invalidArgument(`${quote(step.name)} is no command. Type help.`);
        const call = { ...context, ...this.#arguments(name, command, step.words) };
        return command.local ? command.run(call) : atomically(() => command.run(call));
      }
    }
  }

  #arguments(name: string, command: Command, given: readonly Word[]): Arguments {
    const { options = {}, takes: [least, most] = [0, 0], usage = 'no arguments' } = command;
    const words = given.map((word) => {
      const isVariable = !word.literal && word.text.startsWith('$');
      const text = isVariable ? this.variables.get(word.text.slice(1)) : undefined;
      return text === undefined ? word : { text, literal: true };
    });
    const read =
      options === 'none'
        ? { args: words.map((word) => word.text), options: {} }
        : readArguments(name, options, words);
    if (read.args.length >= least && read.args.length <= most) return read;
    const advice = read.args.length > most && most > 0 ? ' Quote text that has blanks.' : '';
    throw invalidArgument(`${name} takes ${usage}.${advice} See man ${name}.`);
  }
}
