import fc from 'fast-check';
import type { Direction } from 'kithgraph';
import { describe, expect, test } from 'vitest';
import { expectClose } from '../../support/analysed.js';
import { graphWithSource, SOURCES, storeLarge } from '../../support/drawn-graphs.js';
import * as plain from '../../support/plain-analytics.js';

interface Trial {
  readonly graph: plain.Plain;
  readonly direction: Direction;
  readonly weighted: boolean;
}

/** Small graphs with loops and parallel relationships. Some have no cycle. */
function trials(weights: number[]): fc.Arbitrary<Trial> {
  const graphs = fc.integer({ min: 1, max: 9 }).chain((size) => {
    const node = fc.nat(size - 1);
    const arcs = fc.array(fc.tuple(node, node, fc.constantFrom(...weights)), {
      maxLength: 3 * size,
      size: 'max',
    });
    const rises = ([from, to]: plain.Arc) => (from * 7) % 11 < (to * 7) % 11;
    return fc.record({
      nodes: fc.constant(Array.from({ length: size }, (_, at) => at)),
      arcs: fc.oneof(
        { arbitrary: arcs, weight: 2 },
        arcs.map((all) => all.filter(rises)),
      ),
    });
  });
  const direction = fc.constantFrom<Direction>('out', 'in', 'both');
  return fc.record({ graph: graphs, direction, weighted: fc.boolean() });
}

describe.each(SOURCES)('against brute force, from the %s', (source) => {
  const searched = graphWithSource(source);

  function holds(weights: number[], check: (it: Trial, ids: number[]) => Promise<void>) {
    const property = fc.asyncProperty(trials(weights), async (it) => {
      await searched.clear();
      await check(it, await storeLarge(searched.graph, it.graph.nodes.length, it.graph.arcs));
    });
    // A projection makes a trial cheap, and the algorithms are the same.
    return fc.assert(property, { seed: 4, numRuns: source === 'projection' ? 60 : 8 });
  }

  const optionsOf = ({ direction, weighted }: Trial) => ({
    direction,
    weight: weighted ? 'cost' : undefined,
  });

  test('degrees, ranks, distances and closeness', () =>
    holds([0, 0.5, 1, 1, 2, 3], async (it, ids) => {
      const [{ analytics }, options] = [searched.graph, optionsOf(it)];
      const graph = plain.followed(it.graph, it.direction, it.weighted);
      expectClose((await analytics.degree(options)).values(), plain.degrees(graph));
      const ranks = await analytics.pageRank({ ...options, damping: 0.7, iterations: 5 });
      expectClose(ranks.values(), plain.pageRank(graph, 0.7, 5));

      const table = plain.distances(graph);
      const entries = table[0]!.map((distance, node) => [ids[node], distance] as const);
      expect([...(await analytics.distances(ids[0]!, options))]).toEqual(
        entries.filter(([, distance]) => distance < Infinity),
      );
      const finite = table.map((row) => row.filter(Number.isFinite));
      const inverse = finite.map((row) => plain.sum(row) && 1 / plain.sum(row));
      const closeness = inverse.map(
        (value, at) => value && (value * (finite[at]!.length - 1) ** 2) / (ids.length - 1),
      );
      expectClose((await analytics.barycenter(options)).values(), inverse);
      expectClose((await analytics.closeness(options)).values(), closeness);
      const sample = ids.length;
      expectClose((await analytics.closeness({ ...options, sample })).values(), closeness);
    }));

  test('betweenness', () =>
    holds([0.5, 1, 1, 2], async (it, ids) => {
      const [{ analytics }, options] = [searched.graph, optionsOf(it)];
      const graph = plain.followed(it.graph, it.direction, it.weighted);
      const scores = (starts?: number[]) =>
        plain.betweenness(graph, starts).map((score) => score / (it.direction === 'both' ? 2 : 1));
      expectClose((await analytics.betweenness(options)).values(), scores());
      const even = graph.nodes.filter((node) => node % 2 === 0);
      const from = even.map((node) => ids[node]!);
      expectClose((await analytics.betweenness({ ...options, from })).values(), scores(even));
    }));

  test('components, communities and triangles', () =>
    holds([0, 1, 2], async (it, ids) => {
      const [{ analytics }, { direction }] = [searched.graph, it];
      const asIds = (nodes: number[]) => new Map(nodes.map((node, at) => [ids[at], ids[node]]));
      const undirected = plain.followed(it.graph, 'both');
      expect(await analytics.weakComponents()).toEqual(asIds(plain.components(undirected)));
      expect(await analytics.strongComponents()).toEqual(asIds(plain.components(it.graph)));

      const graph = plain.followed(it.graph, direction, it.weighted);
      expect(await analytics.labelPropagation({ ...optionsOf(it), iterations: 3 })).toEqual(
        asIds(plain.labelPropagation(graph, 3)),
      );
      expectClose(
        (await analytics.clusteringCoefficient({ direction })).values(),
        plain.neighbourPairs(graph).map(({ pairs, joined }) => joined && joined / pairs),
      );
      expectClose(
        (await analytics.triangles()).values(),
        plain.neighbourPairs(undirected).map(({ joined }) => joined / 2),
      );
    }));

  test('orders and cycles', () =>
    holds([1], async ({ graph, direction }, ids) => {
      const { analytics, relationships } = searched.graph;
      const order = plain.topologicalOrder(plain.followed(graph, direction));
      const trees = new Set(plain.components(plain.followed(graph, 'both'))).size;
      const isForest = graph.arcs.length === ids.length - trees;
      const cycle = await analytics.findCycle({ direction });
      expect(cycle === null).toBe(direction === 'both' ? isForest : order !== null);
      if (direction !== 'both') {
        const expected = order && order.map((node) => ids[node]);
        expect(await analytics.topologicalOrder({ direction })).toEqual(expected);
      }
      if (cycle === null) return;
      const { length } = cycle.nodes;
      expect([new Set(cycle.nodes).size, new Set(cycle.relationships).size]).toEqual([
        length,
        length,
      ]);
      for (const [at, id] of cycle.relationships.entries()) {
        const { startId, endId } = await relationships.get(id);
        const [out, back] = [
          [startId, endId],
          [endId, startId],
        ];
        const steps = { out: [out], in: [back], both: [out, back] }[direction];
        expect(steps).toContainEqual([cycle.nodes[at], cycle.nodes[(at + 1) % length]]);
      }
    }));
});
