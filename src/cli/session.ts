import type { Command } from 'commander';
import type { Limits } from '../core/limits.js';
import type { UntypedGraph } from '../graph.js';
import type { Declaration } from '../model/declaration.js';
import { hidePasswords, inert } from '../shell/text/safe-text.js';
import { ProgressBar } from './progress-bar.js';

/** The options that every command takes. */
export interface GlobalOptions {
  readonly url?: string;
  readonly schema?: string;
  readonly json?: boolean;
  readonly limit?: Partial<Limits>;
}

const STOPS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** One run of a command: its graph, its output, and the means to stop it. */
export class Session {
  readonly bar = ProgressBar.onTerminal();
  readonly #program: Command;
  readonly #stopping = new AbortController();
  /** The signal that the process was sent, if any. */
  stoppedBy: (typeof STOPS)[number] | undefined;
  /** Whether the command ran to its end, and its result is a failure. */
  failed = false;
  /** Takes Ctrl-C, which then does not end the command. */
  onInterrupt: (() => void) | undefined;

  constructor(program: Command) {
    this.#program = program;
  }

  get signal(): AbortSignal {
    return this.#stopping.signal;
  }

  get options(): GlobalOptions {
    return this.#program.opts<GlobalOptions>();
  }

  /** Opens the graph for `work`. Meanwhile Ctrl-C aborts `signal`, and a second one kills. */
  async withGraph<T>(
    work: (graph: UntypedGraph) => Promise<T>,
    declarations: readonly Declaration[] = [],
    limits = this.options.limit,
  ): Promise<T> {
    // Loaded late, so that help and mistakes in the arguments come at once.
    const { openStore } = await import('../store/open-store.js');
    const { UntypedGraph } = await import('../graph.js');
    const { url, schema } = this.options;
    const graph = new UntypedGraph(await openStore({ url, schema, limits }, declarations));
    const stop = (name: (typeof STOPS)[number]): void => {
      if (name === 'SIGINT' && this.onInterrupt) return this.onInterrupt();
      this.stoppedBy = name;
      for (const it of STOPS) process.off(it, stop);
      this.#stopping.abort();
    };
    for (const name of STOPS) process.on(name, stop);
    this.bar?.start();
    try {
      return await work(graph);
    } finally {
      this.bar?.clear();
      await graph.close();
    }
  }

  /** Prints a command's result: `value` with `--json`, and otherwise the lines. */
  report(
    value: object,
    lines: readonly string[],
    stream: NodeJS.WriteStream = process.stdout,
  ): void {
    const shown = this.options.json ? [JSON.stringify(value)] : lines;
    stream.write(shown.map((line) => `${inert(line)}\n`).join(''));
  }

  /** Prints a warning or an error. */
  tell(...lines: string[]): void {
    process.stderr.write(`kithgraph: ${lines.map((it) => inert(hidePasswords(it))).join('\n')}\n`);
  }
}
