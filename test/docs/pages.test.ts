import * as fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { assertingModuleOf, moduleOf } from '../support/markdown.js';
import { emptyDatabase, ROOT, run, temporaryFolder } from '../support/programs.js';
import { typeChecker } from '../support/type-check.js';

const manual = fs.readdirSync(join(ROOT, 'docs')).filter((name) => name.endsWith('.md'));
const pages = ['README.md', ...manual.map((name) => `docs/${name}`)].map((path) => ({
  path,
  text: fs.readFileSync(join(ROOT, path), 'utf8'),
}));

/** What `strict` alone gives a reader's project. */
const READER = {
  verbatimModuleSyntax: false,
  noUncheckedIndexedAccess: false,
  noImplicitOverride: false,
  noImplicitReturns: false,
};

let folder: string;
let check: (file: string) => string;
const fileOf = (page: string, ending = '.ts') => join(folder, basename(page, '.md') + ending);

beforeAll(() => {
  folder = temporaryFolder('docs');
  fs.symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'), 'junction');
  fs.symlinkSync(join(ROOT, 'docs/examples'), join(folder, 'examples'), 'junction');
  fs.writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  const include = ['*.ts', join(ROOT, 'docs')];
  const config = { extends: join(ROOT, 'tsconfig.json'), compilerOptions: READER, include };
  fs.writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(config));
  for (const { path, text } of pages) fs.writeFileSync(fileOf(path), moduleOf(text));
  const files = pages.map(({ path }) => fileOf(path));
  check = typeChecker(files, READER);
});

afterAll(() => fs.rmSync(folder, { recursive: true, force: true }));

for (const { path, text } of pages) {
  describe(path, () => {
    test('links only to files that exist', () => {
      const prose = text.replace(/```[^]*?```|`.*?`/g, '');
      const links = Array.from(prose.matchAll(/\]\((?!\w+:)([^)#]+)/g), (match) => match[1]!);
      expect(links.filter((link) => !fs.existsSync(join(ROOT, dirname(path), link)))).toEqual([]);
    });

    if (moduleOf(text) === '') return;

    test('has examples that compile', () => {
      expect(check(fileOf(path))).toBe('');
    });

    test('has examples that run, with the results shown', async () => {
      const file = fileOf(path, '.run.ts');
      fs.writeFileSync(file, assertingModuleOf(text));
      const env = { DATABASE_URL: await emptyDatabase() };
      await run(process.execPath, ['--import', 'tsx', file], { cwd: folder, env });
    });
  });
}
