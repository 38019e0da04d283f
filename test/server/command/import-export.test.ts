import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { sql } from 'kysely';
import { expect, onTestFinished, test } from 'vitest';
import { folderWith, interruptImport, kithgraph, startCommand } from '../../support/command.js';
import { contentsOf, storeChain } from '../../support/graph-contents.js';
import { connectBare, discard, openGraph, serverUrl } from '../../support/graphs.js';

const at = ({ schema }: { schema: string }) => ['--url', serverUrl, '--schema', schema];

test('a first import makes the graph, which stats counts and a pipe copies', async () => {
  const [graph, copy] = [await connectBare(), await openGraph()];
  onTestFinished(() => discard(graph));
  const folder = folderWith({
    'head.csv': ':ID,:LABEL,age:int\n',
    'a=b.csv': '1,,30\n2,"Odd\u001b[2J",40\n3,,many\n',
    'knows.tsv': ':START_ID\t:END_ID\n1\t2\n',
  });
  const path = (name: string) => join(folder, name);
  const imported = await kithgraph([
    ...['import', ...at(graph), '--nodes', `Person:Actor=${path('head.csv')},${path('a=b.csv')}`],
    ...['--relationships', `KNOWS=${path('knows.tsv')}`, '--bad-rows-file', path('bad.csv')],
  ]);
  expect(imported).toEqual({
    status: 0,
    stdout: `Imported 2 nodes and 1 relationship.\nSkipped 1 bad row. See ${path('bad.csv')}\n`,
    stderr: '',
  });
  expect(readFileSync(path('bad.csv'), 'utf8')).toContain('many');

  expect((await kithgraph([...at(graph), 'stats'])).stdout).toBe(
    '2 nodes\n  2  Actor\n  2  Person\n  1  Odd\\u001b[2J\n1 relationship\n  1  KNOWS\n',
  );

  const { stdout, stderr } = await kithgraph([...at(graph), 'export', '--format', 'graphml']);
  expect(stderr).toBe('');
  const copied = await kithgraph([...at(copy), 'import', '-', '--json'], stdout);
  expect(JSON.parse(copied.stdout)).toEqual({
    nodes: 2,
    relationships: 1,
    skipped: 0,
    warnings: [],
  });
  expect(await contentsOf(copy)).toEqual(await contentsOf(graph));
});

test('a bad row of an edge list is one error with its place, and nothing is loaded', async () => {
  const graph = await openGraph();
  const ends = ['--from', 'Actor.name=1', '--to', 'Movie.name=2', '--type', 'ACTED_IN'];
  const args = [...at(graph), '--json', 'import', '-', ...ends, '--column', 'year:int=3'];
  const { status, stdout, stderr } = await kithgraph(args, 'Ann,Up,2001\nBo,Up,soon\n');
  expect([status, stdout]).toEqual([1, '']);
  expect(JSON.parse(stderr).error).toMatchObject({
    code: 'BAD_ROW',
    file: 'standard input',
    line: 2,
  });
  expect(await graph.nodes.count()).toBe(0);
});

test('a closed pipe ends an export quietly', async () => {
  const graph = await openGraph();
  await storeChain(graph, 10_000);
  const { child, ended } = startCommand([...at(graph), 'export']);
  await once(child.stdout, 'data');
  child.stdout.destroy();
  expect(await ended).toMatchObject({ status: 0, stderr: '' });
});

test('Ctrl-C rolls an import back', async () => {
  const graph = await openGraph();
  const { status, stderr } = await interruptImport(at(graph));
  expect([status, stderr]).toEqual([130, expect.stringMatching(/^kithgraph: Stopped.*\n$/)]);
  expect(await graph.nodes.count()).toBe(0);
});

test('a process that is killed leaves the graph whole, with all its indexes', async () => {
  const graph = await openGraph();
  const indexes = async () => {
    const query = sql`select indexdef from pg_indexes where schemaname = ${graph.schema}
      order by 1`;
    return (await query.execute(graph.kysely)).rows;
  };
  const before = await indexes();
  expect(await interruptImport(at(graph), 'SIGKILL')).toMatchObject({ status: 'SIGKILL' });
  expect(await graph.nodes.count()).toBe(0);
  expect(await indexes()).toEqual(before);
});
