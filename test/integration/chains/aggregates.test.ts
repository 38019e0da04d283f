import { LimitError, QueryError } from 'kithgraph';
import { expect, test } from 'vitest';
import { graphForFile } from '../../support/campus.js';
import { Specimen } from '../../support/specimens.js';

const graph = await graphForFile([Specimen]);
const specimens = graph.repository(Specimen);
const huge = 9007199254740993n;
const day = new Date('2020-05-01T00:00Z');
const a = await specimens.create({ name: 'a', whole: 1, real: 0.1, big: huge, when: day });
const b = await specimens.create({ name: 'b', whole: 4, real: 0.2, big: huge, when: day });
const c = await specimens.create({ name: 'c' });
const trio = specimens.matchTo([a, b, c]);
for (const end of [a, a, b]) await c.near.add(end);

test('sum and average pass over absent values', async () => {
  expect([await trio.sum('whole'), await trio.average('whole')]).toEqual([5, 2.5]);
});

test('sums are exact, for floats in decimal and for bigints past 2^53', async () => {
  expect([await trio.sum('real'), await trio.sum('big')]).toEqual([0.3, 2n * huge]);
});

test('over no values, the sum is zero and the others are null', async () => {
  for (const chain of [specimens.matchTo(null), specimens.matchTo(c)]) {
    expect([await chain.sum('whole'), await chain.sum('big')]).toEqual([0, 0n]);
    const others = [chain.average('whole'), chain.min('whole'), chain.max('when')];
    expect(await Promise.all(others)).toEqual([null, null, null]);
  }
});

test('they take one value per path, after distinct and limit', async () => {
  expect([await c.near.sum('whole'), await c.near.distinct().sum('whole')]).toEqual([6, 5]);
  expect(await c.near.limit(2).max('whole')).toBe(1);
  expect(await trio.as('from').near.sum('id', { of: 'from' })).toBe(3 * c.id);
});

test('groupCount keeps the type of its values', async () => {
  expect([...(await c.near.groupCount('big'))]).toEqual([[huge, 3]]);
  expect([...(await c.near.groupCount('when'))]).toEqual([[day, 3]]);
});

test('a sum that its type cannot hold is refused', async () => {
  const values = { name: 'large', whole: Number.MAX_SAFE_INTEGER, real: Number.MAX_VALUE };
  const large = specimens.matchTo(await specimens.createMany([values, values]));
  await expect(large.sum('whole')).rejects.toThrow(/Specimen\.whole .*bigint/);
  await expect(large.sum('real')).rejects.toThrow(LimitError);
  expect(await large.average('real')).toBe(Number.MAX_VALUE);
});

test('a property of the wrong type is refused by name', async () => {
  await expect(trio.sum('text' as never)).rejects.toThrow(/sum\(\).*Specimen\.text/);
  await expect(trio.average('when' as never)).rejects.toThrow(QueryError);
  await expect(trio.max('tags' as never)).rejects.toThrow(/max\(\).*Specimen\.tags/);
  await expect(trio.min('colour' as never)).rejects.toThrow(/colour is not a declared/);
});
