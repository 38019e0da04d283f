import { expect, test } from 'vitest';
import { openGraph, serverUrl } from '../../support/graphs.js';
import { indexesOf, killLoad } from '../../support/loads.js';
import { schoolModels } from '../../support/school.js';

test('a process killed mid-load leaves the graph whole, with all its indexes', async () => {
  const graph = await openGraph(schoolModels);
  const before = await indexesOf(graph);
  await killLoad(serverUrl, graph.schema);
  expect([await graph.nodes.count(), await indexesOf(graph)]).toEqual([0, before]);
});
