import type { Graph } from 'kithgraph';
import { expect } from 'vitest';
import { wholeSeenBy } from '../support/random-writes.js';

/** How every fault test ends. */
export async function expectWhole(graph: Graph): Promise<void> {
  expect(await graph.check()).toEqual({ ok: true, problems: [] });
}

/** Compares a projection of all types with the database, which is what a transaction reads. */
export async function expectFresh(
  graph: Graph,
  projection: Awaited<ReturnType<Graph['project']>>,
): Promise<void> {
  const seen = () => wholeSeenBy(graph, { out: 'all', in: 'all', labels: [[]] });
  const { searches } = projection.stats;
  expect(await seen()).toEqual(await graph.transaction(seen));
  expect(projection.stats).toMatchObject({ active: true, searches: searches + 1 });
}
