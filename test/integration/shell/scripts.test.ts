import { writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import type { ShellCommand } from 'kithgraph';
import { expect, test } from 'vitest';
import { compileScript } from '../../../src/shell/javascript.js';
import { folderWith } from '../../support/command.js';
import { refused } from '../../support/refusals.js';
import { friendsForFile } from '../../support/shell.js';

const friends = await friendsForFile();

test.each([
  ['(await db.nodes.get(1)).properties.name;', ['Ann']],
  ['current.id > 1 && current.properties.name', ['Bob']],
  ["db.nodes.count('Person') // people", ['3']],
  ["db.nodes.count('Person'); // people", ['3']],
  ['const out = 2; return out * 2', ['4']],
  ["out.print('a', 1); out.print('b')", ['a 1b']],
  ["require('node:path').posix.join('a', 'b')", ['a/b']],
])('eval %s', async (code, lines) => {
  const { run } = await friends();
  expect(await run(`cd 2 && eval ${code}`)).toEqual(lines);
});

test('eval alone takes the lines up to an empty one', async () => {
  const { run } = await friends();
  const text = `eval
    const { rows } = await db.query('MATCH (n:Person) RETURN n ORDER BY id(n)');
    for (const { n } of rows)
      out.println(n.properties.name);

    pwd`;
  expect(await run(text)).toEqual(['Ann', 'Bob', 'Cy', 'Current is /']);
});

test('eval prints a node as its data, without what lies behind it', async () => {
  const { run } = await friends();
  const printed = (await run('cd 4 && eval current')).join('\n');
  expect(printed).toContain("nickname: 'Rex'");
  expect(printed.length).toBeLessThan(200);
});

test('code that is called for each path may not loop for ever', async () => {
  const script = compileScript('for (;;);', [], { busyMs: 1 });
  await refused(() => script({}, new AbortController().signal), 'LIMIT_EXCEEDED', 'loop for ever');
});

const RENAME = `const [id, from, to] = args;
if ((await db.nodes.get(Number(id))).properties.name === from) {
  await db.nodes.update(Number(id), { name: to });
}
out.println(args.join('|'));`;

test.each([
  ['gsh', 'GSH_PATH'],
  ['jsh', 'JSH_PATH'],
])('%s finds scripts in %s, and gives each its arguments', async (command, variable) => {
  const { run } = await friends();
  const folders = [
    folderWith({ 'renamePerson.js': RENAME }),
    folderWith({ 'doSomethingElse.js': 'return args.length', 'fail.js': "throw Error('No')" }),
  ];
  await run(`export ${variable}='${folders.join(delimiter)}'`);
  expect(await run(`${command} --renamePerson 1 "Ann" "Ann Lee" --doSomethingElse`)).toEqual([
    '1|Ann|Ann Lee',
    '0',
  ]);
  await expect(run(`${command} --renamePerson 2 Bob Rob --fail`)).rejects.toThrow('No');
  await refused(run(`${command} --renamePerson 2 Bob Rob --lost`), 'NOT_FOUND', '"lost"');
  expect(await run('ls :Person')).toEqual(['(Ann Lee,1)', '(Bob,2)', '(Cy,3)']);
});

test.each([
  ['UTF-8 with a mark', Buffer.from("\uFEFF#!/usr/bin/env node\r\nreturn 'Zoë';\r\n")],
  ['UTF-16', Buffer.from("\uFEFFreturn 'Zoë';", 'utf16le')],
])('a script in %s reads as a clean one', async (_, bytes) => {
  const { run } = await friends();
  const file = join(folderWith(), 'name.js');
  writeFileSync(file, bytes);
  expect(await run(`jsh '${file}'`)).toEqual(['Zoë']);
});

const lsRelTypes: ShellCommand = {
  summary: 'list the types',
  options: { u: { help: 'as stored' }, order: { choices: ['ASC', 'DESC'], help: 'which way' } },
  async run({ db, out, options }) {
    const { rows } = await db.query<{ type: string }>(
      `MATCH ()-[r]->() RETURN DISTINCT type(r) AS type ORDER BY type ${options.order ?? ''}`,
    );
    out.println('Types:');
    for (const { type } of rows) out.println(options.u === true ? type : type.toLowerCase());
  },
};

test('an added command has options and a manual, as the others do', async () => {
  const { run } = await friends({ commands: { lsRelTypes } });
  expect(await run('lsreltypes')).toEqual(['Types:', 'has_staff', 'knows', 'owns']);
  expect(await run('lsreltypes -u --order d')).toEqual(['Types:', 'OWNS', 'KNOWS', 'HAS_STAFF']);
  expect(await run('man lsreltypes')).toEqual([
    'lsreltypes [OPTIONS]',
    '  list the types',
    '',
    '  -u              as stored',
    '  --order CHOICE  which way (ASC, DESC)',
  ]);
});

test.each([
  [{ ls: lsRelTypes }, 'has ls already'],
  [{ match: lsRelTypes }, 'has match already'],
  [{ 'a b': lsRelTypes }, 'letters, digits and _'],
  [{ a: { summary: 'x' } }, 'run'],
  [{ a: { run: () => 1 } }, 'needs a summary'],
  [{ a: undefined }, 'The command a'],
  [{ a: { ...lsRelTypes, options: null } }, 'The command a'],
])('a bad command is refused at the start: %#', async (commands, message) => {
  await refused(friends({ commands: commands as never }), 'INVALID_ARGUMENT', message);
});
