import { escapeQuery, Queries, SearchSyntaxError } from 'kithgraph';
import { beforeAll, expect, test } from 'vitest';
import { indexed } from '../../support/indexed.js';
import { refused } from '../../support/refusals.js';
import { sharedGraph } from '../../support/shared-graph.js';

const fresh = sharedGraph();
let search: Awaited<ReturnType<typeof indexed>>;

beforeAll(async () => {
  search = await indexed(
    await fresh(),
    { type: 'fulltext' },
    {
      a: { title: 'red', year: -5, 'odd key': 'x' },
      b: { title: 'red fox', year: 9 },
      c: { title: 'quick red - fox', year: 10.5 },
      d: { title: ['fox and', 'hound wi-fi'], year: '95' },
    },
  );
});

test.each([
  ['red AND fox', 'b c'],
  ['red && fox', 'b c'],
  ['quick || hound', 'c d'],
  ['red and', 'a b c d'],
  ['ANDY ORB NOTE', ''],
  ['red NOT fox', 'a'],
  ['red !fox', 'a'],
  ['red AND NOT fox', 'a'],
  ['red OR NOT fox', 'a'],
  ['NOT fox', ''],
  ['red AND (NOT fox)', ''],
  ['*:* -title:fox', 'a'],
  ['+red hound', 'a b c'],
  ['red AND fox OR hound', 'b c'],
  ['hound OR red AND fox', 'b c'],
  ['hound OR (red AND fox)', 'b c d'],
  ['+red +RED +fox +red +Fox +quick', 'c'],
  ['*:* *:* *:* *:* *:* -title:red', 'd'],
  ['red - quick', 'a b c'],
  ['wi-fi', 'd'],
  ['year:(9 10.50) title:hound', 'b c d'],
  ['year : 9', 'b'],
  ['year:\\-5', 'a'],
  ['odd\\ key:x', 'a'],
  ['\\u0072ed -\\u0066o?', 'a'],
  ['"red fox"', 'b'],
  ['"red fox"~1', 'b c'],
  ['"fox red"~1', ''],
  ['"fox red"~2', 'b'],
  ['"red red"~5', ''],
  ['"and hound"~9', ''],
  ['"" AND quick', 'c'],
  ['""', ''],
  ['qu*', 'c'],
  ['*oun*', 'd'],
  ['F?X', 'b c d'],
  ['qiuck~1', 'c'],
  ['qiuk~1', ''],
  ['qiuk~', 'c'],
  ['qiuk~7', 'c'],
  ['quack~0.8', 'c'],
  ['qaack~0.8', ''],
  ['quack^2~1', 'c'],
  ['quack~1^2', 'c'],
  ['year:[-5 TO 10]', 'a b'],
  ['year:{-5 TO 10.5}', 'b'],
  ['year:[9 TO 99}', 'b c d'],
  ['year:[* TO 0]', 'a'],
  ['year:[* TO *]', 'a b c d'],
  ['[H TO "QUICK"]', 'c d'],
  ['odd\\ key:*', 'a'],
])('%s finds %j', async (query, expected) => {
  expect(await search.found(query)).toBe(expected);
});

test.each([
  ['red fox', 'b c'],
  ['quick OR hound', 'c d'],
  ['fox quick OR hound', 'b c d'],
  ['fox -red', 'd'],
])('%s finds %j under the default operator AND', async (query, expected) => {
  expect(await search.found(query, { defaultOperator: 'AND' })).toBe(expected);
});

test.each([
  ['', 0, 'a term, a phrase, a range or ('],
  ['red AND', 7, 'a term, a phrase, a range or ('],
  ['OR red', 0, 'a term, a phrase, a range or ('],
  ['title:', 6, 'a term, a phrase, a range or ('],
  ['year:-5', 5, 'a term, a phrase, a range or ('],
  ['(red fox', 8, ')'],
  ['red) fox', 3, 'a term, an operator or the end'],
  ['a:b:c', 3, 'a term, an operator or the end'],
  ['red "fox', 4, 'a phrase with a closing quote'],
  ['red\\', 3, 'a character after the backslash'],
  ['red^', 3, 'a number after ^'],
  ['red]', 3, 'a term or an operator'],
  ['[a b]', 3, 'TO'],
  ['[a TO ]', 6, 'a bound'],
  ['[a TO b', 7, '] or }'],
  ['red~1.5', 3, 'a whole number of edits after ~'],
  ['re*~', 3, 'no ~ after a wildcard'],
  ['a\\u12', 1, 'four hex digits after \\u'],
  ['x \\u0000', 2, 'characters that Postgres can store'],
  ['a\0', 1, 'a character that Postgres can store'],
  [`${'k'.repeat(256)}:x`, 0, 'a shorter key'],
])('%j is refused at %i, where it needs %s', async (query, position, expected) => {
  const error = await refused(search.found(query), 'INVALID_QUERY', `position ${position}`);
  expect(error).toBeInstanceOf(SearchSyntaxError);
  expect(error).toMatchObject({ position, expected });
});

test('a clause needs a key where there is no default', async () => {
  await refused(search.index.query('title:red fox'), 'INVALID_QUERY', /position 10.*default key/);
  expect(await search.index.query('quick', { defaultKey: 'title' })).toHaveLength(1);
});

test('escaped text is one term, whatever it holds', async () => {
  expect(await search.found(escapeQuery('red - fox'))).toBe('c');
  for (const text of ['', 'OR', '*:*', 'x OR title:red', 'red~', '(', '\\', '[a TO z]', '\n']) {
    expect([text, await search.found(escapeQuery(text))]).toEqual([text, '']);
  }
});

test('a query runs up to each limit, and is refused past it', async () => {
  const nested = (depth: number) => `${'x ('.repeat(depth)}x quick${')^2'.repeat(depth)}`;
  const words = (count: number) => `${'x '.repeat(count - 1)}quick`;
  const limits: [(size: number) => string, number, string][] = [
    [(size) => 'quick'.padEnd(size), 65_536, 'c'],
    [nested, 32, 'c'],
    [words, 1024, 'c'],
    [(size) => `"${words(size)}"`, 1024, ''],
    [(size) => `"${words(size)}"~1`, 32, ''],
    [(size) => `${'x'.repeat(size)}~`, 64, ''],
    [(size) => 'quick~1 '.repeat(size), 51, 'c'],
  ];
  for (const [query, most, expected] of limits) {
    expect(await search.found(query(most))).toBe(expected);
    await refused(search.found(query(most + 1)), 'LIMIT_EXCEEDED');
  }
  await refused(search.found('('.repeat(60_000)), 'LIMIT_EXCEEDED', '32');
  expect(await search.found(`(quick^${'9'.repeat(400)} red^0)^${'9'.repeat(400)}`)).toBe('a b c');
});

test('query objects have the same limits, and check their arguments', async () => {
  const grown = (grow: (query: ReturnType<typeof Queries.all>) => typeof query) => () => {
    for (let query = Queries.all(), round = 0; round < 40; round++) query = grow(query);
  };
  await refused(grown(Queries.and), 'LIMIT_EXCEEDED', 'deep');
  await refused(
    grown((it) => Queries.boost(it, 2)),
    'LIMIT_EXCEEDED',
  );
  await refused(
    grown((it) => Queries.or(it, it)),
    'LIMIT_EXCEEDED',
    'clauses',
  );
  const calls = [
    () => Queries.term('', 'x'),
    () => Queries.prefix('k', 1 as never),
    () => Queries.fuzzy('k', 'x', { edits: 3 }),
    () => Queries.phrase('k', 'x', { slop: -1 }),
    () => Queries.range('k', { gt: 1, gte: 2 }),
    () => Queries.range('k', { gt: 1, lt: 'z' }),
    () => Queries.range('k', undefined as never),
    () => Queries.and('k:x' as never),
    () => Queries.boost(Queries.all(), NaN),
    () => escapeQuery(null as never),
  ];
  for (const call of calls) await refused(call, 'INVALID_ARGUMENT');
  expect(await search.found(Queries.and())).toBe('');
});
