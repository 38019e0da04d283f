import type { Analytics } from 'kithgraph';
import { expect, test } from 'vitest';
import { keepOnCoordinator } from '../../support/citus.js';
import { storeLarge } from '../../support/drawn-graphs.js';
import { openGraph } from '../../support/graphs.js';

function everything(analytics: Analytics, start: number): (() => Promise<unknown>)[] {
  const weighted = { weight: 'cost', direction: 'both' } as const;
  const sampled = { ...weighted, sample: 9, seed: 3 };
  return [
    () => analytics.pageRank(weighted),
    () => analytics.degree(weighted),
    () => analytics.closeness(sampled),
    () => analytics.barycenter(weighted),
    () => analytics.betweenness(sampled),
    () => analytics.weakComponents(),
    () => analytics.strongComponents(),
    () => analytics.labelPropagation(weighted),
    () => analytics.clusteringCoefficient(),
    () => analytics.triangles(),
    () => analytics.distances(start, weighted),
    () => analytics.topologicalOrder(),
    () => analytics.findCycle(),
    () => analytics.randomWalks({ ...weighted, seed: 3 }),
  ];
}

test('a projection that has followed changes gives the same results, to the last bit', async () => {
  const graph = await openGraph();
  await keepOnCoordinator(graph);
  const edges = Array.from(
    { length: 240 },
    (_, at) => [at % 60, (at * at + (at >> 3)) % 60, 0.1 + (at % 7) / 3] as const,
  );
  const ids = await storeLarge(graph, 60, edges);
  const projection = await graph.project({ weights: ['cost'] });
  await graph.nodes.delete(ids[3]!);
  const added = await graph.nodes.create([]);
  await graph.relationships.create(added, 'OTHER', ids[0]!, { cost: 0.7 });
  await graph.relationships.create(ids[9]!, 'TO', added, { cost: 1.1 });

  const calls = everything(graph.analytics, ids[0]!);
  const results = async () => {
    const all = [];
    for (const call of calls) all.push(await call());
    return all.map((result) => (result instanceof Map ? [...result] : result));
  };
  const projected = await results();
  expect(projection.stats.searches).toBe(calls.length);
  await projection.drop();
  expect(await results()).toEqual(projected);
  expect(projection.stats.searches).toBe(calls.length);
});
