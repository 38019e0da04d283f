import { describe, expect, test } from 'vitest';
import { analysed } from '../../support/analysed.js';
import { SOURCES } from '../../support/drawn-graphs.js';
import { refused } from '../../support/refusals.js';

describe.each(SOURCES)('random walks from the %s', (source) => {
  const it = analysed(source);

  test('a walk has the given length, unless it comes to a dead end', async () => {
    const { analytics, named } = await it.draw('a->b->a, c->d');
    const walks = await analytics.randomWalks({ length: 3 });
    expect(walks.map(named)).toEqual(['a b a b', 'b a b a', 'c d', 'd']);
    expect((await analytics.randomWalks())[0]).toHaveLength(11);
  });

  test('walks leave the given nodes in the given order', async () => {
    const { analytics, nodes, named } = await it.draw('a->b->c');
    const options = { from: [nodes.c!, nodes.b!], walksPerNode: 2, direction: 'in' } as const;
    expect((await analytics.randomWalks(options)).map(named)).toEqual([
      'c b a',
      'c b a',
      'b a',
      'b a',
    ]);
  });

  test('a walk among films goes from actor to film to actor, and repeats by its seed', async () => {
    const { analytics, nodes, named } = await it.draw('A->f, B->f, B->g, C->g, D->g, A->h, D->h');
    const options = { from: [nodes.A!], direction: 'both', length: 40 } as const;
    const walk = async (seed?: number) =>
      named((await analytics.randomWalks({ ...options, seed }))[0]);
    expect(await walk(7)).toMatch(/^A( [f-h] [A-D]){20}$/);
    expect(await walk(7)).toBe(await walk(7));
    const others = [
      await walk(7),
      await walk(-7),
      await walk(7 + 2 ** 32),
      await walk(),
      await walk(),
    ];
    expect(new Set(others).size).toBe(5);
  });

  test.each([
    [undefined, { a: 0.2, b: 0.4, c: 0.2, d: 0.2 }],
    ['cost', { b: 0.25, d: 0.75 }],
  ])('with the weight %s, a step has the chances %o', async (weight, chances) => {
    const { analytics, nodes, named } = await it.draw('s-0->a, s-0.5->b, s-0->c, s-3->d, s-0.5->b');
    const options = { from: [nodes.s!], walksPerNode: 4000, seed: 1, weight };
    const shares: Record<string, number> = {};
    for (const walk of await analytics.randomWalks(options)) {
      const end = named(walk.slice(1))!;
      shares[end] = (shares[end] ?? 0) + 1 / 4000;
    }
    const near = Object.entries(chances).map(([end, chance]) => [end, expect.closeTo(chance, 1.3)]);
    expect(shares).toEqual(Object.fromEntries(near));
  });

  test('a walk ends where every weight is 0', async () => {
    const { analytics, named } = await it.draw('a-1->b-0->c');
    expect((await analytics.randomWalks({ weight: 'cost' })).map(named)).toEqual(['a b', 'b', 'c']);
  });

  test('more steps than the limit are refused before any is taken', async () => {
    const { analytics } = await it.draw('a->a');
    await refused(analytics.randomWalks({ length: 1e9 }), 'LIMIT_EXCEEDED', 'limits.searchSteps');
  });
});
