import { contains, endsWith, equals, matches, not, oneOf, startsWith } from 'kithgraph';
import type { Condition } from 'kithgraph';
import { describe, expect, test } from 'vitest';
import { graphForFile } from '../../support/campus.js';
import { Specimen } from '../../support/specimens.js';

const TEXTS = [
  ...['', '100%', '1000', 'Apple', 'NULL', 'Zebra', 'a\\b', 'a_b', 'apple', 'axb', 'one\ntwo'],
  ...['{"a,b"}', 'Émile', 'émigré', 'ΟΔΟΣ', 'Москва', 'ｚ', '😀'],
];

const graph = await graphForFile([Specimen]);
const specimens = graph.repository(Specimen);
await specimens.createMany(TEXTS.toReversed().map((text) => ({ name: 'text', text })));

const found = (text: Condition<string>) => specimens.where({ text }).orderBy('text').pluck('text');
const anyCase = { ignoreCase: true };

describe('order', () => {
  test('is by code point, whatever the locale of the server', async () => {
    expect(await specimens.orderBy('text').pluck('text')).toEqual(TEXTS);
    expect([...(await specimens.groupCount('name')).values()]).toEqual([TEXTS.length]);
    const some = specimens.where({ text: oneOf(['apple', 'Zebra', 'Émile']) });
    expect([await some.min('text'), await some.max('text')]).toEqual(['Zebra', 'Émile']);
    expect([...(await some.groupCount('text')).keys()]).toEqual(['Zebra', 'apple', 'Émile']);
  });

  test('follows a collation when it is given one, also across pages', async () => {
    const chain = specimens
      .where({ text: oneOf(['Zebra', 'apple', 'axb']) })
      .orderBy('text', { collation: 'und-x-icu' });
    expect(await chain.pluck('text')).toEqual(['apple', 'axb', 'Zebra']);
    const { next } = await chain.page({ size: 2 });
    expect((await chain.page({ size: 2, after: next })).items).toMatchObject([{ text: 'Zebra' }]);
  });
});

test('text operators mind case unless told otherwise', async () => {
  expect(await found(startsWith('App'))).toEqual(['Apple']);
  expect(await found(endsWith('LE'))).toEqual([]);
  expect(await found(contains('mi'))).toEqual(['Émile', 'émigré']);
  expect(await found(equals('apple', { ignoreCase: false }))).toEqual(['apple']);
});

test('ignoreCase works in any script', async () => {
  expect(await found(equals('APPLE', anyCase))).toEqual(['Apple', 'apple']);
  expect(await found(startsWith('ÉMI', anyCase))).toEqual(['Émile', 'émigré']);
  expect(await found(endsWith('δος', anyCase))).toEqual(['ΟΔΟΣ']);
  expect(await found(contains('МОСК', anyCase))).toEqual(['Москва']);
  expect(await found(matches('^[А-Я]+$', anyCase))).toEqual(['Москва']);
  expect(await found(matches(/^émi/i))).toEqual(['Émile', 'émigré']);
});

test('the signs of LIKE and of array literals are plain text', async () => {
  expect(await found(endsWith('%'))).toEqual(['100%']);
  expect(await found(contains('_'))).toEqual(['a_b']);
  expect(await found(startsWith('a\\'))).toEqual(['a\\b']);
  expect(await found(equals('A_B', anyCase))).toEqual(['a_b']);
  const tricky = ['', 'NULL', 'a\\b', '{"a,b"}'];
  expect(await found(oneOf(tricky))).toEqual(tricky);
});

test('empty text is a value, and a part of all text', async () => {
  expect(await found('')).toEqual(['']);
  expect(await found(contains(''))).toEqual(TEXTS);
  expect(await found(not(startsWith('', anyCase)))).toEqual([]);
});

describe('matches', () => {
  const patterns = [
    ...[/^\d+$/, /^a.b$/, /\btwo\b/, /\Bbra/, /^(?<first>a)p{2}/, /[\\_]/, /^.$/u, /^\w+$/],
    ...[/^two/, /^two/m, /one$/m, /one.two/, /one.two/s, /^o[^x]+o$/, /^o[^x]+o$/m, /e\.t/],
    ...[
      /^o\D+o$/,
      /e\Wt/,
      /[.]/,
      /\x61b|\x41pp/,
      /\u{1F600}/u,
      /^\u00e9m/,
      /e[^]t/,
      new RegExp('[]'),
    ],
    ...[/^\u00c9M/i, /(p)\1/, /^\ud83d\ude00$/, /\x31000/],
  ];

  test.for(patterns)('finds what %s finds in JavaScript', async (pattern) => {
    expect(await found(matches(pattern))).toEqual(TEXTS.filter((text) => pattern.test(text)));
  });

  test("takes a string in Postgres' own dialect", async () => {
    expect(await found(matches('\\mtwo\\M|^[[:digit:]]+$'))).toEqual(['1000', 'one\ntwo']);
  });

  test('gives a QueryError for a pattern that Postgres cannot read', async () => {
    for (const pattern of ['(', /\p{L}/u]) {
      await expect(found(matches(pattern))).rejects.toMatchObject({
        name: 'QueryError',
        code: 'INVALID_QUERY',
        message: expect.stringContaining('matches()'),
      });
    }
  });
});
