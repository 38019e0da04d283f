import { spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { connect } from 'kithgraph';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { lockDirectory } from '../../../src/database/embedded/directory-lock.js';
import { ROOT, temporaryFolder } from '../../support/programs.js';

function newFolder(): string {
  const folder = temporaryFolder('embedded');
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Opens the default database twice, writes a node, and stays. */
const HOLDER = `
  const { connect } = await import(${JSON.stringify(pathToFileURL(join(ROOT, 'index.ts')))});
  const graph = await connect();
  await connect().catch((error) => console.error(error.message));
  await graph.migrate();
  await graph.nodes.create(['Kept']);
  console.log('written');
  process.stdin.resume();`;

test('the default directory is held by one process, and recovered when that dies', async () => {
  const cwd = newFolder();
  const tsx = pathToFileURL(createRequire(import.meta.url).resolve('tsx')).href;
  const env = { ...process.env, DATABASE_URL: '', NODE_ENV: 'development' };
  const holder = spawn(process.execPath, ['--import', tsx, '--input-type=module', '-e', HOLDER], {
    cwd,
    env,
  });
  onTestFinished(() => void holder.kill('SIGKILL'));
  let stderr = '';
  holder.stderr.on('data', (text) => (stderr += text));
  const closed = once(holder, 'close');
  await Promise.race([once(holder.stdout, 'data'), closed]);

  const directory = join(cwd, '.kithgraph');
  await expect(connect({ url: `file:${directory}` })).rejects.toMatchObject({
    code: 'DIRECTORY_LOCKED',
    message: expect.stringContaining(`process ${holder.pid}`),
  });
  holder.kill('SIGKILL');
  await closed;
  expect(stderr.trim().split('\n')).toEqual([
    expect.stringContaining('using an embedded database in ./.kithgraph'),
    expect.stringContaining('is open in this process'),
  ]);

  const graph = await connect({ url: pathToFileURL(directory).href });
  expect(await graph.nodes.count('Kept').finally(() => graph.close())).toBe(1);
  expect(fs.readdirSync(join(directory, 'locks'))).toEqual([]);
}, 120_000);

test('the default directory is refused in production', async () => {
  vi.stubEnv('DATABASE_URL', undefined).stubEnv('NODE_ENV', 'production');
  onTestFinished(() => void vi.unstubAllEnvs());
  await expect(connect()).rejects.toMatchObject({
    code: 'INVALID_URL',
    message: expect.stringContaining('DATABASE_URL'),
  });
});

test('a folder with other files, or a file, is refused and left as it is', async () => {
  const folder = newFolder();
  fs.writeFileSync(join(folder, 'notes.txt'), '');
  for (const place of [folder, join(folder, 'notes.txt')]) {
    await expect(connect({ url: `file:${place}` })).rejects.toMatchObject({
      code: 'CONNECTION_FAILED',
      message: expect.stringContaining(place),
    });
  }
  expect(fs.readdirSync(folder)).toEqual(['notes.txt']);
});

describe('the lock', () => {
  test('never goes to two of those who ask at once', async () => {
    const folder = newFolder();
    const outcomes = await Promise.allSettled([1, 2, 3, 4].map(() => lockDirectory(folder)));
    expect(outcomes.filter(({ status }) => status === 'fulfilled').length).toBeLessThanOrEqual(1);
  });

  test('holds through a link to the folder, but not in a copy of it', async () => {
    const home = newFolder();
    const [folder, link, copy] = [join(home, 'a'), join(home, 'link'), join(home, 'copy')];
    await lockDirectory(folder);
    fs.symlinkSync(folder, link, 'junction');
    fs.cpSync(folder, copy, { recursive: true });
    await expect(lockDirectory(link)).rejects.toMatchObject({ code: 'DIRECTORY_LOCKED' });
    await expect(lockDirectory(copy)).resolves.toBeTypeOf('function');
  });
});
