import { LimitError, NotFoundError, type Path } from 'kithgraph';
import { describe, expect, test } from 'vitest';
import { fillCampus, names } from '../../support/campus.js';
import { openGraph, statementsOf } from '../../support/graphs.js';
import { schoolModels } from '../../support/school.js';
import { drawn, Hub, Leg, Stop } from '../../support/stops.js';

const route = (path: Path<Stop, Leg> | null) => path && names(path.nodes).join('');

describe('shortestPathTo', () => {
  test('gives the fewest hops, as entities of their own classes', async () => {
    const { a, d } = await drawn('a->b, b->c, c->d, a-9->A, A-8->d');
    const path = await a.next.shortestPathTo(d);
    expect(path).toMatchObject({ start: a, end: d, length: 2 });
    expect(path?.nodes.map((it) => it.constructor)).toEqual([Stop, Hub, Stop]);
    expect(path?.relationships).toEqual([expect.any(Leg), expect.any(Leg)]);
    expect(path?.relationships.map(({ cost }) => cost)).toEqual([9, 8]);
  });

  test("follows the association's direction", async () => {
    const { a, c, d } = await drawn('a->b, b->c, d->c');
    expect(await c.next.shortestPathTo(a)).toBeNull();
    expect(route(await c.previous.shortestPathTo(a.id))).toBe('cba');
    expect(route(await a.near.shortestPathTo(d))).toBe('abcd');
  });

  test('goes no further than maxDepth, and nowhere to reach the start', async () => {
    const { a, c } = await drawn('a->b, b->c, c->a');
    expect(await a.next.shortestPathTo(c, { maxDepth: 1 })).toBeNull();
    expect(route(await a.next.shortestPathTo(c, { maxDepth: 2 }))).toBe('abc');
    expect(await a.next.shortestPathTo(a)).toMatchObject({ nodes: [a], length: 0 });
  });

  test('takes a few statements in a complete graph', async () => {
    const all = [...'abcdefghijklmno'];
    const { a, e, graph } = await drawn(all.flatMap((x) => all.map((y) => `${x}->${y}`)).join());
    const sent = await statementsOf(graph, async () => {
      expect(route(await a.next.shortestPathTo(e))).toBe('ae');
    });
    expect(sent.length).toBeLessThan(10);
  });

  test('reads a whole frontier per statement', async () => {
    const lanes = Array.from({ length: 100 }, (_, at) => `a->x${at}, x${at}->y${at}, y${at}->b`);
    const { a, b, graph } = await drawn(lanes.join());
    const sent = await statementsOf(graph, async () => {
      expect((await a.next.shortestPathTo(b))?.length).toBe(3);
    });
    expect(sent.length).toBeLessThan(12);
  });
});

describe('cheapestPathTo', () => {
  test('gives the least sum, by the cheaper of parallel relationships', async () => {
    const { a, d } = await drawn('a-9->d, a-2->b, a-0.5->b, b-0->c, c-3->d, c-1->c');
    const path = await a.next.cheapestPathTo(d, 'cost');
    expect([route(path), path?.weight]).toEqual(['abcd', 3.5]);
    expect(path?.relationships.map(({ cost }) => cost)).toEqual([0.5, 0, 3]);
    expect(await d.next.cheapestPathTo(a, 'cost')).toBeNull();
    expect(await a.next.cheapestPathTo(a, 'cost')).toMatchObject({ length: 0, weight: 0 });
  });

  test('refuses a cost that is negative, absent or no number, naming its owner', async () => {
    const { a, b, c, d, e, graph } = await drawn('a--1->b, c->d, e-1->A');
    await graph.relationships.create(e, 'LEG', d, { cost: 'three' });
    for (const [from, to] of [
      [a, b],
      [c, d],
      [e, d],
    ] as const) {
      await expect(from.next.cheapestPathTo(to, 'cost')).rejects.toMatchObject({
        code: 'INVALID_COST',
        message: expect.stringMatching(/^(?=.*cost)(?=.*relationship \d+)/i),
      });
    }
  });

  test('refuses a property that is unknown or no number, before any SQL', async () => {
    const { a, b, graph } = await drawn('a-1->b');
    const sent = await statementsOf(graph, async () => {
      await expect(a.next.cheapestPathTo(b, 'line' as never)).rejects.toThrow(/Leg\.line is not a/);
      await expect(a.next.cheapestPathTo(b, 'toll' as never)).rejects.toThrow(/Leg\.toll is not a/);
    });
    expect(sent).toEqual([]);
  });
});

const searches = {
  shortestPathTo: (link: Stop['hubs'], to: Stop | number, options?: { signal: AbortSignal }) =>
    link.shortestPathTo(to, options),
  cheapestPathTo: (link: Stop['hubs'], to: Stop | number, options?: { signal: AbortSignal }) =>
    link.cheapestPathTo(to, 'cost', options),
};

describe.for(Object.entries(searches))('%s', ([, search]) => {
  test('passes only through, and ends only at, the class that it leads to', async () => {
    const { a, b, C } = await drawn('a-1->b, b-1->C, a-5->A, A-5->B, B-5->C');
    expect(route(await search(a.hubs, C))).toBe('aABC');
    expect(route(await search(a.next, C))).toBe('abC');
    expect(await search(a.hubs, b)).toBeNull();
  });

  test('refuses an end that is missing, unsaved or deleted, and obeys a signal', async () => {
    const { a, b, c, stops } = await drawn('a-1->b, b-1->c');
    await expect(search(a.next, 999)).rejects.toThrow(NotFoundError);
    await expect(search(a.next, new Stop())).rejects.toMatchObject({ code: 'UNSAVED_ENTITY' });
    await stops.delete(c);
    await expect(search(a.next, c)).rejects.toMatchObject({ code: 'DELETED_ENTITY' });
    const stopped = search(a.next, b, { signal: AbortSignal.abort() });
    await expect(stopped).rejects.toMatchObject({ code: 'CANCELLED' });
  });

  test("sees its transaction's writes", async () => {
    const { a, b, c, graph } = await drawn('a-1->b, c-1->d');
    await graph.transaction(async () => {
      await b.next.add(c, { cost: 1 });
      expect(route(await search(a.next, c))).toBe('abc');
    });
  });

  test('stops at limits.searchSteps', async () => {
    const lanes = Array.from({ length: 20 }, (_, at) => `a-1->x${at}, x${at}-1->e`);
    const { a, e } = await drawn(lanes.join(), { limits: { searchSteps: 10 } });
    await expect(search(a.next, e)).rejects.toThrow(LimitError);
  });
});

test('a path needs an association that leads back to its own class', async () => {
  const { ada, science } = await fillCampus(await openGraph(schoolModels));
  await expect(ada.lessons.shortestPathTo(science)).rejects.toThrow(/Student\.lessons does not/);
});
