import { absent, and, between, equals, gt, gte, lt, lte, not, oneOf, or } from 'kithgraph';
import type { Filter } from 'kithgraph';
import { describe, expect, test } from 'vitest';
import { graphForFile } from '../../support/campus.js';
import { Specimen, storeSpecimens } from '../../support/specimens.js';

/** Three rising values of each type, whose JSON texts or nearest doubles rise otherwise. */
const RISING = {
  text: ['Z', 'a', 'é'],
  whole: [-20, 9, 10],
  real: [-1e-300, 0.1 + 0.2, 1e21],
  big: [-10n, 9007199254740992n, 9007199254740993n],
  when: [new Date('0999-01-01T00:00Z'), new Date(0), new Date(1)],
};
const nth = (at: number) =>
  Object.fromEntries(Object.entries(RISING).map(([key, values]) => [key, values[at]]));

const graph = await graphForFile([Specimen]);
const specimens = graph.repository(Specimen);
const matching = await storeSpecimens(graph, {
  low: { ...nth(0), flag: false, state: 'new' },
  mid: { ...nth(1), flag: true, state: 'old' },
  high: nth(2),
  none: {},
});

describe.for(Object.keys(RISING) as (keyof typeof RISING)[])('on the property %s', (key) => {
  const [low, mid, high] = RISING[key] as [number, number, number];
  const cases: [string, unknown, string[]][] = [
    ['a bare value', mid, ['mid']],
    ['equals', equals(high), ['high']],
    ['absent', absent(), ['none']],
    ['gt', gt(mid), ['high']],
    ['gte', gte(mid), ['mid', 'high']],
    ['lt', lt(mid), ['low']],
    ['lte', lte(mid), ['low', 'mid']],
    ['between', between(low, mid), ['low', 'mid']],
    ['between, the wrong way round', between(high, low), []],
    ['oneOf', oneOf([low, high]), ['low', 'high']],
    ['oneOf a Set', oneOf(new Set([mid])), ['mid']],
    ['oneOf nothing', oneOf([]), []],
    ['not a value', not(mid), ['low', 'high', 'none']],
    ['not a range', not(gte(mid)), ['low', 'none']],
    ['not oneOf', not(oneOf([low, mid])), ['high', 'none']],
    ['not absent', not(absent()), ['low', 'mid', 'high']],
    ['not not', not(not(mid)), ['mid']],
    ['and', and(gt(low), lt(high)), ['mid']],
    ['or', or<number>(low, absent()), ['low', 'none']],
  ];

  test.for(cases)('%s', async ([, condition, expected]) => {
    expect(await matching({ [key]: condition })).toEqual(expected);
  });

  test('orderBy puts absent values last in both directions', async () => {
    expect(await specimens.orderBy(key).pluck('name')).toEqual(['low', 'mid', 'high', 'none']);
    const falling = specimens.orderBy(key, 'desc');
    expect(await falling.pluck(key)).toEqual([high, mid, low, null]);
    expect((await falling.last())?.name).toBe('none');
  });

  test('min and max give values of its type', async () => {
    expect([await specimens.min(key), await specimens.max(key)]).toEqual([low, high]);
    expect(await specimens.where({ name: 'none' }).max(key)).toBeNull();
  });
});

test('false is a value, and not the same as absent', async () => {
  expect(await matching({ flag: false })).toEqual(['low']);
  expect(await matching({ flag: not(true) })).toEqual(['low', 'high', 'none']);
  expect(await matching({ flag: oneOf([true, false]) })).toEqual(['low', 'mid']);
  expect(await matching({ flag: absent() })).toEqual(['high', 'none']);
  expect(await specimens.orderBy('flag', 'desc').pluck('flag')).toEqual([true, false, null, null]);
});

test('a float is matched exactly', async () => {
  expect(await matching({ real: 0.3 })).toEqual([]);
});

test('an integer may be bounded by a fraction', async () => {
  expect(await matching({ whole: between(8.5, 9.5) })).toEqual(['mid']);
});

test('dates and bigints may be given as the text that JSON carries', async () => {
  const filter = { when: '1970-01-01T01:00:00.001+01:00', big: '9007199254740993' };
  expect(await matching(filter as unknown as Filter<Specimen>)).toEqual(['high']);
});

test('the id takes operators too', async () => {
  const [first = 0, second = 0] = await specimens.orderBy('id').pluck('id');
  expect(await matching({ id: lte(second) })).toEqual(['low', 'mid']);
  expect(await matching({ id: and(oneOf([first, second]), not(first)) })).toEqual(['mid']);
});

test('and, or and not join whole filters', async () => {
  expect(await matching(or({ whole: 9, flag: false }, { text: 'é' }))).toEqual(['high']);
  expect(await matching(and(or({ whole: 9 }, { whole: 10 }), { state: 'old' }))).toEqual(['mid']);
  expect(await matching(not({ whole: gt(0), flag: true }))).toEqual(['low', 'high', 'none']);
  expect(await matching(or())).toEqual([]);
  expect(await matching(and())).toHaveLength(4);
});

test('oneOf takes 70,000 values', async () => {
  const numbers = Array.from({ length: 70_000 }, (_, at) => at);
  expect(await matching({ whole: oneOf(numbers) })).toEqual(['mid', 'high']);
  expect(await matching({ text: oneOf([...numbers.map(String), 'a']) })).toEqual(['mid']);
});

test('a stored value of another type matches no range, and breaks no sort', async () => {
  const odd = await graph.nodes.create(['Specimen'], { name: 'odd', whole: 'many', text: 5 });
  const chain = specimens.matchTo(odd.id);
  expect(await chain.exists(or({ whole: gt(0) }, { whole: lte(0) }, { text: gte('') }))).toBe(
    false,
  );
  expect((await specimens.orderBy('whole').last())?.name).toBe('odd');
  expect(await specimens.sum('whole')).toBe(-1);
  await graph.nodes.delete(odd);
});
