import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { TSX } from '../support/installed.js';
import { assertingModuleOf } from '../support/markdown.js';
import { attempt, ROOT, type Outcome } from '../support/programs.js';

export const README_OUTPUT = 'Ada -> Bo -> Cy\n';

/** Runs the README's example in an application that has no tsconfig.json. */
export function runReadmeExample(cwd: string, env: NodeJS.ProcessEnv = {}): Promise<Outcome> {
  const example = assertingModuleOf(readFileSync(join(ROOT, 'README.md'), 'utf8'));
  writeFileSync(join(cwd, 'example.mts'), example);
  return attempt(process.execPath, [TSX, 'example.mts'], { cwd, env });
}
