import pg from 'pg';
import { expect, onTestFinished, test } from 'vitest';
import { openGraph, serverUrl } from '../../support/graphs.js';
import { addLine } from '../../support/loads.js';

test.each(['binary', 'pipeline'])("a pool with pg's option %s loads and reads", async (option) => {
  const pool = new pg.Pool({ connectionString: serverUrl, [option]: true });
  onTestFinished(() => pool.end());
  const graph = await openGraph([], { pool });
  expect(await graph.bulk((load) => addLine(load, 3))).toEqual({ nodes: 3, relationships: 2 });
  const { id } = await graph.nodes.create(['É'], { text: '😀' });
  expect(await graph.nodes.get(id)).toMatchObject({ labels: ['É'], properties: { text: '😀' } });
  expect(await graph.paths.shortest(1, 3).outgoing().count()).toBe(1);
});
