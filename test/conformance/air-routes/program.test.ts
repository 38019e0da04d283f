import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject, onTestFinished, test } from 'vitest';
import { asDeveloped, install, pack, TSX } from '../../support/installed.js';
import { emptyDatabase, ROOT, run, temporaryFolder } from '../../support/programs.js';
import { dataPath } from '../data.js';

test('the example program runs from the installed package', async () => {
  const folder = temporaryFolder('air-routes');
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const tarball = await pack(folder);
  const cwd = await install(join(folder, 'application'), tarball, asDeveloped('csv-parse'));
  for (const name of ['air-routes.ts', 'air-routes']) {
    cpSync(join(ROOT, 'docs/examples', name), join(cwd, name), { recursive: true });
  }

  const env = inject('engine') === 'postgres' ? { DATABASE_URL: await emptyDatabase() } : {};
  const args = [TSX, 'air-routes.ts', dataPath('air-routes')];
  const output = await run(process.execPath, args, { cwd, env });
  expect(output).toContain('Loaded 3749 nodes and 57645 relationships');
  expect(output).toContain('nonstop: 98 airports');
  expect(output).toMatch(/fewest flights: AUS -> \w+ -> \w+ -> WLG \(3 flights/);
  expect(output).toContain('fewest miles: AUS -> IAH -> AKL -> WLG (3 flights, 7856 miles)');
});
