import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { copyCheckout, install } from '../support/installed.js';
import { emptyDatabase, run, temporaryFolder } from '../support/programs.js';
import { README_OUTPUT, runReadmeExample } from './readme-example.js';

test("a git URL builds on install, and runs the README's example", async () => {
  const folder = temporaryFolder('git');
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const cwd = await copyCheckout(join(folder, 'repository'));
  const settings = ['user.name=test', 'user.email=test@example.com', 'commit.gpgsign=false'];
  for (const command of ['init', 'add --all', 'commit --message=Test']) {
    await run('git', [...settings.flatMap((it) => ['-c', it]), ...command.split(' ')], { cwd });
  }

  const application = await install(join(folder, 'application'), `git+${pathToFileURL(cwd)}`);
  const outcome = await runReadmeExample(application, { DATABASE_URL: await emptyDatabase() });
  expect(outcome).toEqual({ status: 0, stdout: README_OUTPUT, stderr: '' });
  expect(existsSync(join(application, 'node_modules/kithgraph/dist/explorer/page.js'))).toBe(true);
}, 600_000);
