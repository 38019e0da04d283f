import { float, type Graph } from 'kithgraph';
import { sql } from 'kysely';
import { expect, test } from 'vitest';
import { expectRefusal, sharedRest } from '../../support/rest.js';

const open = sharedRest();

const EVERY_KIND = {
  whole: float(2),
  large: float(1e17),
  huge: 1e300,
  tiny: 1e-9,
  floats: [float(1), 2.5],
  integer: 2,
  small: 5n,
  big: 2n ** 70n,
  date: new Date('2024-02-29T12:00:00.123Z'),
  dates: [new Date(0)],
  looksLikeDate: '2024-02-29T12:00:00.123Z',
  json: { a: [1, null, { b: 1.5 }] },
  tagged: { $date: 'no date' },
  mixed: [1, 'a', null],
  empty: [],
  ['__proto__']: 'own',
};

async function storedOf({ kysely, schema }: Graph, id: number): Promise<string> {
  const { rows } = await sql<{ text: string }>`
    select properties::text as text from ${sql.id(schema, 'node')} where id = ${id}`.execute(
    kysely,
  );
  return rows[0]!.text;
}

test.each([
  ['its very text', (text: string) => text],
  ["JavaScript's JSON", (text: string) => JSON.stringify(JSON.parse(text))],
])('every stored value survives a GET and a PUT through %s', async (_, through) => {
  const { graph, get, put } = await open();
  await graph.nodes.create([], EVERY_KIND);
  const before = await storedOf(graph, 1);
  const { text } = await get('node/1/properties');
  expect((await put('node/1/properties', through(text).replace('{', '{"new":1,'))).status).toBe(
    204,
  );
  for (const key of Object.keys(EVERY_KIND)) {
    const path = `node/1/properties/${key}`;
    expect((await put(path, through((await get(path)).text))).status).toBe(204);
  }
  expect(await storedOf(graph, 1)).toBe(before.replace('"date"', '"new": 1, "date"'));
});

test('a new node takes the type of each value from its text', async () => {
  const { graph, post } = await open();
  await post(
    'node',
    `{"a": 2.0, "b": 1e3, "c": 9007199254740993, "d": {"$date": "2024-01-01T01:00:00+01:00"},
      "e": {"$bigint": "7"}, "f": [1.0, 2], "g": {"$json": {"n": 9007199254740993}},
      "h": {"$json": [1.0]}}`,
  );
  expect(await storedOf(graph, 1)).toBe(
    '{"a": 2.0, "b": 1000.0, "c": {"$bigint": "9007199254740993"}, ' +
      '"d": {"$date": "2024-01-01T00:00:00.000Z"}, "e": {"$bigint": "7"}, "f": [1.0, 2], ' +
      '"g": {"n": 9007199254740993}, "h": {"$json": [1.0]}}',
  );
});

test('a float replaces an equal integer, and an object another object', async () => {
  const { graph, put } = await open();
  await graph.nodes.create([], { n: 2, list: [1], json: { a: 1 } });
  await put('node/1/properties', '{"n": 2.0, "list": [], "json": {"a": 2}}');
  expect(await storedOf(graph, 1)).toBe('{"n": 2.0, "json": {"a": 2}, "list": []}');
});

test.each([
  ['{"a": null}', 'is null'],
  ['{"a": {"b": 1}}', '$json'],
  ['{"a": [1, "b"]}', 'a list of one of those'],
  ['{"a": [[1]]}', 'a list of one of those'],
  ['{"a": [null]}', 'a list of one of those'],
  ['{"a": []}', 'empty list'],
  ['{"a": {"$date": "2023-02-30T00:00:00Z"}}', 'ISO 8601'],
  ['{"a": {"$bigint": "1.5"}}', 'whole number'],
  ['{"a": 1e999}', 'too large'],
  ['{"a": "\\u0000"}', 'U+0000'],
  ['{"": 1}', 'must not be empty'],
  ['{"a": 1, "a": 2}', 'twice'],
  ['{"a": 1', 'ends too soon'],
  ['[1]', 'must be an object'],
  [`{"a": ${'['.repeat(100_000)}`, 'too deep'],
])('bad value %# is refused, and nothing is written', async (body, message) => {
  const { graph, post, put } = await open();
  await graph.nodes.create([], { a: 'kept' });
  expectRefusal(await post('node', body), 400, message);
  expectRefusal(await put('node/1/properties', body), 400, message);
  expect([await graph.nodes.count(), await storedOf(graph, 1)]).toEqual([1, '{"a": "kept"}']);
});
