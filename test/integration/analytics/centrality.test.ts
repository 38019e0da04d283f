import { describe, expect, test } from 'vitest';
import { analysed } from '../../support/analysed.js';
import { SOURCES, storeLarge } from '../../support/drawn-graphs.js';
import { refused } from '../../support/refusals.js';

describe.each(SOURCES)('centrality from the %s', (source) => {
  const it = analysed(source);

  test('PageRank spreads the rank of a node that leads nowhere over all', async () => {
    const { analytics, scores } = await it.draw('a->b');
    expect(await scores(analytics.pageRank({ iterations: 1 }))).toEqual({ a: 0.2875, b: 0.7125 });
    expect(await scores(analytics.pageRank({ iterations: 0 }))).toEqual({ a: 0.5, b: 0.5 });
  });

  test('PageRank takes 20 rounds at 0.85, and stops early within a tolerance', async () => {
    const { analytics } = await it.draw('a->b->c->a, d->a');
    const after = (iterations: number) => analytics.pageRank({ iterations, damping: 0.85 });
    expect(await analytics.pageRank()).toEqual(await after(20));
    expect(await analytics.pageRank()).not.toEqual(await after(21));
    // The first round moves the ranks by 0.425 in all, and each later one by 0.85 times the last.
    expect(await analytics.pageRank({ tolerance: 0.35 })).toEqual(await after(3));
  });

  test('degree counts each parallel relationship, and a loop once', async () => {
    const { analytics, scores } = await it.draw('a-2->a, a-0.5->b, a-1->b, c');
    expect(await scores(analytics.degree())).toEqual({ a: 3, b: 2, c: 0 });
    expect(await scores(analytics.degree({ direction: 'in' }))).toEqual({ a: 1, b: 2, c: 0 });
    expect(await scores(analytics.degree({ weight: 'cost' }))).toEqual({ a: 3.5, b: 1.5, c: 0 });
  });

  test('closeness does not favour a small component, and barycenter does', async () => {
    const { analytics, scores } = await it.draw('a->b->c, x->y, lone');
    const closeness = await scores(analytics.closeness({ direction: 'both' }));
    expect(closeness).toEqual({ a: 0.266667, b: 0.4, c: 0.266667, x: 0.2, y: 0.2, lone: 0 });
    const barycenter = await scores(analytics.barycenter({ direction: 'both' }));
    expect(barycenter).toEqual({ a: 0.333333, b: 0.5, c: 0.333333, x: 1, y: 1, lone: 0 });
  });

  test('barycenter ranks chosen actors by their distance to the whole cast', async () => {
    const { analytics, nodes, named } = await it.draw(
      'elvis->musical, lane->musical, lane->comedy, bacon->comedy, extra->comedy',
    );
    const actors = [nodes.bacon!, nodes.lane!, nodes.elvis!.id, nodes.bacon!];
    const scores = await analytics.barycenter({ direction: 'both', nodes: actors });
    expect(named([...scores.keys()])).toBe('elvis lane bacon');
    expect([...scores.values()]).toEqual([1 / 14, 1 / 8, 1 / 12]);
    expect(await analytics.closeness({ nodes: [] })).toEqual(new Map());
  });

  test('distances follow the least weight, and leave out what is not reached', async () => {
    const { analytics, nodes, scores } = await it.draw('a-5->c, a-1->b-0->c-2.5->d, e-1->a');
    const cheapest = analytics.distances(nodes.a!, { weight: 'cost' });
    expect(await scores(cheapest)).toEqual({ a: 0, b: 1, c: 1, d: 3.5 });
    expect(await scores(analytics.distances(nodes.a!))).toEqual({ a: 0, b: 1, c: 1, d: 2 });
  });

  test('betweenness counts parallel relationships as separate paths', async () => {
    const { analytics, scores } = await it.draw('s->a, s->a, s->a->t, s->b->t, a->a');
    expect(await scores(analytics.betweenness())).toEqual({ s: 0, a: 0.75, b: 0.25, t: 0 });
  });

  test('betweenness takes sums that differ only by rounding as a tie', async () => {
    const { analytics, scores } = await it.draw('s-0.1->a-0.2->t, s-0.3->t');
    expect(await scores(analytics.betweenness({ weight: 'cost' }))).toEqual({ s: 0, a: 0.5, t: 0 });
  });

  test('betweenness refuses a weight of 0, with which paths cannot be counted', async () => {
    const { analytics, relationships } = await it.draw('a-1->b-0->c');
    const text = `"cost" of relationship ${relationships[1]!.id} is 0`;
    await refused(analytics.betweenness({ weight: 'cost' }), 'INVALID_COST', text);
  });

  test('betweenness stays right with more shortest paths than a float can count', async () => {
    // Two chains of 520 steps, each step four times over. One ends three times over, one once.
    const [steps, goal] = [520, 1041];
    const chain = (first: number) =>
      Array.from({ length: 4 * steps }, (_, at) => {
        const step = at >> 2;
        return [step && first + step - 1, first + step] as const;
      });
    const ends = [steps, steps, steps, 2 * steps].map((last) => [last, goal] as const);
    const ids = await storeLarge(it.graph, goal + 1, [...chain(1), ...chain(steps + 1), ...ends]);
    const scores = await it.graph.analytics.betweenness({ from: [ids[0]!] });
    const along = (share: number) =>
      Array.from({ length: steps }, (_, at) => steps - 1 - at + share);
    expect([...scores.values()]).toEqual([0, ...along(0.75), ...along(0.25), 0]);
  });

  test.each(['closeness', 'barycenter', 'betweenness'] as const)(
    'a sample gives %s for every node, to scale, and the same for one seed',
    async (method) => {
      const edges = Array.from(
        { length: 600 },
        (_, at) => [at % 200, (at * at + (at >> 2)) % 200] as const,
      );
      await storeLarge(it.graph, 200, edges);
      const run = async (options = {}) => [
        ...(await it.graph.analytics[method]({ direction: 'both', ...options })).values(),
      ];
      const total = (scores: number[]) => scores.reduce((a, b) => a + b);
      const estimate = await run({ sample: 50, seed: 1 });
      expect(estimate).toHaveLength(200);
      expect(total(estimate) / total(await run())).toBeCloseTo(1, 1);
      expect(await run({ sample: 50, seed: 1 })).toEqual(estimate);
      expect(await run({ sample: 50, seed: 2 })).not.toEqual(estimate);
    },
  );
});
