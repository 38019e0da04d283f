import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { stripVTControlCharacters } from 'node:util';
import { expect, test } from 'vitest';
import { History } from '../../../src/shell/terminal/history.js';
import { promptOf } from '../../../src/shell/terminal/prompt.js';
import { Terminal } from '../../../src/shell/terminal/terminal.js';
import { folderWith } from '../../support/command.js';
import { friendsForFile, type TestShell } from '../../support/shell.js';

const friends = await friendsForFile();

const [UP, CTRL_C, CTRL_D] = ['\x1b[A', '\x03', '\x04'];

/** Pastes the keys at the prompt, and gives the screen's lines after the greeting. */
async function paste({ shell, screen, printed }: TestShell, keys: string, historyFile?: string) {
  const input = new PassThrough().end(keys);
  const terminal = new Terminal(shell, { input, output: screen, historyFile });
  await terminal.run(new AbortController().signal);
  // The editor goes to the first column before it draws a line anew.
  const drawn = printed().map((line) => line.split('\x1b[1G').at(-1) ?? '');
  return drawn.slice(1).map((line) => stripVTControlCharacters(line).trimEnd());
}

test('each pasted line is shown at its own prompt, after the result of the last', async () => {
  expect(
    await paste(await friends(), 'cd 4\rls -r\r\nRETURN\r  1 AS n;\reval\r2\r\rexit\r'),
  ).toEqual([
    'kithgraph /$ cd 4',
    'kithgraph (Rex,4)$ ls -r',
    '(me)<-[:OWNS]-(Ann,1)',
    'kithgraph (Rex,4)$ RETURN',
    '>   1 AS n;',
    ...['n', '-', '1', '(1 row)'],
    ...['kithgraph (Rex,4)$ eval', "' 2", "'", '2'],
    'kithgraph (Rex,4)$ exit',
  ]);
});

test('an error keeps the shell, and has its stack only when that is asked for', async () => {
  const lines = await paste(await friends(), 'frob\reval nothing\rexport STACKTRACES=true\rfrob\r');
  expect(lines.slice(0, 4)).toEqual([
    'kithgraph /$ frob',
    '"frob" is no command. Type help.',
    'kithgraph /$ eval nothing',
    'ReferenceError: nothing is not defined',
  ]);
  expect(lines[7]).toMatch(/^ +at /);
});

test('Ctrl-C drops a statement that is half typed', async () => {
  const lines = await paste(await friends(), `CREATE (:Cat)\r, (${CTRL_C}pwd\r`);
  expect(lines.slice(1, 4)).toEqual(['> ^C', 'kithgraph /$ pwd', 'Current is /']);
});

test('Ctrl-C stops the command that runs, and the lines pasted after it', async () => {
  const input = new PassThrough().end('begin\rmknode -l Cat\rhang\rcommit\r');
  const hang = { summary: 'never end', run: () => new Promise(() => terminal.interrupt()) };
  const { shell, screen, printed, graph } = await friends({ commands: { hang } });
  const terminal = new Terminal(shell, { input, output: screen, historyFile: undefined });
  await terminal.run(new AbortController().signal);
  expect(printed()).toContain('Stopped. The transaction is still open.');
  expect(await graph.nodes.count('Cat')).toBe(0);
});

test('Ctrl-D rolls back an open transaction, and says so', async () => {
  const them = await friends();
  expect((await paste(them, `begin\rmknode -l Cat\r${CTRL_D}commit\r`)).slice(-2)).toEqual([
    'kithgraph[tx] /$',
    'The open transaction is rolled back.',
  ]);
  expect(await them.graph.nodes.count('Cat')).toBe(0);
});

test('the prompt shows the state, and follows PS1', async () => {
  const { shell, run } = await friends({ readOnly: true });
  await run('cd 1 && cd -r 1 && begin && begin');
  expect(await promptOf(shell)).toBe('kithgraph[readonly][tx2] [:KNOWS,1]$ ');
  await run('export PS1="\\w> "');
  expect(await promptOf(shell)).toBe('(Ann,1)-->[:KNOWS,1]> ');
});

test('a statement of several lines is recalled whole, also by the next shell', async () => {
  const file = join(folderWith(), 'history');
  const them = await friends();
  await paste(them, `CREATE (:Cat\r  {name: 'Tom'});\r${UP}\r`, file);
  await paste(them, `${UP}\r`, file);
  expect(await them.graph.nodes.count('Cat')).toBe(3);
});

test('the history is private, keeps needed line breaks, and skips what a blank hides', async () => {
  const file = join(folderWith(), 'history');
  await paste(await friends(), "pwd\r RETURN\r'secret';\rRETURN 1 // one\r  AS n;\r", file);
  expect(readFileSync(file, 'utf8')).toBe('pwd\nRETURN 1 // one\n  AS n;\n');
  if (process.platform !== 'win32') expect(statSync(file).mode & 0o777).toBe(0o600);
});

test('a long history is cut to its latest lines', () => {
  const file = join(folderWith(), 'history');
  writeFileSync(file, Array.from({ length: 2001 }, (_, at) => `cd ${at}\n`).join(''));
  const lines = new History(file, expect.unreachable).load();
  expect([lines.length, lines[0]]).toEqual([1000, 'cd 2000']);
  expect(readFileSync(file, 'utf8')).toMatch(/^cd 1001\n/);
});

test('a history that cannot be written is given up with one warning', () => {
  const warnings: string[] = [];
  const history = new History(join(folderWith(), 'no', 'file'), (it) => warnings.push(it));
  expect(history.load()).toEqual([]);
  history.add(['pwd']);
  expect(warnings).toEqual([expect.stringContaining('The history is not kept')]);
});
