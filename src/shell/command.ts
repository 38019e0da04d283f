import type { UntypedGraph } from '../graph.js';
import type { Shell } from './shell.js';
import type { Arguments, Option } from './syntax/options.js';
import type { Output } from './text/output.js';

/** What a step of the shell runs in. */
export interface Context {
  readonly shell: Shell;
  readonly graph: UntypedGraph;
  readonly out: Output;
  readonly signal: AbortSignal;
  /** How many commands it runs inside, as the `-c` of a hit. */
  readonly depth: number;
}

export type Call = Context & Arguments;

/** One of the shell's commands, with its own manual. */
export interface Command {
  readonly summary: string;
  /** Its arguments, without its options. */
  readonly usage?: string | undefined;
  readonly description?: string | undefined;
  readonly examples?: readonly string[];
  /** With `none`, every word is an argument, whatever it begins with. */
  readonly options?: Readonly<Record<string, Option>> | 'none' | undefined;
  /** The fewest and the most arguments. None by default. */
  readonly takes?: readonly [least: number, most: number];
  /** It needs no transaction of its own, or it begins and ends them. */
  readonly local?: boolean;
  run(call: Call): void | Promise<void>;
  /** What Tab offers for an argument, given those before it. */
  complete?(call: Call): Iterable<string> | Promise<Iterable<string>>;
}
