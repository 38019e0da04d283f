import { expect, test } from 'vitest';
import { refused } from '../../support/refusals.js';
import { friendsForFile } from '../../support/shell.js';

const friends = await friendsForFile();

test.each([
  ['"Ann  Lee"', 'Ann  Lee'],
  ["'Ann Lee'", 'Ann Lee'],
  ['Ann\\ Lee', 'Ann Lee'],
  ["O'Brien", "O'Brien"],
  ['"a && b"', 'a && b'],
  ['"say \\"hi\\""', 'say "hi"'],
  ['"-x"', '-x'],
  ['-- -x', '-x'],
  ['-5', '-5'],
  ['http://a.example/#b', 'http://a.example/#b'],
  ['$TITLE_MAX_LENGTH', '40'],
  ['"$TITLE_MAX_LENGTH"', '$TITLE_MAX_LENGTH'],
])('the word %s is read as %s', async (word, value) => {
  const { run, graph } = await friends();
  await run(`cd 6&&set k ${word}`);
  expect((await graph.nodes.get(6)).properties).toEqual({ k: value });
});

test('names ignore case, and comments and empty lines do nothing', async () => {
  const { run } = await friends();
  expect(await run('// cd 1\n\n  # cd 2\nPWD;')).toEqual(['Current is /']);
});

test('&& stops at the first failure, and keeps what came before', async () => {
  const { run } = await friends();
  await refused(run('cd 6 && set a 1 && frob && set b 2'), 'INVALID_ARGUMENT', 'is no command');
  expect(await run('ls')).toEqual(['*a =[1]']);
});

test('a line with an open quote runs none of its commands', async () => {
  const { run } = await friends();
  await refused(run('cd 6 && set a 1 && set b "2'), 'INVALID_ARGUMENT', 'is not closed');
  expect(await run('ls 6')).toEqual([]);
});

test('variables are set, listed and removed', async () => {
  const { run } = await friends();
  expect(await run('export STACKTRACES=true && export A="b c" && env')).toEqual(
    expect.arrayContaining(['A=b c', 'STACKTRACES=true', 'TITLE_KEYS=.*name.*,.*title.*']),
  );
  expect(await run('export A= && env')).not.toContain('A=b c');
  await refused(run('export A'), 'INVALID_ARGUMENT', 'NAME=VALUE');
  await refused(run('export TITLE_MAX_LENGTH=x'), 'INVALID_ARGUMENT', 'whole number');
  await refused(run('export TITLE_KEYS=('), 'INVALID_ARGUMENT', 'no regular expression');
  expect(await run('cd 1 && pwd')).toContain('(Ann,1)');
});

test('an alias takes further words, and may have the name of its command', async () => {
  const { run } = await friends();
  await run('alias ls="ls -v" && alias out="ls -rd out"');
  expect(await run('out 2')).toEqual(['(Bob,2)-[:KNOWS,2]->(Cy,3)']);
  expect(await run('alias ls= && alias')).toEqual(['out=ls -rd out']);
  await refused(run('alias ls'), 'NOT_FOUND', 'no alias');
});

test('an alias that uses itself comes to an end', async () => {
  const { run } = await friends();
  await refused(run('alias a="pwd && a"\na'), 'LIMIT_EXCEEDED', 'Does one use itself?');
  await refused(run('alias b="trav -d 0 -c b"\ncd 6 && b'), 'LIMIT_EXCEEDED', '16 deep');
});

test('help names every command, and each has a manual that fits a terminal', async () => {
  const { run, shell } = await friends();
  const overview = await run('help');
  for (const name of shell.commands.keys()) {
    expect(overview.join('\n')).toMatch(new RegExp(`^  (\\w+, )?${name}\\b`, 'm'));
    const manual = await run(`man ${name}`);
    expect(manual[0]).toMatch(new RegExp(`^${name}\\b`));
    expect([...overview, ...manual].filter((line) => line.length > 80)).toEqual([]);
  }
  expect(await run('man ls')).toContainEqual(expect.stringMatching(/^ {2}-f FILTER +only what/));
  expect(await run('man MATCH')).toEqual(await run('help cypher'));
  await refused(run('man frob'), 'NOT_FOUND', 'is no command');
});

test('dbinfo lists groups and attributes, and gives figures as JSON', async () => {
  const { run, graph } = await friends();
  const get = async (words: string): Promise<object> =>
    JSON.parse((await run(`dbinfo -g ${words}`)).join('')) as object;
  for (const group of await run('dbinfo -l')) {
    expect(Object.keys(await get(`"${group}"`))).toEqual(await run(`dbinfo -l "${group}"`));
  }
  expect(await get('prim')).toEqual({ Nodes: 6, Relationships: 5 });
  expect(await get('Kernel Schema Format')).toEqual({ Schema: graph.schema, Format: 1 });
  await refused(run('dbinfo -g'), 'INVALID_ARGUMENT', 'dbinfo takes');
  await refused(run('dbinfo -g Kernel Colour'), 'INVALID_ARGUMENT', 'must be one of');
});
