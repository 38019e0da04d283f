import { expect, test } from 'vitest';
import { complete } from '../../../src/shell/terminal/complete.js';
import { friendsForFile } from '../../support/shell.js';

const friends = await friendsForFile();

test.each([
  ['mk', ['mknode ', 'mkrel ']],
  ['MA', ['MATCH ']],
  ['pwd && rmr', ['rmrel ']],
  ['cd ', ['2', '3', '4', '5', 'Acme\\ Ltd', 'Bob', 'Cy', 'Rex']],
  ['cd Acme\\ L', ['Acme\\ Ltd']],
  ['cd -r ', ['1', '3', '4', '5']],
  ['ls :P', [':Person']],
  ['ls -rd ', ['BOTH', 'INCOMING', 'OUTGOING']],
  ['ls -d o', ['outgoing']],
  ['mkrel --', ['--cd', '--np', '--rp']],
  ['mkrel -t K', ['KNOWS']],
  ['set -t do', ['double']],
  ['rm ', ['age', 'name']],
  ['man tr', ['trav']],
  ['ls $TITLE_K', ['$TITLE_KEYS']],
  ['MATCH (n:', ['Dog', 'Firm', 'Person']],
  ['MATCH (n)-[:O', ['OWNS']],
  ['MATCH (n) ret', ['return']],
  ['MATCH (n) RETURN n.na', ['name']],
  ['set a "b', []],
  ['frob ', []],
])('Tab after "%s"', async (line, offers) => {
  const { shell, run } = await friends();
  await run('cd 1');
  expect((await complete(shell, line))[0]).toEqual(offers);
});

test('a title with a control character is not offered', async () => {
  const { shell, graph } = await friends();
  await graph.nodes.update(3, { name: 'B\x1b[2J' });
  expect(await complete(shell, 'cd B')).toEqual([['Bob'], 'B']);
});
