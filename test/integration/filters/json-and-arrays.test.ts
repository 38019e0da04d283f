import { absent, and, at, between, contains, equals, gt, lt, not, oneOf } from 'kithgraph';
import { some, startsWith, type Filter } from 'kithgraph';
import { describe, expect, test } from 'vitest';
import { graphForFile } from '../../support/campus.js';
import { Specimen, storeSpecimens } from '../../support/specimens.js';

type Case = [string, Filter<Specimen>, string[]];

const graph = await graphForFile([Specimen]);
const [may, june] = [new Date('2020-05-01T00:00Z'), new Date('2020-06-01T00:00Z')];
const huge = 9007199254740993n;

const withArrays = await storeSpecimens(graph, {
  a: { tags: ['red', 'Green'], scores: [1, 20], serials: [huge], days: [may, june] },
  b: { tags: ['reddish'], scores: [9], serials: [huge - 1n, 5n], days: [may] },
  empty: { tags: [], scores: [] },
  none: {},
});

const withJson = await storeSpecimens(graph, {
  oslo: {
    data: { city: 'Oslo', geo: { lat: 59.9 }, open: true, rooms: [{ beds: 1 }, { beds: 4 }] },
  },
  rome: { data: { city: 'Rome', geo: { lat: 41.9 }, note: null, kinds: ['old', 'warm'] } },
  odd: { data: { city: 7, geo: 'north', 0: 'zero', "it's\\": 1, $date: 'no date' } },
  list: { data: [1, 'two', { beds: 4 }] },
  word: { data: 'Oslo' },
  number: { data: 7 },
  none: {},
});

describe('an array', () => {
  const cases: Case[] = [
    ['equals a whole array, in order', { tags: ['red', 'Green'] }, ['a']],
    ['does not equal its reverse', { tags: ['Green', 'red'] }, []],
    ['may be empty, which is not absent', { tags: [] }, ['empty']],
    ['may be absent', { tags: absent() }, ['none']],
    ['is one of several', { scores: oneOf([[9], []]) }, ['b', 'empty']],
    ['contains whole elements only', { tags: contains('red') }, ['a']],
    ['contains text in any case', { tags: contains('green', { ignoreCase: true }) }, ['a']],
    ['contains a number', { scores: contains(9) }, ['b']],
    ['contains a bigint', { serials: contains(huge) }, ['a']],
    ['contains a date', { days: contains(june) }, ['a']],
    ['does not contain', { tags: not(contains('red')) }, ['b', 'empty', 'none']],
    ['has some text', { tags: some(startsWith('red')) }, ['a', 'b']],
    ['has one element that meets all conditions', { scores: some(between(5, 10)) }, ['b']],
    ['has some bigint', { serials: some(gt(huge - 1n)) }, ['a']],
    ['has some date', { days: some(gt(may)) }, ['a']],
    ['has an element at an index', { scores: at(0, gt(5)) }, ['b']],
    ['has one counted from the end', { days: at(-1, june) }, ['a']],
    ['has none past its end', { tags: at(1, absent()) }, ['b', 'empty', 'none']],
  ];

  test.for(cases)('%s', async ([, filter, expected]) => {
    expect(await withArrays(filter)).toEqual(expected);
  });
});

describe('JSON', () => {
  const cases: Case[] = [
    ['equals a list', { data: [1, 'two', { beds: 4 }] }, ['list']],
    ['does not equal a part of itself', { data: { city: 'Oslo' } }, []],
    ['equals a bare string', { data: 'Oslo' }, ['word']],
    ['is one of values of mixed types', { data: oneOf([7, 'Oslo']) }, ['word', 'number']],
    ['is a bare number in a range', { data: gt(5) }, ['number']],
    ['is bare text with a prefix', { data: startsWith('Os') }, ['word']],
    ['has a value at a key', { data: at('city', 'Oslo') }, ['oslo']],
    ['has a boolean at a key', { data: at('open', true) }, ['oslo']],
    ['has a number at a path', { data: at(['geo', 'lat'], gt(50)) }, ['oslo']],
    ['has it by nested calls', { data: at('geo', at('lat', lt(50))) }, ['rome']],
    ['has an object at a key', { data: at('geo', { lat: 41.9 }) }, ['rome']],
    ['has a list at a key', { data: at('kinds', ['old', 'warm']) }, ['rome']],
    ['ranges over one type only', { data: at('city', gt('')) }, ['oslo', 'rome']],
    ['ignores case', { data: at('city', equals('ROME', { ignoreCase: true })) }, ['rome']],
    ['has one of mixed values', { data: at('city', oneOf([7, 'Rome'])) }, ['rome', 'odd']],
    ['tells a key from an index', { data: at('0', not(absent())) }, ['odd']],
    ['has no index in a bare value', { data: at(0, not(absent())) }, ['list']],
    ['takes any text as a key', { data: at("it's\\", 1) }, ['odd']],
    ['takes a storage tag as a key', { data: at('$date', 'no date') }, ['odd']],
    ['takes null as absent', { data: and(at('note', absent()), at('city', 'Rome')) }, ['rome']],
    ['contains a nested part', { data: contains({ geo: { lat: 59.9 } }) }, ['oslo']],
    ['contains a part of an element', { data: contains({ beds: 4 }) }, ['list']],
    ['contains a part with a tag', { data: contains({ $date: 'no date' }) }, ['odd']],
    ['contains an element at a key', { data: at('kinds', contains('warm')) }, ['rome']],
    ['contains text at a key', { data: at('city', contains('sl')) }, ['oslo']],
    ['has some element with a key', { data: at('rooms', some(at('beds', gt(3)))) }, ['oslo']],
    ['has some element of a type', { data: some(gt(0)) }, ['list']],
  ];

  test.for(cases)('%s', async ([, filter, expected]) => {
    expect(await withJson(filter)).toEqual(expected);
  });

  test('that looks like an operator is only a value', async () => {
    const forged = JSON.parse(JSON.stringify({ data: not(absent()) })) as Filter<Specimen>;
    expect(await withJson(forged)).toEqual([]);
    expect(await withJson({ data: { kind: 'absent' } })).toEqual([]);
  });
});
