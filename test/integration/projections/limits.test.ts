import { beginTest } from 'kithgraph/testing';
import { expect, onTestFinished, test, vi } from 'vitest';
import { keepOnCoordinator, onCitus } from '../../support/citus.js';
import { draw, storeLarge } from '../../support/drawn-graphs.js';
import { connectBare, openGraph } from '../../support/graphs.js';
import { collectWarnings, projected, psqlOf } from '../../support/projected.js';
import { refused } from '../../support/refusals.js';

test('a projection past its memory limit is refused before a row of it is read', async () => {
  const graph = await openGraph([], { limits: { projectionBytes: 50_000 } });
  await keepOnCoordinator(graph);
  await storeLarge(graph, 2, Array(2000).fill([0, 1]));
  await refused(
    graph.project(),
    'LIMIT_EXCEEDED',
    /2 nodes and 2000 relationships.*projectionBytes/,
  );
  expect(graph.log.filter(({ sql }) => sql.endsWith(') batch'))).toEqual([]);
  const small = await graph.project({ types: ['OTHER'] });
  expect(small.stats.bytes).toBeLessThan(50_000);
});

test('one that outgrows the limit ends with a warning, and searches go on', async () => {
  const warnings = collectWarnings();
  const { graph, projection } = await projected('a', { limits: { projectionBytes: 50_000 } });
  const [a, b] = await storeLarge(graph, 2, Array(2000).fill([0, 1]));
  expect(await graph.paths.shortest(a!, b!).count()).toBe(2000);
  expect(projection.stats).toMatchObject({ active: false, bytes: 0 });
  await vi.waitFor(() => expect(warnings).toEqual([expect.stringContaining('projectionBytes')]));
});

test('the indexes of deleted nodes are given back', async () => {
  const { graph, cheapest, psql, projection } = await projected('a-1->b');
  const before = projection.stats.bytes;
  await storeLarge(graph, 3000, []);
  await cheapest('a', 'b');
  expect(projection.stats.bytes).toBeGreaterThan(before);
  await psql(`delete from @node where properties ? 'n'`);
  expect(await cheapest('a', 'b')).toBe('a b for 1');
  expect(projection.stats.bytes).toBe(before);
});

test('wrong options are refused by name', async () => {
  const graph = await openGraph();
  await refused(graph.project({ type: ['A'] } as never), 'INVALID_ARGUMENT', 'no option "type"');
  await refused(graph.project({ types: 'A' } as never), 'INVALID_ARGUMENT', 'types of project()');
  await refused(graph.project({ weights: [''] }), 'INVALID_ARGUMENT', 'must not be empty');
  await refused(graph.project({ signal: AbortSignal.abort() }), 'CANCELLED');
  await refused(
    graph.transaction(() => graph.project()),
    'INVALID_TRANSACTION',
    'inside a transaction',
  );
});

// On Citus the call is refused before that.
test.skipIf(onCitus)('a graph that was never migrated says so', async () => {
  const graph = await connectBare();
  onTestFinished(() => graph.close());
  await refused(graph.project(), 'SCHEMA_MISSING', 'migrate()');
});

test('in a test that is rolled back, project() works and keeps none of its rows', async () => {
  const graph = await openGraph();
  await keepOnCoordinator(graph);
  const rollBack = await beginTest(graph);
  const { nodes } = await draw(graph, 'a->b');
  const projection = await graph.project();
  const search = graph.paths.shortest(nodes.a!.id, nodes.b!.id);
  expect(await search.first()).toMatchObject({ length: 1 });
  await rollBack();
  await refused(search.first(), 'NOT_FOUND');
  expect(projection.stats).toMatchObject({ searches: 1, nodes: 0 });
  expect(await psqlOf(graph)('select from @node')).toEqual([]);
});
