import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { contentsOf } from '../../support/graph-contents.js';
import { sharedGraph } from '../../support/shared-graph.js';
import { dataPath } from '../data.js';

const emptyGraph = sharedGraph();

test.each(readdirSync(dataPath('csv-spectrum', 'csvs')))('%s gives its rows', async (name) => {
  const graph = await emptyGraph();
  const { warnings } = await graph.import({ nodes: dataPath('csv-spectrum', 'csvs', name) });
  const expected = readFileSync(dataPath('csv-spectrum', 'json', name.replace(/csv$/, 'json')));
  const { nodes } = await contentsOf(graph);
  expect(nodes.map((it): unknown => JSON.parse(it.slice(1)))).toEqual(JSON.parse(String(expected)));
  expect(warnings).toEqual([]);
});
