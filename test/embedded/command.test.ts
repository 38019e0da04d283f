import { expect, test } from 'vitest';
import { folderWith, interruptImport, kithgraph } from '../support/command.js';

test('Ctrl-C rolls an import back, and frees the directory for the next command', async () => {
  const url = ['--url', `file:${folderWith()}`];
  expect(await interruptImport(url)).toMatchObject({ status: 130 });
  const { status, stdout } = await kithgraph([...url, 'stats', '--json']);
  expect([status, JSON.parse(stdout)]).toEqual([
    0,
    { nodes: 0, relationships: 0, unlabelled: 0, labels: {}, types: {} },
  ]);
});
