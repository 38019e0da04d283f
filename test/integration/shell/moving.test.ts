import { expect, test } from 'vitest';
import { refused } from '../../support/refusals.js';
import { friendsForFile } from '../../support/shell.js';

const friends = await friendsForFile();

test('cd follows ids and titles, and pwd shows the way', async () => {
  const { run } = await friends();
  expect(await run('pwd')).toEqual(['Current is /']);
  expect(await run('cd 1 && cd Bob && cd . && cd 3 && pwd')).toEqual([
    'Current is (Cy,3)',
    '(Ann,1)-->(Bob,2)-->(Cy,3)',
  ]);
  expect(await run('cd .. && pwd')).toEqual(['Current is (Bob,2)', '(Ann,1)-->(Bob,2)']);
  expect(await run('cd && cd .. && pwd')).toEqual(['Current is /']);
  expect(await run('cd "Acme Ltd" && pwd')).toContain('Current is (Acme Ltd,5)');
});

test('only -a goes to what is not a neighbour', async () => {
  const { run } = await friends();
  await refused(run('cd 2 && cd 4'), 'INVALID_ARGUMENT', 'Go there with -a');
  await refused(run('cd -r 4'), 'INVALID_ARGUMENT', 'The relationship 4 is not next');
  await refused(run('cd Rex'), 'NOT_FOUND', 'No neighbour has the title "Rex"');
  expect(await run('cd -a Rex && cd -a 6 && cd -ar 2 && pwd')).toEqual([
    'Current is [:KNOWS,2]',
    '(Bob,2)-->(Rex,4)-->(6)-->[:KNOWS,2]',
  ]);
});

test('a relationship is a place, with a start and an end', async () => {
  const { run } = await friends();
  expect(await run('cd 1 && cd -r 1 && ls')).toEqual(['*since =[2019]', '(Ann,1)-<me>->(Bob,2)']);
  expect(await run('cd end && pwd')).toContain('Current is (Bob,2)');
  expect(await run('cd .. && cd start && pwd')).toContain('Current is (Ann,1)');
});

test.each([
  ['cd 1', 'INVALID_ARGUMENT', 'at the node 1 already'],
  ['cd 99', 'NOT_FOUND', '99'],
  ['cd -r Bob', 'INVALID_ARGUMENT', 'must be a whole number'],
  ['cd 99999999999999999999', 'INVALID_ARGUMENT', 'must be a whole number'],
  ['cd start', 'NOT_FOUND', 'No neighbour has the title "start"'],
  ['cd Acme Ltd', 'INVALID_ARGUMENT', 'Quote text that has blanks'],
])('%s is refused, and the shell stays', async (line, code, message) => {
  const { run } = await friends();
  await refused(run(`cd 1 && ${line}`), code, message);
  expect(await run('pwd')).toEqual(['Current is (Ann,1)', '(Ann,1)']);
});

test('a title that two neighbours share is not guessed', async () => {
  const { run, graph } = await friends();
  await graph.nodes.update(3, { name: 'Bob' });
  await refused(run('cd 1 && cd Bob'), 'INVALID_ARGUMENT', 'The nodes 2 and 3 both');
});

test('a node that someone has deleted shows as gone, and can be left', async () => {
  const { run, graph } = await friends();
  await run('cd 1 && cd 2');
  await graph.nodes.delete(2);
  expect(await run('pwd')).toEqual(['Current is (?)', '(Ann,1)-->(?)']);
  await refused(run('ls'), 'NOT_FOUND', 'The current node, 2, is gone');
  expect(await run('cd .. && pwd')).toContain('Current is (Ann,1)');
});

test('the title comes from the first pattern of TITLE_KEYS that matches a key', async () => {
  const { run, graph } = await friends();
  await graph.nodes.update(6, { caption: 'C', titleText: 'T' });
  expect(await run('export TITLE_KEYS=name,title.*,caption && cd 6 && pwd')).toContain('(T,6)');
  expect(await run('export TITLE_KEYS=caption,title.* && pwd')).toContain('(C,6)');
  expect(await run('export TITLE_KEYS= && pwd')).toContain('(6)');
});

test('a long title is cut between characters', async () => {
  const { run, graph } = await friends();
  await graph.nodes.update(6, { name: '🐕'.repeat(41) });
  expect(await run('cd 6 && pwd')).toContain(`(${'🐕'.repeat(40)}...,6)`);
  expect(await run('export TITLE_MAX_LENGTH=2 && pwd')).toContain('(🐕🐕...,6)');
  expect(await run('export TITLE_MAX_LENGTH= && pwd')).toContain(`(${'🐕'.repeat(41)},6)`);
});
