import { Queries } from 'kithgraph';
import { expect, test } from 'vitest';
import { indexed, namesOf } from '../../support/indexed.js';
import { sharedGraph } from '../../support/shared-graph.js';

const fresh = sharedGraph();
const FULLTEXT = { type: 'fulltext' } as const;

test.each([
  ['more of the terms', 'red fox', { one: 'red', both: 'a red and rather quick brown fox' }],
  ['a rarer term', 'red fox', { x: 'red', y: 'red', best: 'fox' }],
  ['a shorter field', 'red', { long: 'the red fox', short: 'red fox' }],
  ['a shorter field for a prefix', 'r*', { long: 'the red fox', short: 'red fox' }],
  ['a shorter field for a phrase', '"red fox"', { long: 'the red fox', short: 'red fox' }],
  ['a repeated term', 'red', { once: 'red fox', twice: 'red red' }],
  ['a closer spelling', 'matrix~', { far: 'metric', near: 'matrik', same: 'the matrix' }],
  ['a boosted clause', 'red fox^2', { red: 'red', fox: 'fox' }],
  ['an optional clause', '+red fox', { plain: 'red hen', more: 'red fox' }],
])('%s ranks higher', async (_, query, contents: Record<string, string>) => {
  const { ranked } = await indexed(await fresh(), FULLTEXT, contents);
  const names = Object.keys(contents);
  expect((await ranked(query)).split(' ')[0]).toBe(names.at(-1));
  expect((await ranked(query, { sort: [{ score: 'asc' }] })).split(' ')).toEqual(names);
});

test('numbers range and sort as numbers, and text as text', async () => {
  const contents = { ten: { n: 10, t: '10' }, nine: { n: 9, t: '9' }, big: { n: 1e21, t: 'Z' } };
  const { ranked } = await indexed(await fresh(), {}, contents);
  expect(await ranked('*:*', { sort: ['n'] })).toBe('nine ten big');
  expect(await ranked('*:*', { sort: ['t'] })).toBe('ten nine big');
  expect([await ranked('n:[2 TO 10]'), await ranked('t:[2 TO 10]')]).toEqual(['ten nine', '']);
  expect(await ranked(Queries.range('t', { gte: 0 }))).toBe('');
  expect(await ranked(Queries.range('n', { lt: 10 }))).toBe('nine');
});

test('keys sort either way, with absent values last, and pages follow each other', async () => {
  const { ranked } = await indexed(await fresh(), FULLTEXT, {
    none: { title: 'x' },
    b: { title: 'x b', year: 2 },
    a: { title: 'x a long', year: 2 },
    c: { title: 'x c', year: 1 },
  });
  const latest = { key: 'year', direction: 'desc' } as const;
  expect(await ranked('x', { sort: [latest, 'title'] })).toBe('a b c none');
  expect(await ranked('x', { sort: ['year', { score: 'desc' }] })).toBe('c b a none');
  expect(await ranked('year:*', { sort: [latest, 'title'], limit: 1 })).toBe('a');
  expect(await ranked('x', { sort: ['year', 'title'], offset: 1, limit: 2 })).toBe('a b');
  expect(await ranked('x', { limit: 0 })).toBe('');
});

test.each([
  [{}, 'Quick\\ Fox,', 'quick\\ fox,'],
  [{ toLowerCase: true }, 'QUICK\\ fox,', 'quick'],
  [FULLTEXT, 'FOX,', 'fox'],
  [{ ...FULLTEXT, toLowerCase: false }, 'Qu*', 'qu*'],
  [{ analyzer: 'standard' }, 'fox', 'foxes'],
  [{ analyzer: 'english' }, 'foxes', 'foxy'],
] as const)('with %j, %s matches and %s does not', async (options, hit, miss) => {
  const { index, found } = await indexed(await fresh(), options, { a: 'Quick Fox,' });
  expect([await found(hit), await found(miss)]).toEqual(['a', '']);
  expect(namesOf(await index.get('title', 'Quick Fox,'))).toBe('a');
  expect(await index.get('title', 'quick fox,')).toEqual([]);
});

test.each([
  ['whitespace', 'ÉCOLE ΟΔΟΣ Привет', ['école', 'οδος', 'ΟΔΟΣ*', 'пРИВЕТ']],
  ['standard', 'Amélie: Straße, Łódź, ﬁn', ['amelie', 'AME\u0301LIE', 'strasse', 'lodz', 'fin']],
  ['standard', 'Spider-Man 千と千尋の神隠し', ['spider', 'spider-man', '千尋', 'sp?dé?']],
  ['english', 'Running Misérables', ['runs', 'miserable', 'runni*', 'runing~1', '"run miserables"']],
  ['french', 'Les chevaux chantaient', ['cheval', 'chanter']],
  ['german', 'Die Häuser', ['haus', 'Häusern']],
  ['russian', 'Ёлки зелёные', ['елка', 'зеленый']],
] as const)('the analyzer %s finds %s', async (analyzer, text, queries) => {
  const { found } = await indexed(await fresh(), { analyzer }, { a: text, b: 'man spiders 尋千' });
  for (const query of queries) expect([query, await found(query)]).toEqual([query, 'a']);
});
