import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { blocksOf } from '../support/markdown.js';
import { emptyDatabase, ROOT, run } from '../support/programs.js';

const PROMPT = /^kithgraph \S+\$ /;

test('the commands on the shell page print what it shows', async () => {
  const lines = blocksOf(readFileSync(join(ROOT, 'docs/shell.md'), 'utf8'))
    .filter(({ language }) => language === 'console')
    .flatMap(({ code }) => code.trimEnd().split('\n'));
  const typed = lines.filter((line) => PROMPT.test(line)).map((line) => line.replace(PROMPT, ''));
  const shown = lines.filter((line) => !PROMPT.test(line));
  expect(typed).not.toEqual([]);

  const command = ['--import', 'tsx', 'src/cli/bin.ts', 'shell', '-c', typed.join('\n')];
  const env = { DATABASE_URL: await emptyDatabase() };
  const printed = await run(process.execPath, command, { cwd: ROOT, env });
  expect(printed.trimEnd().split('\n')).toEqual(shown);
});
