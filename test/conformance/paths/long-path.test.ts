import { Evaluators } from 'kithgraph';
import { beforeAll, describe, expect, test } from 'vitest';
import { graphWithSource, SOURCES, storeLarge } from '../../support/drawn-graphs.js';

const LENGTH = 100_000;

describe.each(SOURCES)('a path 100,000 long, from the %s', (source) => {
  const searched = graphWithSource(source, undefined, { onQuery: undefined });
  let [a, b] = [0, 0];
  beforeAll(async () => {
    const edges = Array.from({ length: LENGTH }, (_, at) => [at, at + 1] as const);
    const ids = await storeLarge(searched.graph, LENGTH + 1, edges);
    [a, b] = [ids[0]!, ids[LENGTH]!];
  });

  const finders = {
    shortest: () => searched.graph.paths.shortest(a, b),
    all: () => searched.graph.paths.all(a, b),
    dijkstra: () => searched.graph.paths.dijkstra(a, b, 'cost'),
    'the k cheapest': () => searched.graph.paths.dijkstra(a, b, 'cost').cheapest(2),
    aStar: () => searched.graph.paths.aStar(a, b, 'cost', () => 0),
    'an expander': () => searched.graph.paths.shortest(a, b).expand((_, offered) => offered),
  };

  test.for(Object.entries(finders))('is found by %s', async ([, finder]) => {
    const found = await finder().toArray();
    expect(found.map(({ length, end }) => [length, end.id])).toEqual([[LENGTH, b]]);
  });

  test.for(['depthFirst', 'postorderDepthFirst'] as const)('is walked %s', async (order) => {
    const walk = searched.graph.traversal()[order]().uniqueness('NODE_PATH');
    const found = walk.evaluator(Evaluators.includeWhereEndNodeIs(b)).traverse(a);
    expect((await found.first())?.nodes).toHaveLength(LENGTH + 1);
  });

  test('is found from one node', async () => {
    expect((await searched.graph.paths.from(a).pathTo(b))?.length).toBe(LENGTH);
  });
});
