import { expect, test } from 'vitest';
import { Progress } from '../../../src/algorithms/analytics/progress.js';
import { triangles } from '../../../src/algorithms/analytics/triangles.js';
import { Work } from '../../../src/algorithms/analytics/work.js';
import { ANY_LABELS } from '../../../src/core/labels.js';
import { storeLarge } from '../../support/drawn-graphs.js';
import { openGraph } from '../../support/graphs.js';

test('the triangles of a hub cost steps in proportion to its relationships', async () => {
  const graph = await openGraph();
  // In the middle, so that neither order of the ids would do in the place of the degrees.
  const [size, hub] = [3001, 1500];
  const rim = Array.from({ length: size }, (_, node) => node).filter((node) => node !== hub);
  const wheel = rim.flatMap(
    (node, at) =>
      [
        [hub, node],
        [node, rim.at(at - 1)!],
      ] as const,
  );
  await storeLarge(graph, size, wheel);

  await graph.sources.analyse({ types: 'all', labels: ANY_LABELS }, async (whole) => {
    const work = new Work(whole, new Progress({}), undefined);
    const counts = await triangles(whole, work);
    expect([counts[hub], counts[0]]).toEqual([rim.length, 2]);
    expect(work.spent).toBeLessThan(20 * wheel.length);
  });
});
