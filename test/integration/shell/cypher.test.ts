import { expect, test } from 'vitest';
import { refused } from '../../support/refusals.js';
import { friendsForFile } from '../../support/shell.js';

const friends = await friendsForFile();

test('a statement runs at its semicolon, and not at one in a string or a comment', async () => {
  const { run } = await friends();
  const text =
    "MATCH (p:Dog) // not here;\n/* nor;\nhere; */ RETURN p.nickname + ';\n' AS said; pwd";
  expect(await run(text)).toEqual(['said', '----------', 'Rex;\\u000a', '(1 row)', 'Current is /']);
});

test('self is the current node or relationship', async () => {
  const { run } = await friends();
  expect(await run('cd 1 && START me=node({self}) MATCH me-[:OWNS]->it RETURN it;')).toEqual([
    'it',
    '------------------------',
    '(:Dog {nickname: "Rex"})',
    '(1 row)',
  ]);
  expect(await run('cd -r 1 && cypher 1.9 RETURN type($self) AS t;')).toContain('KNOWS');
  await refused(run('cd && RETURN $self;'), 'INVALID_ARGUMENT', 'This is the root');
});

test('a write says what it changed, and commands may follow it', async () => {
  const { run } = await friends();
  expect(await run("create (:Cat {name: 'Tom'}); && ls :Cat")).toEqual([
    expect.stringContaining('nodes created: 1'),
    '(Tom,7)',
  ]);
});

test('profile runs a statement once, and adds its plan', async () => {
  const { run, graph } = await friends();
  const lines = await run('PROFILE CREATE (n:Cat) RETURN 7 AS n;');
  expect(lines.slice(0, 4)).toEqual(['n', '-', '7', '(1 row)']);
  expect(lines.at(-1)).toMatch(/^[\d,]+ ms$/);
  expect(lines.slice(5, -1)).toEqual(await run('EXPLAIN CREATE (n:Cat) RETURN 7 AS n;'));
  expect(await graph.nodes.count('Cat')).toBe(1);
});

test('a statement that fails part way writes nothing', async () => {
  const { run, graph } = await friends();
  await expect(run('UNWIND [1, 0] AS i CREATE (:Cat {n: 1 / i});')).rejects.toThrow(/zero/);
  await expect(run('MATCH (n RETURN n;')).rejects.toThrow(/Line 1, column 10/);
  expect(await graph.nodes.count('Cat')).toBe(0);
});
