import { createRequire } from 'node:module';
import type { AbstractGraph, SerializedGraph } from 'graphology-types';
import type { GraphologyData } from 'kithgraph';
import { describe, expect, test } from 'vitest';
import { analysed } from '../../support/analysed.js';
import { SOURCES, storeLarge } from '../../support/drawn-graphs.js';
import { openGraph } from '../../support/graphs.js';
import { refused } from '../../support/refusals.js';

// The package's declarations do not show its default export to a project of ES modules.
const Graphology = createRequire(import.meta.url)('graphology') as {
  from(data: SerializedGraph): AbstractGraph;
};

function imported(data: GraphologyData) {
  return Graphology.from(data);
}

describe.each(SOURCES)('the export to graphology beside the %s', (source) => {
  const it = analysed(source);

  test('keeps properties, labels, types, loops and parallel relationships', async () => {
    const { nodes, relationships, analytics } = it.graph;
    const properties = { name: 'Ann', born: new Date(0), big: 2n ** 60n, tags: ['x'] };
    const ann = await nodes.create(['Person', 'A:B'], properties);
    const bob = await nodes.create([]);
    const knows = await relationships.create(ann, 'KNOWS', bob, { weight: 2.5 });
    await relationships.create(ann, 'KNOWS', bob);
    await relationships.create(bob, 'LIKES', bob);

    const data = await analytics.toGraphology();
    const copy = imported(data);
    expect(copy.export()).toEqual(data);
    expect([copy.order, copy.size, copy.selfLoopCount]).toEqual([2, 3, 1]);
    expect(copy.getNodeAttributes(ann.id)).toEqual({ ...properties, '@labels': ['A:B', 'Person'] });
    expect(copy.getEdgeAttributes(knows.id)).toEqual({ weight: 2.5, '@type': 'KNOWS' });
    expect(copy.extremities(knows.id)).toEqual([`${ann.id}`, `${bob.id}`]);
    expect((await analytics.toGraphology({ types: ['LIKES'] })).edges).toHaveLength(1);
    const people = await analytics.toGraphology({ labels: ['Person'] });
    expect(people).toMatchObject({ nodes: [{ key: `${ann.id}` }], edges: [] });
  });

  test('turns directions round, or drops them', async () => {
    const { analytics, nodes } = await it.draw('a->b');
    const [a, b] = [nodes.a!.id, nodes.b!.id];
    const turned = imported(await analytics.toGraphology({ direction: 'in' }));
    expect([turned.hasDirectedEdge(a, b), turned.hasDirectedEdge(b, a)]).toEqual([false, true]);
    const undirected = imported(await analytics.toGraphology({ direction: 'both' }));
    expect(undirected.hasUndirectedEdge(b, a)).toBe(true);
  });

  test('never overwrites a property with a label or a type', async () => {
    const { analytics, nodes, relationships } = await it.draw('a->b');
    await it.graph.relationships.update(relationships[0]!, { '@type': 'mine' });
    await refused(analytics.toGraphology(), 'INVALID_ARGUMENT', /"@type".* another typeAttribute/);
    const clash = analytics.toGraphology({ labelsAttribute: 'name' });
    await refused(clash, 'INVALID_ARGUMENT', `Node ${nodes.a!.id} has a property "name"`);
    const { edges } = await analytics.toGraphology({ typeAttribute: 'kind' });
    expect(edges[0]!.attributes).toEqual({ '@type': 'mine', kind: 'TO' });
  });
});

test('an export of several batches has each row once', async () => {
  const graph = await openGraph();
  const ids = await storeLarge(graph, 5001, [[0, 5000]]);
  const fractions: number[] = [];
  const data = await graph.analytics.toGraphology({
    onProgress: (it) => fractions.push(it.fraction),
  });
  expect(imported(data).nodes()).toEqual(ids.map(String));
  expect(fractions).toEqual([0, 5000 / 5002, 1]);
});

test('an export past the memory limit is refused', async () => {
  const graph = await openGraph([], { limits: { projectionBytes: 1000 } });
  await graph.nodes.create([], { text: 'x'.repeat(1000) });
  await refused(graph.analytics.toGraphology(), 'LIMIT_EXCEEDED', 'limits.projectionBytes is 1000');
});
