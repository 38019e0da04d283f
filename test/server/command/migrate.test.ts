import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { folderWith, kithgraph } from '../../support/command.js';
import { connectBare, discard, serverUrl } from '../../support/graphs.js';
import { refused } from '../../support/refusals.js';
import { schoolModels } from '../../support/school.js';

const MODELS = ['--models', 'docs/examples/school.ts'];

test('migrate plans, and then builds, all that a TypeScript file of models declares', async () => {
  const graph = await connectBare({ models: schoolModels });
  onTestFinished(() => discard(graph));
  const args = ['--url', serverUrl, '--schema', graph.schema, 'migrate', ...MODELS];

  const planned = await kithgraph([...args, '--dry-run']);
  // A module's exports come sorted by name, so the models are met in another order.
  const lines = (plan: unknown) => String(plan).trim().split('\n').sort();
  expect(lines(planned.stdout)).toEqual(lines(await graph.migrate({ dryRun: true })));
  await refused(graph.nodes.count(), 'SCHEMA_MISSING');

  const folder = folderWith({
    'steps.mjs': `export const migrations = { seed: ({ graph }) => graph.nodes.create(['Seed']) };`,
  });
  const done = await kithgraph([...args, '--migrations', join(folder, 'steps.mjs'), '--json']);
  expect(JSON.parse(done.stdout)).toMatchObject({ migrations: ['seed'], undeclared: [] });
  expect((await graph.migrate({ dryRun: true })).changes).toEqual([]);
  expect(await graph.nodes.count('Seed')).toBe(1);
});

test('--drop without models is refused, since it would drop every rule', async () => {
  const { status, stderr } = await kithgraph(['--url', serverUrl, 'migrate', '--drop']);
  expect([status, stderr]).toEqual([2, expect.stringContaining('--drop needs --models')]);
});
