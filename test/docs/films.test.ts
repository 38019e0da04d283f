import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith } from '../support/command.js';
import { attempt, emptyDatabase, ROOT, run } from '../support/programs.js';

const ROLES = [
  ['Ann', 'First "Film"'],
  ['Bo', 'First "Film"'],
  ['Bo', 'Second'],
  ['', 'No Cast'],
  ['Cy', 'Second'],
];

test('the film program names an unknown actor, and replaces an earlier load', async () => {
  const text = ROLES.map((role, at) => ['', `/m/${at}`, ...role, '\n'].join('\t')).join('');
  const file = join(folderWith({ 'roles.tsv': text }), 'roles.tsv');
  const options = { cwd: ROOT, env: { DATABASE_URL: await emptyDatabase() } };
  const program = ['--import', 'tsx', 'docs/examples/films.ts', file, 'Ann'];
  expect(await attempt(process.execPath, [...program, 'Di'], options)).toMatchObject({
    status: 1,
    stderr: 'No actor is named Di.\n',
  });
  const output = await run(process.execPath, [...program, 'Cy'], options);
  expect(output).toContain('Loaded 5 actors and films and 4 roles');
  expect(output).toContain('Cy has 1 co-stars, and 2 actors within two degrees');
  expect(output).toContain('to Cy: 2\n  Ann -> First "Film" -> Bo -> Second -> Cy\n');
  expect(output).toMatch(/A random walk: Cy -> Second( -> [^>\n]+){5}\n/);
  expect(output).toContain('closeness:\n  0.6667 Bo\n  0.4000 ');
});
