import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { InvalidArgumentError, type Command } from 'commander';
import { invalidArgument } from '../../core/arguments.js';
import { messageOf } from '../../core/describe.js';
import { QueryError } from '../../core/errors.js';
import type { UntypedGraph } from '../../graph.js';
import { SERVER_LIMITS } from '../../server/limits.js';
import type { ListenOptions } from '../../server/listen.js';
import type { Session } from '../session.js';

interface Options {
  readonly host: string;
  readonly port: number;
  readonly tokenFile?: string;
  readonly readonly?: boolean;
  readonly allowHost?: string[];
  readonly origin?: string;
  readonly basePath?: string;
  readonly extensions?: string;
  readonly drain: number;
}

const HELP = `
Examples:
  kithgraph serve
  kithgraph serve --readonly --port 8080 --limit requestMs=5000
  KITHGRAPH_TOKEN=$(openssl rand -hex 24) kithgraph serve --host 0.0.0.0

--limit also takes the server's own limits:
  ${Object.keys(SERVER_LIMITS).join(' ')}`;

export function addServe(program: Command, session: Session): void {
  program
    .command('serve')
    .description('serve the REST API, and a page that draws the graph')
    .option('--host <address>', 'any but loopback needs a token', '127.0.0.1')
    .option('--port <n>', 'with 0, any that is free', upTo(65_535), 7474)
    .option('--token-file <file>', 'holds the secret that clients send; else KITHGRAPH_TOKEN')
    .option('--readonly', 'have the database refuse every write')
    .option('--allow-host <name...>', 'names that clients may call the server by')
    .option('--origin <url>', 'what links begin with, behind a proxy')
    .option('--base-path <path>', 'the path that it is served under')
    .option('--extensions <file>', 'a module that exports "extensions"')
    .option('--drain <seconds>', 'how long a stop waits for running requests', upTo(86_400), 10)
    .addHelpText('after', HELP)
    .action((options: Options) => serve(session, options));
}

async function serve(session: Session, options: Options): Promise<void> {
  const { listen, planListening } = await import('../../server/listen.js');
  const limits = Object.entries(session.options.limit ?? {});
  const isOwn = ([name]: [string, unknown]): boolean => Object.hasOwn(SERVER_LIMITS, name);
  const listening = {
    ...(await listenOptions(session, options)),
    limits: Object.fromEntries(limits.filter(isOwn)),
  };
  planListening(listening);
  const run = async (graph: UntypedGraph): Promise<void> => {
    await checkTables(graph, options.readonly === true);
    const server = await listen(graph, listening);
    session.bar?.clear();
    const mode = options.readonly ? ', read-only' : '';
    session.report({ url: server.url }, [`Serving ${server.url}${mode}. Ctrl-C stops it.`]);
    if (!session.signal.aborted) await once(session.signal, 'abort');
    await server.close(options.drain * 1000);
  };
  await session.withGraph(run, [], Object.fromEntries(limits.filter((it) => !isOwn(it))));
}

async function listenOptions(session: Session, options: Options): Promise<ListenOptions> {
  const { host, port, origin, basePath, tokenFile, extensions: file } = options;
  const { loadExtensions } = await import('../project-files.js');
  // An argument would show in the list of processes, so the token cannot be one.
  const token = tokenFile === undefined ? process.env.KITHGRAPH_TOKEN : await readToken(tokenFile);
  return {
    host,
    port,
    origin,
    basePath,
    token,
    hosts: options.allowHost,
    readOnly: options.readonly,
    extensions: file === undefined ? undefined : await loadExtensions(file),
    onError: (error) => session.tell(messageOf(error)),
    ownsProcess: true,
  };
}

async function readToken(file: string): Promise<string> {
  try {
    return (await readFile(file, 'utf8')).trim();
  } catch (error) {
    throw invalidArgument(`The token cannot be read: ${messageOf(error)}.`);
  }
}

/** Fails now if the database cannot be reached, and gives an empty one its tables. */
async function checkTables(graph: UntypedGraph, readOnly: boolean): Promise<void> {
  try {
    await graph.nodes.find(0);
  } catch (error) {
    if (readOnly || !(error instanceof QueryError && error.code === 'SCHEMA_MISSING')) throw error;
    await graph.migrate();
  }
}

function upTo(most: number): (given: string) => number {
  return (given) => {
    if (/^\d+$/.test(given) && Number(given) <= most) return Number(given);
    throw new InvalidArgumentError(`Give a whole number up to ${most}.`);
  };
}
