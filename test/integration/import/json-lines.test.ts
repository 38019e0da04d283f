import type { ImportOptions, SkippedRow } from 'kithgraph';
import { expect, test } from 'vitest';
import { contentsOf, textStream } from '../../support/graph-contents.js';
import { openGraph } from '../../support/graphs.js';
import { refused } from '../../support/refusals.js';
import { sharedGraph } from '../../support/shared-graph.js';

const emptyGraph = sharedGraph();
const node = (properties: string) => `{"type":"node","properties":${properties}}`;

async function read(text: string, options?: ImportOptions, size?: number) {
  const graph = await emptyGraph();
  const file = { file: textStream(text, size), name: 'a.jsonl' };
  await graph.import(file, { format: 'jsonl', ...options });
  return contentsOf(graph);
}

test("it reads the lines of Neo4j's APOC, in any order", async () => {
  const lines = [
    '{"id":"0","type":"relationship","label":"KNOWS","properties":{"since":1993},' +
      '"start":{"id":"7","labels":["User"],"properties":{"age":4}},"end":{"id":"8","labels":[]}}',
    '{"type":"node","id":"7","labels":["User","Admin"],"properties":{"at":{"x":1.5,"z":null}}}',
    '{"type":"node","id":"8"}',
    '{"type":"relationship","start":8,"end":{"id":7}}',
  ];
  expect(await read(lines.join('\n'))).toEqual({
    nodes: [':Admin:User: {"at": {"x": 1.5, "z": null}}', ': {}'],
    relationships: ['0 KNOWS 1 {"since": 1993}', '1 RELATED 0 {}'],
  });
});

test.each([
  ['1.0', '1.0'],
  ['1.0E10', '10000000000.0'],
  ['-0', '0'],
  ['9007199254740993', '{"$bigint": "9007199254740993"}'],
  ['{"$bigint":"007"}', '{"$bigint": "7"}'],
  ['{"$date":"2001-02-03T04:05+01:00"}', '{"$date": "2001-02-03T03:05:00.000Z"}'],
  ['{"$date":"2001-02-03 04:05:06-0130"}', '{"$date": "2001-02-03T05:35:06.000Z"}'],
  ['"2001-02-03T04:05:06Z"', '"2001-02-03T04:05:06Z"'],
  ['{"$json":{"$date":5}}', '{"$json": {"$date": 5}}'],
])('the value %s is stored as %s', async (given, stored) => {
  expect((await read(node(`{"a":${given},"b":null}`))).nodes).toEqual([`: {"a": ${stored}}`]);
});

test('lines are counted across any line ending, wherever the text is cut', async () => {
  const text = `\ufeff${node('{}')}\r\n\r\n  \r\ufeff${node('{}')}\n{`;
  for (const size of [1, 2, 1000]) await refused(read(text, {}, size), 'BAD_ROW', 'line 5');
});

test.each([
  ['{"type":"node",}', 'at character 16 a key in double quotes was expected'],
  [`[${node('{}')}]`, 'one whole JSON object'],
  ['{"name":"Ann"}', '"node" or "relationship"'],
  ['{"type":"node","name":"Ann"}', 'column "name": The field "name" is not one of'],
  ['{"type":"node","labels":"A"}', 'array of strings'],
  ['{"type":"node","labels":[""]}', 'A label must not be empty'],
  ['{"type":"node","id":1}', '"1"'],
  ['{"type":"relationship","start":1}', 'column "end": An id is needed'],
  ['{"type":"relationship","start":1,"end":2}', '"2"'],
  [node('{"a":1,"a":2}'), 'a key comes twice'],
  [node('{"a":NaN}'), 'NaN cannot be stored'],
  [node('{"a":1e999}'), 'too large for a float'],
  [node('{"a":["\\u0000"]}'), 'column "a": The property holds the character U+0000'],
  [node('{"a":{"\\ud800":1}}'), 'a lone surrogate'],
  [node('{"":1}'), 'must not be empty'],
  [node('{"a":{"$date":"2001-02-30T00:00:00Z"}}'), 'ISO 8601 instant'],
  [node('{"a":{"$date":"2001-02-03T00:00:00Z","b":1}}'), 'has a tag'],
])('%s stops the import at its line', async (line, cause) => {
  const error = await refused(read(`{"type":"node","id":"1"}\n${line}`), 'BAD_ROW', cause);
  expect(error).toMatchObject({ file: 'a.jsonl', line: 2 });
});

test('bad lines can be skipped, and are given back as they were', async () => {
  const skipped: SkippedRow[] = [];
  const text = `${node('{"a":1}')}\n{"type": oops\n${node('{"a":2}')}`;
  const { nodes } = await read(text, { skipBadRows: true, onBadRow: (it) => skipped.push(it) });
  expect(nodes).toEqual([': {"a": 1}', ': {"a": 2}']);
  expect(skipped).toMatchObject([{ line: 2, text: '{"type": oops' }]);
});

test('deep nesting is refused, even when bad rows are skipped', async () => {
  for (const levels of [65, 1_000_000]) {
    const text = node(`{"a":${'['.repeat(levels)}${']'.repeat(levels)}}`);
    await refused(read(text, { skipBadRows: true }), 'LIMIT_EXCEEDED', /line 1.*limits.nesting/);
  }
});

test('an over-long value or an endless line is refused', async () => {
  const graph = await openGraph([], { limits: { valueBytes: 100 } });
  const long = textStream(node(`{"a":"${'é'.repeat(60)}"}`));
  await refused(graph.import(long), 'LIMIT_EXCEEDED', /column "a".*limits.valueBytes/);
  async function* endless() {
    for (yield '{"type":"node","id":"'; ;) yield 'x'.repeat(4096);
  }
  await refused(graph.import(endless()), 'LIMIT_EXCEEDED', 'line 1: The line is longer');
});
