import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { csvRow } from '../../../src/cli/query/formats.js';
import { readParameters } from '../../../src/cli/query/read-input.js';
import { noChanges } from '../../../src/cypher/run/result.js';
import { tableLines } from '../../../src/shell/text/table.js';
import { graphForFile } from '../../support/campus.js';
import { folderWith, kithgraph } from '../../support/command.js';
import { column } from '../../support/cypher.js';
import { connectBare, discard, serverUrl } from '../../support/graphs.js';

const graph = await graphForFile([]);
await graph.query(`CREATE (:Person {name: 'Ann', age: 30})-[:KNOWS {since: 2.0}]->
  (:Person {name: '=1+1', tags: ['a', 'b']})`);

const query = (args: string[], input = '', { schema } = graph) =>
  kithgraph(['--url', serverUrl, '--schema', schema, 'query', ...args], input);

test('it prints a table, with paths as Cypher writes them', async () => {
  const text = 'MATCH p = (b)<--(a {name: $name}) RETURN a.age AS age, b.age AS other, p';
  expect(await query([text, '--param', 'name=Ann'])).toEqual({
    status: 0,
    stderr: '',
    stdout: `age | other | p
----+-------+--
30  | null  | (:Person {name: "=1+1", tags: ["a", "b"]})<-[:KNOWS {since: 2.0}]-(:Person {age: 30, name: "Ann"})
(1 row)
`,
  });
});

test('JSON keeps floats apart from integers, and long integers whole', async () => {
  const given = ['--param', 'all=[1, 1.0, 9007199254740993, {"$date": "2001-02-03T00:00:00Z"}]'];
  const { stdout } = await query(['MATCH ()-[r]->() RETURN r, $all AS all', '--json', ...given]);
  expect(stdout).toContain('"all":[1,1.0,9007199254740993,"2001-02-03T00:00:00.000Z"]');
  expect(JSON.parse(stdout)).toMatchObject({
    columns: ['r', 'all'],
    rows: [{ r: { id: 1, type: 'KNOWS', startId: 1, endId: 2, properties: { since: 2 } } }],
    changes: { nodesCreated: 0 },
  });
});

test('CSV is streamed past the limit on rows, and holds no formula', async () => {
  const text = 'MATCH ()-->(p) RETURN p.name AS `@name`, -2 AS n, p.tags';
  const many = 'MATCH (a), (b), (c) RETURN a.name';
  const [one, all] = await Promise.all([
    query([text, '--format', 'csv']),
    query([many, '--format', 'csv', '--limit', 'queryRows=4']),
  ]);
  expect(parse(one.stdout)).toEqual([
    ["'@name", 'n', 'p.tags'],
    ["'=1+1", '-2', '["a","b"]'],
  ]);
  expect([all.status, parse(all.stdout).length]).toEqual([0, 9]);
});

test('a script makes the tables, and reports what each statement changed', async () => {
  const fresh = await connectBare();
  const script = `\ufeff// Cities; and a rule
    CREATE CONSTRAINT FOR (c:City) REQUIRE c.name IS UNIQUE;
    UNWIND ['Oslo;', 'Rome'] AS name MERGE (:City {name: name});
    MERGE (:City {name: 'Rome'});
    MATCH (c:City) RETURN count(*) AS n;`;
  const file = join(folderWith({ 'cities.cypher': script }), 'cities.cypher');
  const outcome = await query(['--file', file], '', fresh);
  await discard(fresh);
  expect(outcome).toEqual({
    status: 0,
    stderr: '',
    stdout: `constraints added: 1
nodes created: 2, properties set: 2, labels added: 2
no changes
n
-
2
(1 row)
`,
  });
});

test('a script that fails, or may only read, leaves nothing written', async () => {
  const [misspelt, failing, reading] = await Promise.all([
    query(['--file', '-'], 'CREATE (:Lost);\nMATCH (n) RETURN m'),
    query(['CREATE (:Lost) RETURN 1; RETURN 1 / 0', '--json']),
    query(['CREATE (:Lost)', '--readonly']),
  ]);
  expect(misspelt).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(
      `Line 2, column 18:\n  MATCH (n) RETURN m\n${' '.repeat(19)}^\n`,
    ),
  });
  expect([failing.status, failing.stdout]).toEqual([1, '']);
  expect(JSON.parse(failing.stderr)).toMatchObject({ error: { code: 'QUERY_FAILED' } });
  expect(reading).toMatchObject({ status: 1, stderr: expect.stringContaining('may only read') });
  expect(await column(graph, 'MATCH (n:Lost) RETURN n')).toEqual([]);
});

test('it needs a text or a file', async () => {
  expect(await query([])).toMatchObject({ status: 2, stderr: expect.stringContaining('--file') });
});

test('a parameter is JSON, or else text', () => {
  const given = ['a=007', 'b="1"', 'c=x=y', 'd=', 'e=null', 'f= 2', '0={"k": [true]}'];
  expect(readParameters(given)).toEqual({
    a: '007',
    b: '1',
    c: 'x=y',
    d: '',
    e: null,
    f: 2n,
    0: { k: [true] },
  });
  for (const bad of [['a'], ['a=[1,'], ['a=1', 'a=2']]) {
    expect(() => readParameters(bad)).toThrow(
      expect.objectContaining({ code: 'INVALID_ARGUMENT' }),
    );
  }
});

test('a terminal is sent no control character, and wide letters keep their columns', () => {
  const rows = [
    { '\u001b[2J': '東京', n: ['\u009b\n'] },
    { '\u001b[2J': 'a\rb', n: null },
  ];
  const lines = [...tableLines({ columns: ['\u001b[2J', 'n'], rows, changes: noChanges() })];
  expect(lines.slice(0, 4)).toEqual([
    '\\u001b[2J | n\n',
    `----------+-${'-'.repeat(12)}\n`,
    '東京      | ["\\u009b\\n"]\n',
    'a\\u000db  | null\n',
  ]);
  expect(csvRow(['\u001b', -1e-7, -Infinity, null, ''], true)).toBe(
    '\\u001b,-1e-7,\'-Infinity,,""\n',
  );
});
