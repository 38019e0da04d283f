import type { GraphNode } from '../core/graph-node.js';
import type { GraphRelationship } from '../core/graph-relationship.js';
import type { UntypedGraph } from '../graph.js';

/** A command that a module adds to the shell. Its name is its key in the export `commands`. */
export interface ShellCommand {
  /** One line for `help`. */
  readonly summary: string;
  /** Its arguments, as in `KEY [VALUE]`. */
  readonly usage?: string;
  /** More for `man`. */
  readonly description?: string;
  /** By name: one letter is typed as `-v`, and more as `--verbose`. */
  readonly options?: Readonly<Record<string, ShellOption>>;
  /** Runs in a transaction, which rolls back if it throws. What it returns is printed. */
  run(call: ShellCall): unknown;
}

/** An option of a {@link ShellCommand}. */
export interface ShellOption {
  /** One line for `man`. */
  readonly help: string;
  /** What `man` calls its value. With neither this nor `choices`, it takes none. */
  readonly value?: string;
  /** The values that it may have. The start of one is enough, in any case. */
  readonly choices?: readonly string[];
}

/** What a {@link ShellCommand} is run with. */
export interface ShellCall {
  /** The graph, with no models. */
  readonly db: UntypedGraph;
  /** Prints as `console.log` does, with control characters other than tab and newline escaped. */
  readonly out: { print(...values: unknown[]): void; println(...values: unknown[]): void };
  /** Where the shell stands. It is `null` at the root, or if that has been deleted. */
  readonly current: GraphNode | GraphRelationship | null;
  /** The words that are not options. */
  readonly args: readonly string[];
  /** Those that were given: each with its value, or `true` if it takes none. */
  readonly options: Readonly<Partial<Record<string, string | true>>>;
  /** Aborted by Ctrl-C. Calls on `db` obey it without being told. */
  readonly signal: AbortSignal;
}
