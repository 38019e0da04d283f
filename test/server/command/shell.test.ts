import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { withOlderShellForms } from '../../../src/cli/commands/shell.js';
import { ask } from '../../support/ask.js';
import { graphForFile } from '../../support/campus.js';
import { folderWith, kithgraph, startCommand } from '../../support/command.js';
import { connectBare, discard, openGraph, serverUrl } from '../../support/graphs.js';

const graph = await graphForFile([]);
await graph.query(`CREATE (:Person {name: 'Ann'})-[:KNOWS]->(:Person {name: 'Bob'})`);

const start = ({ schema } = graph) => ['--url', serverUrl, '--schema', schema, 'shell'];
const shell = (args: string[], input = '') => kithgraph([...start(), ...args], input);

function fileOf(content: string | Buffer): string {
  const file = join(folderWith(), 'commands.txt');
  writeFileSync(file, content);
  return file;
}

test('-c runs its commands and prints nothing else', async () => {
  const line = 'cd -a 2 && set name Mattias && cd 1 && trav -r KNOWS';
  expect(await shell(['-c', line])).toEqual({
    status: 0,
    stderr: '',
    stdout: '(me)\n(me)-[:KNOWS]->(Mattias,2)\n',
  });
});

test('a failure names its line, and the exit code tells it from a wrong command', async () => {
  const file = fileOf('pwd\ncd 99\npwd\n');
  const [failed, wrong] = await Promise.all([shell([file]), shell([], '\nfrob\n')]);
  expect(failed).toMatchObject({ status: 1, stdout: 'Current is /\n' });
  expect(failed.stderr).toContain(`kithgraph: ${file}, line 2: `);
  expect(wrong).toEqual({
    status: 2,
    stdout: '',
    stderr: 'kithgraph: standard input, line 2: "frob" is no command. Type help.\n',
  });
});

test('a file and a pipe are read in the encoding that is detected, or that is named', async () => {
  const utf16 = Buffer.from("\uFEFFeval 'Зоя'\r\n", 'utf16le');
  const windows1251 = Buffer.from("eval '\xc7\xee\xff'\n", 'latin1');
  const { child, ended } = startCommand(start());
  child.stdin.end(utf16);
  const named = shell(['--encoding', 'windows-1251', '-file', fileOf(windows1251)]);
  const read = { status: 0, stderr: '', stdout: 'Зоя\n' };
  expect(await Promise.all([ended, named])).toEqual([read, read]);
});

test('a pipe gets each answer before its next command, and SIGINT rolls back', async () => {
  const { child, ended } = startCommand(start());
  child.stdin.write('begin\n');
  expect(await once(child.stdout, 'data')).toEqual(['Transaction started\n']);
  const sleep = `db.kysely.selectNoFrom((it) => it.fn('pg_sleep', [it.val(600)]).as('nap')).execute()`;
  child.stdin.write(`mknode -l Late\neval ${sleep}\n`);
  const asleep = `select count(*) from pg_stat_activity where query like 'select pg_sleep% as "nap"'`;
  await expect.poll(() => ask(serverUrl, asleep), { timeout: 30_000 }).toBe('1');
  child.kill('SIGINT');
  expect(await ended).toMatchObject({ status: 130, stderr: expect.stringContaining('Stopped.') });
  expect(await graph.nodes.count('Late')).toBe(0);
});

test.each([
  ['never waits', "out.println('on'); for (;;);"],
  ['prints without end', "for (;;) out.println('on');"],
])('SIGINT breaks into code that %s', async (_, code) => {
  const { child, ended } = startCommand([...start(), '-c', `eval ${code}`]);
  await once(child.stdout, 'data');
  child.kill('SIGINT');
  expect(await ended).toMatchObject({ status: 130 });
});

test('SIGINT stops a walk that calls code for each path', async () => {
  const ring = await openGraph([]);
  await ring.query('CREATE (a)-[:NEXT]->()-[:NEXT]->()-[:NEXT]->(a)');
  const line = 'cd 1 && trav -u none -e "position.length === 2"';
  const { child, ended } = startCommand([...start(ring), '-c', line]);
  await once(child.stdout, 'data');
  child.kill('SIGINT');
  expect(await ended).toMatchObject({ status: 130 });
});

const LONG_OUTPUTS = ['UNWIND range(1, 200000) AS n RETURN n', 'eval for (;;) out.println(1)'];

test.each(LONG_OUTPUTS)('a reader that leaves early is no failure: %s', async (line) => {
  const { child, ended } = startCommand([...start(), '-c', line]);
  await once(child.stdout, 'data');
  child.stdout.destroy();
  expect(await ended).toMatchObject({ status: 0, stderr: '' });
});

test('with --readonly the database refuses Cypher, and the SQL of eval', async () => {
  const outcomes = await Promise.all([
    shell(['--readonly', '-c', 'MATCH (n) DETACH DELETE n']),
    shell(['-readonly', '-c', `eval db.kysely.deleteFrom('${graph.schema}.node').execute()`]),
  ]);
  const refusal = { status: 1, stderr: expect.stringContaining('in a read-only transaction') };
  expect(outcomes).toMatchObject([refusal, refusal]);
  expect(await graph.nodes.count('Person')).toBe(2);
});

test('the tables are created if they are missing, but not with --readonly', async () => {
  const bare = await connectBare();
  onTestFinished(() => discard(bare));
  expect(await kithgraph([...start(bare), '--readonly', '-c', 'ls'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('kithgraph migrate'),
  });
  expect(await kithgraph([...start(bare), '-c', 'ls'])).toMatchObject({
    status: 0,
    stdout: '0 nodes\n0 relationships\n',
  });
});

test('a module adds commands', async () => {
  const folder = folderWith({
    'more.mjs': `export const commands = {
      greet: { summary: 'greet', run: ({ current, args }) => args[0] + current.properties.name },
    };`,
  });
  expect(await shell(['--commands', join(folder, 'more.mjs')], 'cd 1\ngreet "Hi, "')).toEqual({
    status: 0,
    stderr: '',
    stdout: 'Hi, Ann\n',
  });
});

test('the older ways to start are translated or explained', () => {
  expect(withOlderShellForms(['shell', '-path', 'db', '-readonly', '-c', '-path'])).toEqual([
    ...['shell', '--url', 'file:db'],
    ...['--readonly', '-c', '-path'],
  ]);
  expect(() => withOlderShellForms(['shell', '-port', '1337'])).toThrow('--url');
});
