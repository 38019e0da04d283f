import { absent, at, between, contains, equals, gt, LimitError, matches, not } from 'kithgraph';
import { oneOf, or, some, startsWith, ValidationError, type Filter } from 'kithgraph';
import { describe, expect, test } from 'vitest';
import { graphForFile } from '../../support/campus.js';
import { statementsOf } from '../../support/graphs.js';
import { Specimen } from '../../support/specimens.js';

const graph = await graphForFile([Specimen]);
const specimens = graph.repository(Specimen);
await specimens.create({ name: 'one', whole: 1 });

const where = (filter: unknown) => specimens.where(filter as Filter<Specimen>);
const nothing = undefined as never;

describe('a faulty filter is refused, naming the model and the property', () => {
  const cases: [string, object, RegExp][] = [
    ['undefined', { id: undefined }, /Specimen\.id is undefined.*absent\(\)/],
    ['null', { text: null }, /Specimen\.text is null.*absent\(\)/],
    ['undefined in a range', { whole: between(1, nothing) }, /whole is undefined/],
    ['undefined in a list', { whole: oneOf([1, nothing]) }, /whole is undefined/],
    ['a hole in a list', { whole: oneOf(new Array(1)) }, /whole is undefined/],
    ['undefined in not', { whole: not(nothing) }, /whole is undefined/],
    ['undefined in at', { data: at('a', nothing) }, /data is undefined/],
    ['undefined in contains', { tags: contains(nothing) }, /tags is undefined/],
    ['undefined inside JSON', { data: contains({ owner: undefined }) }, /data .*undefined/],
    ['undefined deep inside JSON', { data: { a: [{ b: undefined }] } }, /data .*undefined/],
    ['undefined for text', { text: startsWith(nothing) }, /text needs a string/],
    ['undefined in a branch', or({ whole: 1 }, { text: nothing }), /text is undefined/],
    ['an unknown property', { colour: 'red' }, /colour is not a declared property.*name, text/],
    ['an association', { near: 1 }, /near is an association.*whereHas/],
    ['a prototype from JSON', JSON.parse('{"__proto__":{"a":1}}'), /__proto__ is not a declared/],
    ['an operator from JSON', { whole: { gt: 0 } }, /Specimen\.whole must be/],
    ['a list for one value', { text: ['a'] }, /Specimen\.text must be/],
    ['text for a number', { whole: '1' }, /Specimen\.whole must be/],
    ['a fraction for an integer', { whole: 1.5 }, /Specimen\.whole must be/],
    ['NaN', { real: gt(NaN) }, /Specimen\.real .*NaN/],
    ['an invalid date', { when: gt(new Date(NaN)) }, /Specimen\.when/],
    ['U+0000', { text: contains('\0') }, /Specimen\.text .*U\+0000/],
    ['a lone surrogate', { text: oneOf(['\ud800']) }, /Specimen\.text .*surrogate/],
    ['a value outside an enum', { state: 'odd' }, /state must be one of "new", "old"/],
    ['a text operator on a number', { whole: matches('1') }, /whole is not text/],
    ['a text operator on an array', { tags: startsWith('a') }, /tags .*some\(\)/],
    ['one value for an array', { tags: 'a' }, /tags .*contains\(\)/],
    ['a range on an array', { scores: gt([1] as never) }, /scores has no order/],
    ['some on one value', { text: some('a') }, /text is not an array/],
    ['at on one value', { text: at('a', 1) }, /text is not JSON/],
    ['a fraction in a path', { data: at(0.5, 1) }, /data needs keys and indexes/],
    ['oneOf with no list', { text: oneOf('abc' as never) }, /text needs an array/],
    ['a symbol as a key', { name: 'one', [Symbol('or')]: [] }, /Specimen.*symbol/],
  ];

  test.for(cases)('%s', ([, filter, message]) => {
    expect(() => where(filter)).toThrow(ValidationError);
    expect(() => where(filter)).toThrow(message);
  });

  test('every fault at once', () => {
    const issues = ['whole', 'text'].map((property) => expect.objectContaining({ property }));
    expect(() => where({ whole: 'a', name: 'fine', text: null })).toThrow(
      expect.objectContaining({ code: 'INVALID_FILTER', issues }),
    );
  });
});

test('what is no filter at all is refused', () => {
  for (const filter of [undefined, null, 5, 'name', [{ name: 'one' }], gt(1), or(nothing)]) {
    expect(() => where(filter)).toThrow(/A filter on Specimen must be an object/);
  }
});

test('undefined is refused by every call that takes a filter, before any SQL', async () => {
  const filter = { id: nothing };
  const calls = [
    () => specimens.findBy(filter),
    () => specimens.exists(filter),
    () => specimens.where(filter).deleteAll(),
    () => specimens.whereHas('near', filter).deleteAll(),
    () => specimens.whereHasNo('near', filter).updateAll({ whole: 2 }),
    () => specimens.near.whereRel(filter).count(),
    () => specimens.with({ near: (it) => it.where(filter) }).toArray(),
    () => specimens.exists(nothing),
    () => specimens.includes(nothing),
    () => specimens.matchTo(nothing).deleteAll(),
    () => specimens.except(nothing).deleteAll(),
    () => specimens.limit(nothing).deleteAll(),
    () => specimens.findBy({}),
  ];
  const sent = await statementsOf(graph, async () => {
    for (const call of calls) await expect(async () => call()).rejects.toThrow(ValidationError);
  });
  expect(sent).toEqual([]);
});

test('text options are checked', () => {
  expect(() => equals('a', { ignorecase: true } as never)).toThrow(/no option "ignorecase"/);
  expect(() => equals('a', { ignoreCase: 'true' } as never)).toThrow(/ignoreCase .*true or false/);
});

describe('limits', () => {
  const nested = (levels: number, inner: unknown): unknown =>
    Array.from({ length: levels }).reduce((it) => not(it), inner);

  test('filters nest as deep as limits.nesting, and no deeper', async () => {
    expect(await where(nested(64, { whole: 1 })).count()).toBe(1);
    expect(await where({ whole: nested(64, 1) }).count()).toBe(1);
    for (const levels of [65, 100_000]) {
      expect(() => where(nested(levels, { whole: 1 }))).toThrow(LimitError);
      expect(() => where({ whole: nested(levels, 1) })).toThrow(/limits\.nesting \(64\)/);
    }
    expect(() => where({ data: at(new Array(65).fill('a'), 1) })).toThrow(LimitError);
  });

  test('a value that holds itself is refused', () => {
    const loop: Record<string, unknown> = {};
    loop.self = loop;
    expect(() => where({ data: loop })).toThrow(LimitError);
  });

  test('a filter has at most 10,000 conditions, however its parts are shared', async () => {
    const branches = (count: number) => Array.from({ length: count }, (_, whole) => ({ whole }));
    expect(await where(or(...branches(500))).count()).toBe(1);
    expect(() => where(or(...branches(10_001)))).toThrow(/10000 conditions/);
    const doubled = Array.from({ length: 60 }).reduce((it) => or(it, it), absent());
    expect(() => where({ whole: doubled })).toThrow(LimitError);
  });
});
