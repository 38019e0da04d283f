import { writeFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { emptyDatabase, ROOT, run, temporaryFolder } from '../../support/programs.js';

const HOOKS = `import { writeSync } from 'node:fs';
export function resolve(specifier, context, next) {
  if (specifier === 'chevrotain') writeSync(1, 'parser\\n');
  return next(specifier, context);
}`;

const PROGRAM = `import { writeSync } from 'node:fs';
import { register } from 'node:module';
register('./hooks.mjs', import.meta.url);
const { connect, cypher } = await import('${pathToFileURL(join(ROOT, 'index.ts')).href}');
const graph = await connect();
await graph.migrate();
writeSync(1, cypher.return({ rows: cypher.count() }).toCypher() + '\\n');
await graph.query('RETURN 1');
await graph.close();`;

test('the parser is loaded by the first query, not by importing, connecting or building', async () => {
  const folder = temporaryFolder('first-use');
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'hooks.mjs'), HOOKS);
  writeFileSync(join(folder, 'main.mjs'), PROGRAM);
  const options = { cwd: ROOT, env: { DATABASE_URL: await emptyDatabase() } };
  const output = await run(
    process.execPath,
    ['--import', 'tsx', join(folder, 'main.mjs')],
    options,
  );
  expect(output).toMatch(/^RETURN count\(\*\) AS rows\nparser\n/);
});
