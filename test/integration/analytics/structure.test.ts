import { describe, expect, test } from 'vitest';
import { analysed } from '../../support/analysed.js';
import { SOURCES } from '../../support/drawn-graphs.js';

describe.each(SOURCES)('structure from the %s', (source) => {
  const it = analysed(source);

  test('a component is named by its lowest id', async () => {
    const { analytics, groups } = await it.draw('a, b, c, d, e, d->c->b->d->a');
    const weak = await groups(analytics.weakComponents());
    expect(weak).toEqual({ a: 'a', b: 'a', c: 'a', d: 'a', e: 'e' });
    const strong = await groups(analytics.strongComponents());
    expect(strong).toEqual({ a: 'a', b: 'b', c: 'b', d: 'b', e: 'e' });
  });

  test('label propagation parts two groups with one link between them', async () => {
    const { analytics, groups } = await it.draw('a->b->c->a, x->y->z->x->z->y->x, c->z, lone');
    const communities = await groups(analytics.labelPropagation());
    expect(communities).toEqual({ a: 'a', b: 'a', c: 'a', x: 'x', y: 'x', z: 'x', lone: 'lone' });
  });

  test('label propagation gives a tie to the lowest id, and counts mutual links twice', async () => {
    const { analytics, groups } = await it.draw('a, b, tied->b, tied->a, fond->a, fond->b->fond');
    const communities = await groups(analytics.labelPropagation({ iterations: 1 }));
    expect(communities).toMatchObject({ tied: 'a', fond: 'b' });
  });

  test('triangles and clustering ignore loops and parallel relationships', async () => {
    const { analytics, scores } = await it.draw('a->b->c->a->b, a->a, b->b, a->d, c->b');
    expect(await scores(analytics.triangles())).toEqual({ a: 1, b: 1, c: 1, d: 0 });
    const directed = await scores(analytics.clusteringCoefficient());
    expect(directed).toEqual({ a: 0.333333, b: 0.5, c: 0.5, d: 0 });
    const undirected = await scores(analytics.clusteringCoefficient({ direction: 'both' }));
    expect(undirected).toEqual({ a: 0.333333, b: 1, c: 1, d: 0 });
  });

  test('a topological order takes the lowest id of the nodes that are ready', async () => {
    const { analytics, named } = await it.draw('a, b, c, d, c->a, c->a, b->d');
    expect(named(await analytics.topologicalOrder())).toBe('b c a d');
    expect(named(await analytics.topologicalOrder({ direction: 'in' }))).toBe('a c d b');
    expect(await analytics.findCycle()).toBeNull();
  });

  test('with a cycle there is no order, and the cycle is found without its tail', async () => {
    const { analytics, named, relationships } = await it.draw('tail->a->b->c->a');
    expect(await analytics.topologicalOrder()).toBeNull();
    const cycle = await analytics.findCycle();
    expect(named(cycle?.nodes)).toBe('a b c');
    expect(cycle?.relationships).toEqual(relationships.slice(1).map(({ id }) => id));
  });

  test.each([
    ['a->a', 'a'],
    ['a->b, a->b', 'a b'],
    ['a->b, c->b', undefined],
  ])('with no direction, the cycle in %s is %s', async (drawing, expected) => {
    const { analytics, named } = await it.draw(drawing);
    expect(named((await analytics.findCycle({ direction: 'both' }))?.nodes)).toBe(expected);
  });

  test('an empty graph gives empty results', async () => {
    const { analytics } = it.graph;
    const methods = [
      ...['pageRank', 'degree', 'closeness', 'barycenter', 'betweenness', 'triangles'],
      ...['weakComponents', 'strongComponents', 'labelPropagation', 'clusteringCoefficient'],
    ] as 'degree'[];
    for (const method of methods)
      expect(await analytics[method]({ write: 'x' })).toEqual(new Map());
    expect(await analytics.betweenness({ sample: 3 })).toEqual(new Map());
    expect(await analytics.topologicalOrder()).toEqual([]);
    expect(await analytics.findCycle()).toBeNull();
    expect(await analytics.randomWalks()).toEqual([]);
    expect(await analytics.toGraphology()).toMatchObject({ nodes: [], edges: [] });
  });
});
