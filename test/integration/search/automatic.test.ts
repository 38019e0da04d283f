import { expect, onTestFinished, test } from 'vitest';
import { connectBare, openGraph, statementsOf } from '../../support/graphs.js';
import { namesOf } from '../../support/indexed.js';
import { refused } from '../../support/refusals.js';

test('an automatic index fills in, and follows its keys for every writer', async () => {
  const graph = await openGraph();
  const { indexes } = graph;
  expect(await indexes.automatic('node')).toEqual({ enabled: false, keys: [] });
  const ann = await graph.nodes.create(['Person'], { name: 'Ann', age: 30, other: 'x' });
  const index = await indexes.setAutomatic('node', { keys: ['name', 'age'] });
  expect([index.name, index.writable]).toEqual(['node_auto_index', false]);
  expect(namesOf(await index.get('name', 'Ann'))).toBe('Ann');
  const other = await connectBare({ schema: graph.schema });
  onTestFinished(() => other.close());
  expect((await other.migrate({ drop: true })).changes).toEqual([]);
  await other.nodes.create([], { name: 'Bo', age: [4, { json: 5 }, true, new Date(0), 6n] });
  await other.nodes.update(ann.id, { name: 'Anna', age: null });
  expect(namesOf(await index.query('name:Ann other:x age:(30 5)'))).toBe('');
  expect(namesOf(await index.query('name:Anna (+age:[5 TO 7] +age:true +age:1970*)'))).toBe('Bo Anna');
});

test('its keys and analysis can change, and switched off it is empty and costs nothing', async () => {
  const graph = await openGraph();
  const { indexes, nodes, relationships } = graph;
  const node = await nodes.create([]);
  await relationships.create(node, 'R', node, { a: 'Red Fox', b: 'x' });
  const exact = await indexes.setAutomatic('relationship', { keys: ['a', 'b'] });
  await indexes.setAutomatic('relationship', { keys: ['a'] });
  expect([await exact.get('b', 'x'), await exact.query('a:fox')]).toEqual([[], []]);
  const words = await indexes.setAutomatic('relationship', { type: 'fulltext' });
  await relationships.create(node, 'S', node, { a: 'Fox' });
  expect(await words.query('a:fox')).toHaveLength(2);
  await indexes.setAutomatic('relationship', { enabled: false });
  expect(await indexes.automatic('relationship')).toEqual({ enabled: false, keys: ['a'] });
  const write = () => relationships.create(node, 'R', node, { a: 'fox' });
  expect(await statementsOf(graph, write)).toHaveLength(1);
  expect(await words.query('*:*')).toEqual([]);
  await indexes.setAutomatic('relationship');
  expect(await words.query('a:fox')).toHaveLength(3);
});

test('it cannot be written, and its settings roll back with their transaction', async () => {
  const graph = await openGraph();
  const index = await graph.indexes.setAutomatic('node', { keys: ['name'] });
  const undone = graph.transaction(async () => {
    await graph.indexes.setAutomatic('node', { enabled: false });
    throw new Error('undone');
  });
  await expect(undone).rejects.toThrow('undone');
  const node = await graph.nodes.create([], { name: 'Ann' });
  expect(await index.get('name', 'Ann')).toEqual([node]);
  const calls = [
    () => index.add(node, 'name', 'x'),
    () => index.remove(node),
    () => index.putIfAbsent(node, 'name', 'Ann'),
    () => index.reconfigure({}),
    () => index.delete(),
  ];
  for (const call of calls) await refused(call, 'INDEX_READ_ONLY', 'setAutomatic()');
  await refused(graph.indexes.setAutomatic('node', { keys: 'name' as never }), 'INVALID_ARGUMENT');
});
