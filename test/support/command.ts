import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { once } from 'node:events';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { ROOT, temporaryFolder, type Outcome } from './programs.js';

const NODE_ARGUMENTS = ['--import', 'tsx', join(ROOT, 'src/cli/bin.ts')];

export interface Started {
  readonly child: ChildProcessWithoutNullStreams;
  readonly ended: Promise<Outcome>;
}

/** Starts the command from its source, with standard input left open. */
export function startCommand(args: readonly string[]): Started {
  const env = { ...process.env, DATABASE_URL: '', NODE_OPTIONS: '', KITHGRAPH_TOKEN: undefined };
  const child = spawn(process.execPath, [...NODE_ARGUMENTS, ...args], { cwd: ROOT, env });
  onTestFinished(() => void child.kill('SIGKILL'));
  const output = { stdout: '', stderr: '' };
  child.stdin.on('error', () => undefined);
  child.stdout.setEncoding('utf8').on('data', (text: string) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text: string) => (output.stderr += text));
  const ended = once(child, 'close').then(([code, signal]) => ({
    status: (code ?? signal) as number | string,
    ...output,
  }));
  return { child, ended };
}

export function kithgraph(args: readonly string[], input = ''): Promise<Outcome> {
  const { child, ended } = startCommand(args);
  child.stdin.end(input);
  return ended;
}

/** Feeds an import far more than any pipe holds, so that it is under way, and signals it. */
export async function interruptImport(
  args: readonly string[],
  signal: NodeJS.Signals = 'SIGINT',
): Promise<Outcome> {
  const { child, ended } = startCommand([...args, 'import', '-']);
  const line = `{"type":"node","labels":["Late"],"properties":{"text":"${'x'.repeat(200)}"}}\n`;
  await new Promise((done) => child.stdin.write(line.repeat(40_000), done));
  child.kill(signal);
  return ended;
}

/** A folder with these files in it, which is removed when the test ends. */
export function folderWith(files: Record<string, string> = {}): string {
  const folder = temporaryFolder('files');
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return folder;
}
