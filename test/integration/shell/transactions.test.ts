import { expect, test } from 'vitest';
import { refused } from '../../support/refusals.js';
import { friendsForFile } from '../../support/shell.js';

const friends = await friendsForFile();

test('only the outermost commit keeps changes, and rollback undoes all levels', async () => {
  const { run } = await friends();
  expect(await run('cd 6 && begin && begin && set a 1 && commit && rollback && ls')).toEqual([
    'Transaction started',
    'Nested transaction started (2)',
    'Nested transaction ended (1 open)',
    'Transaction rolled back',
  ]);
  await run('begin && begin && set a 1 && rollback');
  await refused(run('commit'), 'TRANSACTION_REQUIRED', 'No transaction is open');
  await refused(run('rollback'), 'TRANSACTION_REQUIRED', 'No transaction is open');
  expect(await run('begin && set b 2 && commit && ls')).toEqual([
    'Transaction started',
    'Transaction committed',
    '*b =[2]',
  ]);
});

test('Cypher and code join the open transaction', async () => {
  const { run, graph } = await friends();
  await run("begin\nCREATE (:Cat);\neval await db.nodes.create(['Cat'])");
  expect(await run('ls -b :Cat')).toEqual(['2 nodes']);
  await run('rollback');
  expect(await graph.nodes.count('Cat')).toBe(0);
});

test('a command that fails in a transaction is undone alone', async () => {
  const { run, graph } = await friends();
  await run('begin && mknode -l Cat');
  await expect(run('UNWIND [1, 0] AS i CREATE (:Cat {n: 1 / i});')).rejects.toThrow(/zero/);
  await expect(run("eval await db.nodes.create(['Cat']); throw Error('No')")).rejects.toThrow('No');
  await run('commit');
  expect(await graph.nodes.count('Cat')).toBe(1);
});

test('a command that is stopped is undone alone, though it ignores the signal', async () => {
  const stop = new AbortController();
  const { run, graph } = await friends({
    commands: {
      hang: {
        summary: 'write, and never end',
        async run({ db }) {
          await db.nodes.create(['Cat']);
          stop.abort();
          await new Promise(() => undefined);
        },
      },
    },
  });
  await refused(run('begin && mknode -l Cat && hang && mknode -l Cat', stop.signal), 'CANCELLED');
  await run('commit');
  expect(await graph.nodes.count('Cat')).toBe(1);
});

test.each([
  'set a 1',
  'mknode',
  'rmnode -f',
  'mv age years',
  'index -i persons name',
  'CREATE (:Cat);',
  'eval db.nodes.create([])',
  'begin && set a 1',
  'trav -c mknode',
])('a read-only shell refuses %s, and goes on reading', async (line) => {
  const { run } = await friends({ readOnly: true });
  await refused(run(`cd 1 && ${line}`), 'QUERY_FAILED', 'in a read-only transaction');
  expect(await run('ls -p')).toEqual([':Person', '*age  =[29]', '*name =[Ann]']);
  expect(await run('MATCH (n) RETURN count(n);')).toContain('6');
});
