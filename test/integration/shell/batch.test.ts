import { expect, test } from 'vitest';
import { refused } from '../../support/refusals.js';
import { friendsForFile } from '../../support/shell.js';

const friends = await friendsForFile();

const SCRIPT = "cd 6\nset name Zoë\nMATCH (n:Dog)\nRETURN 'a\nb' AS n;\neval\nreturn 7\n\nls";
const PRINTED = ['n', '--------', 'a\\u000ab', '(1 row)', '7', '*name =[Zoë]'];

test.each([
  ['LF', '\n'],
  ['CRLF', '\r\n'],
  ['CR', '\r'],
])('lines may end in %s, wherever the text is cut', async (_, ending) => {
  const text = SCRIPT.replaceAll('\n', ending);
  expect(await (await friends()).batch(text)).toEqual(PRINTED);
  expect(await (await friends()).batch(...text)).toEqual(PRINTED);
});

test('the end of the text ends a statement', async () => {
  const { batch } = await friends();
  expect(await batch('RETURN 1 AS n')).toEqual(['n', '-', '1', '(1 row)']);
});

test('the first failure ends it, and names the line where its command began', async () => {
  const { batch, run } = await friends();
  await expect(batch('cd 6\n\nset a 1\nRETURN\n1 / 0;\nset b 2')).rejects.toThrow(
    /^script, line 4: /,
  );
  expect(await run('ls')).toEqual(['*a =[1]']);
});

test('a transaction that fails or is left open is rolled back', async () => {
  const { batch, run } = await friends();
  await refused(batch('cd 6\nbegin\nset a 1\nfrob'), 'INVALID_ARGUMENT', 'line 4');
  await refused(batch('begin\nset a 1'), 'INVALID_TRANSACTION', 'Add commit');
  expect(await run('ls')).toEqual([]);
});

test.each(['exit', 'quit'])('nothing runs after %s', async (word) => {
  const { batch } = await friends();
  expect(await batch(`pwd && ${word} && pwd\nfrob`)).toEqual(['Current is /']);
});

test('a line that never ends is refused', async () => {
  const { batch } = await friends();
  await refused(batch('pwd\n', 'x'.repeat(1_000_001)), 'LIMIT_EXCEEDED', 'line 2: A command is');
});
