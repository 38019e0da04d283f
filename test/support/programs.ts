import { execFile } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { mkdtempSync, realpathSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { inject, onTestFinished } from 'vitest';
import { ask } from './ask.js';

/** The checkout. */
export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

export interface Outcome {
  readonly status: number | string;
  readonly stdout: string;
  readonly stderr: string;
}

export interface RunOptions {
  readonly cwd: string;
  readonly env?: NodeJS.ProcessEnv;
}

/** Runs a program as a user's shell would: it gets nothing of vitest's, npm's or our database. */
export function attempt(program: string, args: string[], options: RunOptions): Promise<Outcome> {
  const ours = /^(VITEST|NODE_ENV$|NODE_OPTIONS$|DATABASE_URL$|GIT_|npm_config_(local_)?prefix$)/;
  const inherited = Object.entries(process.env).filter(([name]) => !ours.test(name));
  const env = { ...Object.fromEntries(inherited), ...options.env };
  return new Promise((resolve) => {
    execFile(program, args, { cwd: options.cwd, env, timeout: 600_000 }, (error, stdout, stderr) =>
      resolve({ status: error ? (error.code ?? error.signal ?? 1) : 0, stdout, stderr }),
    );
  });
}

/** Gives a program's output, or throws with it if the program fails. */
export async function run(program: string, args: string[], options: RunOptions): Promise<string> {
  const { status, stdout, stderr } = await attempt(program, args, options);
  if (status === 0) return stdout;
  throw new Error(`${[program, ...args].join(' ')} ended with ${status}:\n${stdout}${stderr}`);
}

/** A new folder outside the checkout. The caller removes it. */
export function temporaryFolder(purpose: string): string {
  return realpathSync(mkdtempSync(join(tmpdir(), `kithgraph-${purpose}-`)));
}

/** The URL of a new database on the test server, which is dropped when the test ends. */
export async function emptyDatabase(): Promise<string> {
  const name = `test_${randomBytes(6).toString('hex')}`;
  await administer(`create database ${name}`);
  onTestFinished(() => administer(`drop database ${name} with (force)`));
  const url = new URL(inject('serverUrl'));
  url.pathname = name;
  return url.href;
}

async function administer(statement: string): Promise<void> {
  await ask(inject('serverUrl'), statement);
}
