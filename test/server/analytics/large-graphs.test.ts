import type { AnalyticsProgress, AnalyticsOptions } from 'kithgraph';
import { beforeAll, describe, expect, test } from 'vitest';
import { graphWithSource, storeLarge } from '../../support/drawn-graphs.js';
import { refused } from '../../support/refusals.js';

const SIZE = 100_000;

// The algorithms cannot tell sources or engines apart, and a projection saves a load for each call.
describe(`a chain of ${SIZE} nodes`, () => {
  const it = graphWithSource('projection');
  let ids: number[];
  beforeAll(async () => {
    const edges = Array.from({ length: SIZE - 1 }, (_, at) => [at, at + 1] as const);
    ids = await storeLarge(it.graph, SIZE, edges);
  });
  const distinct = (result: Map<number, number>) => new Set(result.values()).size;

  test('overflows no stack', async () => {
    const { analytics } = it.graph;
    expect(distinct(await analytics.weakComponents())).toBe(1);
    expect(distinct(await analytics.strongComponents())).toBe(SIZE);
    expect(String(await analytics.topologicalOrder())).toBe(String(ids));
    expect(await analytics.findCycle({ direction: 'both' })).toBeNull();
    for (const weight of [undefined, 'cost']) {
      expect((await analytics.distances(ids[0]!, { weight })).get(ids.at(-1)!)).toBe(SIZE - 1);
      const scores = await analytics.betweenness({ from: [ids[0]!], weight });
      expect(scores.get(ids[1]!)).toBe(SIZE - 2);
    }
    const [walk] = await analytics.randomWalks({ from: [ids[0]!], length: SIZE });
    expect(walk).toHaveLength(SIZE);
  });

  test('is one component and one cycle once it is closed', async () => {
    const { analytics, relationships } = it.graph;
    const closing = await relationships.create(ids.at(-1)!, 'TO', ids[0]!);
    expect(distinct(await analytics.strongComponents())).toBe(1);
    expect((await analytics.findCycle())?.relationships).toHaveLength(SIZE);
    await relationships.delete(closing);
  });

  test.each([
    ['pageRank', {}],
    ['degree', {}],
    ['closeness', { sample: 2, seed: 1 }],
    ['betweenness', { sample: 2, seed: 1, direction: 'both' }],
    ['weakComponents', {}],
    ['strongComponents', {}],
    ['labelPropagation', { iterations: 2 }],
    ['triangles', {}],
    ['topologicalOrder', {}],
    ['findCycle', {}],
    ['randomWalks', { length: 1 }],
  ] as const)('%s reports progress that rises from 0 to 1', async (method, options) => {
    const told: AnalyticsProgress[] = [];
    const watching: AnalyticsOptions = { ...options, onProgress: (news) => told.push(news) };
    await it.graph.analytics[method](watching);
    expect(told.slice(0, 2)).toEqual([0, 1].map((fraction) => ({ phase: 'read', fraction })));
    const fractions = told.slice(2).map(({ fraction }) => fraction);
    expect(fractions).toEqual([...new Set(fractions)].sort((a, b) => a - b));
    expect([fractions[0], fractions.at(-1)]).toEqual([0, 1]);
    expect(fractions.at(-2)).toBeGreaterThan(0.8);
    expect(fractions.length).toBeLessThanOrEqual(102);
  });

  // Each would run for minutes or more, so it ends only if the event loop gets a turn.
  test.each([
    ['pageRank', { iterations: 1e9, damping: 1, direction: 'both' }],
    ['labelPropagation', { iterations: 1e9 }],
    ['closeness', { weight: 'cost' }],
    ['betweenness', {}],
  ] as const)('%s lets other work run, which can stop it', async (method, options) => {
    const controller = new AbortController();
    const watching: AnalyticsOptions = {
      signal: controller.signal,
      onProgress: ({ phase }) => phase === 'compute' && setTimeout(() => controller.abort()),
    };
    await refused(it.graph.analytics[method]({ ...options, ...watching }), 'CANCELLED');
  });
});
