import { homedir } from 'node:os';
import { join } from 'node:path';
import { addAbortSignal } from 'node:stream';
import { decode, encodingNamed } from '../../bulk/import/decode.js';
import { invalidArgument, throwIfCancelled } from '../../core/arguments.js';
import { quote } from '../../core/describe.js';
import { QueryError } from '../../core/errors.js';
import type { UntypedGraph } from '../../graph.js';
import { runBatch, type Script } from '../../shell/batch.js';
import { Shell } from '../../shell/shell.js';
import { Terminal } from '../../shell/terminal/terminal.js';
import { Output } from '../../shell/text/output.js';
import { loadCommands } from '../project-files.js';
import { readScript } from '../query/read-input.js';
import type { Session } from '../session.js';

/** What `kithgraph shell` was asked for. */
export interface ShellRequest {
  readonly command?: string | undefined;
  readonly file?: string | undefined;
  readonly readonly?: boolean | undefined;
  readonly commands?: string | undefined;
  readonly encoding?: string | undefined;
}

const STANDARD_INPUT = 'standard input';

export async function runShell(request: ShellRequest, session: Session): Promise<void> {
  const encoding = request.encoding === undefined ? undefined : knownEncoding(request.encoding);
  const script = await scriptOf({ ...request, encoding }, session);
  const commands = request.commands === undefined ? {} : await loadCommands(request.commands);
  const [out, err] = [outputTo(process.stdout), outputTo(process.stderr)];
  await session.withGraph(async (graph) => {
    const shell = new Shell(graph, { out, err, readOnly: request.readonly, commands, encoding });
    await ensureTables(graph, request.readonly === true, session.signal);
    await (script ? runUnattended(shell, script, session) : runPrompt(shell, session));
  });
}

function knownEncoding(given: string): string {
  const name = encodingNamed(given);
  if (name !== undefined) return name;
  throw invalidArgument(`The encoding ${quote(given)} is unknown. Name one such as windows-1251.`);
}

async function scriptOf(request: ShellRequest, session: Session): Promise<Script | undefined> {
  const { command, file, encoding } = request;
  if (command !== undefined) return { text: [command] };
  if (file !== undefined && file !== '-') {
    return { text: [await readScript(file, session, encoding)], name: file };
  }
  if (file === undefined && process.stdin.isTTY) return undefined;
  return { text: standardInput(session, encoding), name: STANDARD_INPUT };
}

/** As it comes, so that a program can read each answer before it writes the next command. */
async function* standardInput(session: Session, encoding?: string): AsyncGenerator<string> {
  const { signal } = session;
  const bytes = addAbortSignal(signal, process.stdin);
  try {
    yield* decode(bytes, STANDARD_INPUT, encoding, (warning) => session.tell(warning));
  } catch (error) {
    throwIfCancelled(signal);
    throw error;
  }
}

async function runUnattended(shell: Shell, script: Script, session: Session): Promise<void> {
  const strayed = new AbortController();
  onStrayError((error) => strayed.abort(error));
  try {
    await runBatch(shell, script, AbortSignal.any([session.signal, strayed.signal]));
  } finally {
    strayed.signal.throwIfAborted();
  }
}

async function runPrompt(shell: Shell, session: Session): Promise<void> {
  const historyFile = process.env.KITHGRAPH_HISTORY ?? join(homedir(), '.kithgraph_history');
  const terminal = new Terminal(shell, {
    input: process.stdin,
    output: process.stdout.isTTY ? process.stdout : process.stderr,
    historyFile: historyFile || undefined,
  });
  session.onInterrupt = () => terminal.interrupt();
  onStrayError((error) => terminal.report(error));
  await terminal.run(session.signal);
  throwIfCancelled(session.signal);
}

/** A script's timer, or a promise that it did not await, would otherwise end the process. */
function onStrayError(listener: (error: unknown) => void): void {
  process.on('uncaughtException', listener).on('unhandledRejection', listener);
}

function outputTo(stream: NodeJS.WriteStream): Output {
  return new Output(stream, stream.isTTY && stream.hasColors());
}

async function ensureTables(
  graph: UntypedGraph,
  readOnly: boolean,
  signal: AbortSignal,
): Promise<void> {
  await graph.nodes.find(0).catch((error: unknown) => {
    const isMissing = error instanceof QueryError && error.code === 'SCHEMA_MISSING';
    if (isMissing && !readOnly) return graph.migrate({ signal });
    throw error;
  });
}
