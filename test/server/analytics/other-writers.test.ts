import { expect, test } from 'vitest';
import { draw } from '../../support/drawn-graphs.js';
import { behind, hold, openWatched, untilBlocked } from '../../support/interleaving.js';

test('writing back skips a node deleted meanwhile, and keeps a change to another', async () => {
  const graph = await openWatched();
  const { a, b } = (await draw(graph, 'a->b')).nodes;
  const other = await hold(graph, async () => {
    await graph.nodes.delete(a!.id);
    await graph.nodes.update(b!, { age: 3 });
  });
  const degrees = await behind(graph, other, () => graph.analytics.degree({ write: 'x' }));
  expect(degrees.size).toBe(2);
  expect(await graph.nodes.find(a!.id)).toBeNull();
  expect((await graph.nodes.get(b!.id)).properties).toEqual({ name: 'b', age: 3, x: 1 });
});

test('writing back locks in the order of ids, wherever the rows lie', async () => {
  const graph = await openWatched();
  const { a, b } = (await draw(graph, 'a->b')).nodes;
  // The new version of the row lies behind that of b.
  await graph.nodes.update(a!, { age: 1 });
  const other = await hold(
    graph,
    () => graph.nodes.update(a!, { age: 2 }),
    () => graph.nodes.update(b!, { age: 3 }),
  );
  await behind(graph, other, () => graph.analytics.degree({ write: 'x' }));
  expect((await graph.nodes.get(b!.id)).properties).toEqual({ name: 'b', age: 3, x: 1 });
});

test('a signal stops a write that is waiting for a lock', async () => {
  const graph = await openWatched();
  const { a, b } = (await draw(graph, 'a->b')).nodes;
  await hold(graph, () => graph.nodes.update(b!, { age: 2 }));
  const controller = new AbortController();
  const writing = graph.analytics.degree({ write: 'x', signal: controller.signal });
  await untilBlocked(graph);
  controller.abort();
  await expect(writing).rejects.toMatchObject({ code: 'CANCELLED' });
  expect((await graph.nodes.get(a!.id)).properties).toEqual({ name: 'a' });
});
