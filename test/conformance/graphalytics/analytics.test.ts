import { beforeEach, describe, expect, test } from 'vitest';
import { graphWithSource, SOURCES } from '../../support/drawn-graphs.js';
import { casesOf, storeCase, type Algorithm, type Case } from './cases.js';

type Run = (it: Case, ids: Map<number, number>) => Promise<Map<number, number>>;

describe.each(SOURCES)('the Graphalytics outputs, from the %s', (source) => {
  const searched = graphWithSource(source);
  const direction = ({ directed }: Case) => (directed ? 'out' : 'both');
  beforeEach(() => searched.clear());

  /** @param slack How far a value may be from the expected one. */
  function conforms(algorithm: Algorithm, slack: (expected: number) => number, run: Run): void {
    test.each(casesOf(algorithm))(`${algorithm} on $name`, async (it) => {
      const ids = await storeCase(searched.graph, it);
      const before = searched.projection?.stats.searches;
      const values = await run(it, ids);
      expect([...it.expected.keys()].sort((a, b) => a - b)).toEqual(it.vertices);
      const wrong = [...it.expected].filter(([vertex, expected]) => {
        const value = values.get(ids.get(vertex)!) ?? Infinity;
        return value !== expected && !(Math.abs(value - expected) < slack(expected));
      });
      expect(wrong).toEqual([]);
      expect(searched.projection?.stats.searches).toBe(before === undefined ? before : before + 1);
    });
  }

  /** For a result whose values are ids. */
  function asVertices(values: Map<number, number>, ids: Map<number, number>) {
    const vertices = new Map([...ids].map(([vertex, id]) => [id, vertex]));
    return new Map([...values].map(([id, value]) => [id, vertices.get(value)!]));
  }

  const relative = (expected: number) => expected * 1e-4;
  const [absolute, exact] = [() => 1e-6, () => 0];

  conforms('pr', relative, (it) =>
    searched.graph.analytics.pageRank({
      direction: direction(it),
      damping: it.parameter('damping-factor'),
      iterations: it.parameter('num-iterations'),
    }),
  );

  conforms('sssp', relative, (it, ids) =>
    searched.graph.analytics.distances(ids.get(it.parameter('source-vertex'))!, {
      direction: direction(it),
      weight: 'cost',
    }),
  );

  conforms('wcc', exact, async (_, ids) =>
    asVertices(await searched.graph.analytics.weakComponents(), ids),
  );

  conforms('cdlp', exact, async (it, ids) => {
    const iterations = it.parameter('max-iterations');
    return asVertices(await searched.graph.analytics.labelPropagation({ iterations }), ids);
  });

  conforms('lcc', absolute, (it) =>
    searched.graph.analytics.clusteringCoefficient({ direction: direction(it) }),
  );
});
