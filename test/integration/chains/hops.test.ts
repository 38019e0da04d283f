import { gt, LimitError, not, type Chain } from 'kithgraph';
import { describe, expect, test } from 'vitest';
import { sortedNames } from '../../support/campus.js';
import { drawn, type Stop } from '../../support/stops.js';

const onward = (from: Chain<Stop>) => from.next;

describe('hops', () => {
  test('takes an exact depth, a range, or no bound', async () => {
    const { a } = await drawn('a->b, b->c, c->d, a->c');
    expect(await sortedNames(a.next.hops(2))).toEqual(['c', 'd']);
    expect(await sortedNames(a.next.hops({ max: 2 }))).toEqual(['b', 'c', 'c', 'd']);
    expect(await sortedNames(a.next.hops({ min: 3 }))).toEqual(['d']);
    expect(await sortedNames(a.next.hops({ min: 0, max: 1 }))).toEqual(['a', 'b', 'c']);
    expect(await sortedNames(a.next.hops(0))).toEqual(['a']);
    expect(await a.next.hops().count()).toBe(5);
    expect(await a.next.hops({ max: Infinity }).distinct().count()).toBe(3);
  });

  test('takes its depth at run time, in the same recursive SQL, as repeat does', async () => {
    const { a } = await drawn('a->b');
    const builders = [
      (max: number) => a.next.hops({ max }),
      (max: number) => a.next.hops({ max }).distinct(),
      (max: number) => a.next.repeat(onward, { max }),
    ];
    for (const build of builders) {
      const [shallow, deep] = [build(2).toSql(), build(900).toSql()];
      expect(shallow.sql).toContain('with recursive');
      expect(deep.sql).toBe(shallow.sql);
      expect(deep.parameters).toContain(900);
    }
  });

  test('ends on a cycle, which leads back to the start only within max', async () => {
    const { a } = await drawn('a->b, b->c, c->a');
    expect(await sortedNames(a.next.hops())).toEqual(['a', 'b', 'c']);
    for (const link of [a.next, a.near]) {
      expect(await link.hops({ max: 2 }).includes(a)).toBe(false);
      expect(await link.hops({ max: 3 }).includes(a)).toBe(true);
    }
  });

  test('does not turn round on a relationship, though repeat may', async () => {
    const { a, stops } = await drawn('a->b');
    expect(await sortedNames(a.near.hops())).toEqual(['b']);
    expect(await sortedNames(a.near.hops().distinct())).toEqual(['b']);
    const there = stops.matchTo(a).repeat((it) => it.near, { max: 3 });
    expect(await sortedNames(there)).toEqual(['a', 'b', 'b']);
  });

  test('goes back by a parallel relationship, and takes a loop once', async () => {
    const { a, c } = await drawn('a->b, a->b, c->c');
    expect(await sortedNames(a.near.hops())).toEqual(['a', 'a', 'b', 'b']);
    expect(await sortedNames(a.near.hops().distinct())).toEqual(['a', 'b']);
    expect(await sortedNames(c.near.hops())).toEqual(['c']);
  });

  test('holds a filter written before it at each step, and one after it at the end', async () => {
    const { a } = await drawn('a-5->b, b-1->c, c-5->d');
    expect(await sortedNames(a.next.where({ name: not('c') }).hops())).toEqual(['b']);
    expect(await sortedNames(a.next.hops().where({ name: not('c') }))).toEqual(['b', 'd']);
    expect(await sortedNames(a.next.hops().whereRel({ cost: gt(1) }))).toEqual(['b']);
  });

  test('gives whole paths', async () => {
    const { c } = await drawn('a-1->b, c-2->b');
    const [path] = await c.near.hops(2).paths();
    expect(path).toMatchObject({
      nodes: [{ name: 'c' }, { name: 'b' }, { name: 'a' }],
      relationships: [{ cost: 2 }, { cost: 1 }],
    });
  });
});

/** Every stop leads to every other. */
function complete(size: number): string {
  const all = Array.from({ length: size }, (_, at) => (at === 0 ? 'a' : `n${at}`));
  return all.flatMap((from) => all.flatMap((to) => (to === from ? [] : `${from}->${to}`))).join();
}

/** The most rows that any node of a plan handled, over all of its loops. */
function busiest(plan: string): number {
  const counts = plan.matchAll(/actual time=\S+ rows=([\d.]+) loops=(\d+)/g);
  return Math.max(...Array.from(counts, ([, rows, loops]) => Number(rows) * Number(loops)));
}

describe('where only distinct ends matter', () => {
  test('the work follows the size of a dense graph, not its paths or the depth', async () => {
    const { a, stops } = await drawn(complete(20), { limits: { paths: 100 } });
    const others = (from: Chain<Stop>) => from.as('self').next.except('self').distinct();
    const chains = [
      a.next.hops({ max: 10 }),
      a.next.hops(),
      a.near.hops({ max: 1000 }),
      stops.all().next.hops({ min: 0 }),
      stops.matchTo(a).repeat(onward),
      stops.matchTo(a).repeat(others, { max: 1000 }),
    ];
    for (const chain of chains) {
      expect(await chain.count({ distinct: true })).toBe(20);
      expect(await chain.includes(a)).toBe(true);
      expect(await chain.exists({ name: 'nowhere' })).toBe(false);
      expect(await chain.max('name')).toBe('n9');
    }
    await stops.all().next.hops().updateAll({ name: 'seen' });
    expect(await stops.groupCount('name')).toEqual(new Map([['seen', 20]]));
  });

  test('whereHas nested deep in a dense graph does not try every path', async () => {
    const { a, stops } = await drawn(`${complete(6)}, b->c, c->d`);
    const leading = (from: Chain<Stop>, hops: number, name: string): Chain<Stop> =>
      hops === 0
        ? from.where({ name })
        : from.whereHas('near', (it) => leading(it, hops - 1, name));
    expect(await sortedNames(leading(stops.all(), 20, 'd'))).toEqual(['b', 'd']);
    expect(await leading(a.next, 20, 'a').count()).toBe(5);
  });

  test('each relationship of a long ring is followed a few times at most', async () => {
    const size = 1500;
    const name = (at: number) => (at % size === 0 ? 'a' : `n${at}`);
    const ring = Array.from({ length: size }, (_, at) => `${name(at)}->${name(at + 1)}`);
    const { a } = await drawn(ring.join());
    for (const chain of [a.next.hops().distinct(), a.near.hops().distinct()]) {
      expect(await chain.count()).toBe(size);
      expect(busiest(await chain.explain({ analyze: true }))).toBeLessThan(5 * size);
    }
  });
});

describe('a path explosion', () => {
  test('stops with a LimitError that states the budget, by every route', async () => {
    const { a, stops, graph } = await drawn(complete(12), { limits: { paths: 2000 } });
    const calls = [
      () => a.next.hops().count(),
      () => a.near.hops({ max: 10 }).first(),
      () => a.next.hops(9).paths(),
      () => a.next.hops(9).distinct().toArray(),
      () => a.next.hops().where({ name: 'nowhere' }).toArray(),
      () => a.next.hops({ min: 9 }).deleteAll(),
      () => a.next.repeat(onward).count(),
      () => a.next.repeat(onward, { min: 1e9 }).exists(),
      () => a.next.repeat((it) => it.next.distinct()).count(),
      () => a.next.next.next.next.next.next.next.next.next.next.count(),
      () => a.next.next.next.offset(0).next.next.next.offset(0).next.next.next.count(),
      () => stops.whereHas('next', (it) => it.hops(9)).count(),
      async () => {
        for await (const stop of a.next.hops()) expect(stop.name).toBeDefined();
      },
    ];
    for (const call of calls) {
      await expect(call(), String(call)).rejects.toMatchObject({
        name: 'LimitError',
        message: expect.stringMatching(/more than 2000 paths.*distinct\(\).*limits\.paths/),
      });
    }
    expect(await graph.nodes.count()).toBe(12);
  });

  test('is one path past the budget', async () => {
    const { a } = await drawn('a->b, a->c, b->d, c->d, d->e', { limits: { paths: 4 } });
    expect(await a.next.hops({ max: 2 }).count()).toBe(4);
    await expect(a.next.hops({ max: 3 }).count()).rejects.toThrow(LimitError);
  });

  test('is also an endless repeat round a loop', async () => {
    const { a } = await drawn('a->a', { limits: { paths: 5000 } });
    await expect(a.next.repeat(onward).count()).rejects.toThrow(/more than 5000 paths/);
  });

  test('from one parent does not fail the others that ask at once', async () => {
    const { a, d } = await drawn(`${complete(6)}, d->e`, { limits: { paths: 50 } });
    const answers = await Promise.allSettled([a, d].map((it) => it.next.hops().count()));
    expect(answers).toMatchObject([{ reason: { name: 'LimitError' } }, { value: 1 }]);
  });
});
