import { PassThrough } from 'node:stream';
import type { ConnectOptions } from 'kithgraph';
import { sql } from 'kysely';
import { onTestFinished } from 'vitest';
import { runBatch } from '../../src/shell/batch.js';
import { Shell, type ShellOptions } from '../../src/shell/shell.js';
import { Output } from '../../src/shell/text/output.js';
import { graphForFile } from './campus.js';
import { openGraph, type TestGraph } from './graphs.js';

export interface TestShell {
  readonly shell: Shell;
  readonly graph: TestGraph;
  /** What the shell prints to. */
  readonly screen: PassThrough;
  /** Runs lines as the prompt would, and gives the lines that they printed. */
  readonly run: (text: string, signal?: AbortSignal) => Promise<string[]>;
  /** Runs text as a file would be. */
  readonly batch: (...pieces: string[]) => Promise<string[]>;
  /** What has been printed since the last look. */
  readonly printed: () => string[];
}

type Options = Pick<ShellOptions, 'readOnly' | 'commands'> & { readonly coloured?: boolean };

/** A shell whose output and errors are collected together. It is closed when the test ends. */
export function shellOn(
  graph: TestGraph,
  { coloured = false, ...options }: Options = {},
): TestShell {
  let collected = '';
  const stream = new PassThrough().on('data', (text) => (collected += String(text)));
  const out = new Output(stream, coloured);
  const shell = new Shell(graph, { out, err: out, ...options });
  onTestFinished(async () => void (await shell.close()));
  const never = new AbortController().signal;
  const printed = () => {
    const lines = collected.split('\n');
    collected = '';
    return lines.at(-1) === '' ? lines.slice(0, -1) : lines;
  };
  const run = async (text: string, signal = never) => {
    printed();
    const reader = shell.reader();
    for (const line of text.split('\n')) await shell.run(reader.read(line), signal);
    await shell.run(reader.end(), signal);
    await out.flush();
    return printed();
  };
  const batch = async (...text: string[]) => {
    await runBatch(shell, { text, name: 'script' }, never);
    return printed();
  };
  return { shell, graph, screen: stream, run, batch, printed };
}

/**
 * Ann 1 -KNOWS 1-> Bob 2 -KNOWS 2-> Cy 3 -KNOWS 3-> Ann 1
 * Ann 1 -OWNS 4-> Rex 4
 * Acme 5 -HAS_STAFF 5-> Ann 1
 * and the node 6, with no label, property or relationship.
 */
async function fill(graph: TestGraph): Promise<void> {
  const { nodes, relationships } = graph;
  await nodes.create(['Person'], { name: 'Ann', age: 29 });
  await nodes.create(['Person'], { name: 'Bob', age: 41 });
  await nodes.create(['Person'], { name: 'Cy' });
  await nodes.create(['Dog'], { nickname: 'Rex' });
  await nodes.create(['Firm'], { title: 'Acme Ltd', url: 'http://acme.example' });
  await nodes.create([]);
  await relationships.create(1, 'KNOWS', 2, { since: 2019 });
  await relationships.create(2, 'KNOWS', 3);
  await relationships.create(3, 'KNOWS', 1);
  await relationships.create(1, 'OWNS', 4);
  await relationships.create(5, 'HAS_STAFF', 1);
}

/** A graph of friends for one test, for a test that changes indexes or limits. */
export async function ownFriends(options?: ConnectOptions): Promise<TestShell> {
  const graph = await openGraph([], options);
  await fill(graph);
  return shellOn(graph);
}

/** Gives each test of a file a shell on the same friends. Filling is quicker than migrating. */
export async function friendsForFile(): Promise<(options?: Options) => Promise<TestShell>> {
  const graph = await graphForFile([]);
  return async (options) => {
    await sql`delete from ${sql.id(graph.schema, 'node')}`.execute(graph.kysely);
    for (const table of ['node', 'relationship']) {
      await sql`select setval(${`${graph.schema}.${table}_id_seq`}, 1, false)`.execute(
        graph.kysely,
      );
    }
    await fill(graph);
    return shellOn(graph, options);
  };
}
