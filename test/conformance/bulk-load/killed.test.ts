import { connect } from 'kithgraph';
import { expect, test } from 'vitest';
import { folderWith } from '../../support/command.js';
import { addLine, indexesOf, killLoad, LARGE } from '../../support/loads.js';

test('a process killed mid-load leaves an embedded graph whole, with all its indexes', async () => {
  const url = `file:${folderWith()}`;
  let graph = await connect({ url });
  await graph.migrate();
  const before = await indexesOf(graph);
  await graph.close();
  await killLoad(url, graph.schema);
  graph = await connect({ url });
  try {
    expect([await graph.nodes.count(), await indexesOf(graph)]).toEqual([0, before]);
    expect(await graph.bulk((load) => addLine(load, LARGE))).toMatchObject({ nodes: LARGE });
  } finally {
    await graph.close();
  }
});
