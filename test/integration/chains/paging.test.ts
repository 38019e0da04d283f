import { gt, type Page } from 'kithgraph';
import { describe, expect, test } from 'vitest';
import { graphForFile, names } from '../../support/campus.js';
import { openGraph } from '../../support/graphs.js';
import { Student, schoolModels } from '../../support/school.js';
import { Specimen } from '../../support/specimens.js';
import { drawn, type Stop } from '../../support/stops.js';

async function allPages<T>(
  chain: { page(options: { size: number; after: string | null }): Promise<Page<T>> },
  size: number,
  between?: (page: Page<T>) => Promise<unknown>,
): Promise<T[]> {
  const items: T[] = [];
  let after: string | null = null;
  do {
    const page: Page<T> = await chain.page({ size, after });
    items.push(...page.items);
    await between?.(page);
    after = page.next;
  } while (after !== null && items.length < 1000);
  return items;
}

const graph = await graphForFile([Specimen]);
const specimens = graph.repository(Specimen);
const VALUES = {
  text: ['NULL', '"\\,{', null, 'é😀', ''],
  whole: [10, null, 9],
  real: [0.1 + 0.2, 0.3, null, 1e300],
  big: [9007199254740993n, 9007199254740992n, null],
  when: [new Date(1), null, new Date(0)],
  flag: [null, true, false, true],
};
const stored = await specimens.createMany(
  Array.from({ length: 9 }, (_, at) => {
    const entries = Object.entries(VALUES).map(([key, list]) => [key, list[at % list.length]]);
    return { name: `s${at}`, ...Object.fromEntries(entries) };
  }),
);

describe('pages add up to the chain', () => {
  test.for(Object.keys(VALUES) as (keyof typeof VALUES)[])('ordered by %s', async (key) => {
    for (const chain of [specimens.orderBy(key), specimens.orderBy(key, 'desc').orderBy('text')]) {
      expect(await allPages(chain, 2)).toEqual(await chain.toArray());
    }
  });

  test('by id where there is no order, and within a limit', async () => {
    expect(await allPages(specimens, 4)).toEqual(stored);
    expect(await allPages(specimens.offset(1).limit(5), 2)).toEqual(stored.slice(1, 6));
  });

  test('where parallel relationships repeat a node across pages', async () => {
    const [from, to] = stored as [Specimen, Specimen];
    for (const end of [to, to, to]) await from.near.add(end);
    expect(await allPages(from.near, 2)).toEqual([to, to, to]);
  });

  test('where a repeat can split one path into rounds in several ways', async () => {
    const { a, stops } = await drawn('a->b, b->c, c->d');
    const start = stops.matchTo(a);
    const strides = start.repeat((it) => it.next.hops({ max: 2 }));
    expect(names(await allPages<Stop>(strides, 1))).toEqual(['b', 'c', 'c', 'd', 'd', 'd']);
    const standing = start.repeat((it) => it, { min: 2, max: 3 }).next;
    expect(names(await allPages<Stop>(standing, 1))).toEqual(['b', 'b']);
  });
});

test('the last page has no next, even when it is full or empty', async () => {
  expect((await specimens.page({ size: 9 })).next).toBeNull();
  expect(await specimens.matchTo(null).page({ size: 9 })).toEqual({ items: [], next: null });
});

test('a cursor is safe in a URL, and outlives a change of filter or size', async () => {
  const { next } = await specimens.orderBy('name').page({ size: 2 });
  expect(next).toMatch(/^[\w-]+$/);
  const narrower = specimens.where({ whole: gt(9) }).orderBy('name');
  expect((await narrower.page({ size: 1, after: next })).items).toEqual([stored[3]]);
});

test('a cursor that is damaged, or of another order, is refused', async () => {
  const chain = specimens.orderBy('name');
  const next = (await chain.page({ size: 2 })).next!;
  const refusal = { code: 'INVALID_ARGUMENT', message: expect.stringContaining('page()') };
  for (const after of ['', 'nonsense', next.slice(0, -2), `${next}A`, 5 as never]) {
    await expect(chain.page({ size: 2, after })).rejects.toMatchObject(refusal);
  }
  for (const other of [specimens, specimens.orderBy('name', 'desc'), specimens.orderBy('text')]) {
    await expect(other.page({ size: 2, after: next })).rejects.toMatchObject(refusal);
  }
});

test.for(['asc', 'desc'] as const)(
  'while others write, no row whose key is unchanged is repeated or skipped (%s)',
  async (direction) => {
    const students = (await openGraph(schoolModels)).repository(Student);
    const ages = Array.from({ length: 24 }, (_, at) => (at % 5 === 4 ? null : at % 3));
    await students.createMany(ages.map((age, at) => ({ name: `old ${at}`, age })));
    const chain = students.orderBy('age', direction);
    const expected = await chain.pluck('id');
    let round = 0;
    const found = await allPages<Student>(chain, 5, async ({ items }) => {
      round++;
      await students.createMany([0, 2].map((age) => ({ name: `new ${round} ${age}`, age })));
      await students.update(expected.at(-1)!, { name: `renamed ${round}` });
      // The row that the cursor was made from goes too.
      await students.matchTo([items[0]!, items.at(-1)!]).deleteAll();
    });
    const ids = found.map(({ id }) => id);
    expect(ids.filter((id) => expected.includes(id))).toEqual(expected);
    expect(new Set(ids).size).toBe(ids.length);
  },
);
