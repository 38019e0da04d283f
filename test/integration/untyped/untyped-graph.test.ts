import { float, GraphNode, GraphRelationship, gte, increment } from 'kithgraph';
import { expect, test } from 'vitest';
import { openGraph } from '../../support/graphs.js';
import { refused } from '../../support/refusals.js';
import { schoolModels } from '../../support/school.js';
import { sharedGraph } from '../../support/shared-graph.js';

const emptyGraph = sharedGraph();

test('a node is created, found, changed, counted and deleted', async () => {
  const { nodes } = await emptyGraph();
  const ann = await nodes.create(['Person', 'Admin', 'Person'], { name: 'Ann', a: 1, b: null });
  await nodes.create([], { name: 'Ann' });
  expect(ann).toBeInstanceOf(GraphNode);
  expect(ann).toEqual({ id: 1, labels: ['Admin', 'Person'], properties: { name: 'Ann', a: 1 } });
  expect([await nodes.get(1), await nodes.findBy('Person', { a: gte(1) })]).toEqual([ann, ann]);
  expect([await nodes.find(9), await nodes.findBy('Pers', { a: 1 })]).toEqual([null, null]);
  expect([await nodes.count(), await nodes.count('Admin')]).toEqual([2, 1]);
  const changed = await nodes.update(ann, { a: null, c: [1n], name: undefined });
  expect(changed.properties).toEqual({ name: 'Ann', c: [1n] });
  await nodes.delete(ann.id);
  const calls = [() => nodes.get(1), () => nodes.update(1, { a: 1 }), () => nodes.delete(1)];
  for (const call of calls) await refused(call, 'NOT_FOUND', 'no node with the id 1');
});

test('a relationship is created, found, changed, counted and deleted', async () => {
  const { nodes, relationships } = await emptyGraph();
  const [a, b] = [await nodes.create(['A']), await nodes.create(['B'])];
  const knows = await relationships.create(a, 'KNOWS', b.id, { since: 2001 });
  await relationships.create(a, 'LIKES', a);
  const { id } = knows;
  expect(knows).toBeInstanceOf(GraphRelationship);
  expect(knows).toEqual({ id, type: 'KNOWS', startId: 1, endId: 2, properties: { since: 2001 } });
  expect(await relationships.get(id)).toEqual(knows);
  expect(await relationships.findBy('KNOWS', { since: 2001 })).toEqual(knows);
  expect([await relationships.count(), await relationships.count('KNOWS')]).toEqual([2, 1]);
  expect((await relationships.update(id, { since: 2n })).toJSON()).toMatchObject({
    properties: { since: '2' },
  });
  await relationships.delete(knows);
  await refused(relationships.create(a, 'KNOWS', 99), 'NOT_FOUND', 'node 99 does not exist');
  await nodes.delete(a);
  expect([await relationships.find(id), await relationships.count()]).toEqual([null, 0]);
});

test('labels, types, keys and values stay text, whatever they hold', async () => {
  const { nodes, relationships } = await emptyGraph();
  const texts = [
    "'; --",
    '"',
    '\\',
    '%',
    '_',
    ':',
    'a:b',
    '%3A',
    'a',
    '$1',
    '{a,b}',
    'NULL',
    ' ',
    '日本語',
    '🙂',
    '\n',
  ];
  for (const text of texts) {
    const node = await nodes.addLabels(await nodes.create([text], { [text]: text }), ['Z', text]);
    await relationships.create(node, text, node, { [text]: [text] });
  }
  for (const text of texts) {
    const node = (await nodes.findBy(text, { [text]: text }))!;
    expect([await nodes.count(text), await relationships.count(text)]).toEqual([1, 1]);
    expect(node.labels).toEqual((await nodes.create(['Z', text])).labels);
    expect((await relationships.findBy(text, { [text]: [text] }))?.type).toBe(text);
    expect((await nodes.update(node, { [text]: null })).properties).toEqual({});
    expect((await nodes.update(node, { [text]: increment() })).properties).toEqual({ [text]: 1 });
    expect((await nodes.removeLabels(node, [text])).labels).toEqual(['Z']);
  }
});

test('a label or type that cannot be stored is refused', async () => {
  const { nodes, relationships } = await emptyGraph();
  const a = await nodes.create([]);
  for (const name of ['', '\0', '\ud800', 'x'.repeat(256), 5, null] as never[]) {
    await refused(nodes.create([name]), 'INVALID_ARGUMENT', 'A label');
    await refused(nodes.addLabels(a, [name]), 'INVALID_ARGUMENT', 'A label');
    await refused(nodes.count(name), 'INVALID_ARGUMENT', 'A label');
    await refused(relationships.create(a, name, a), 'INVALID_ARGUMENT', 'A type');
  }
  await refused(nodes.create('Person' as never), 'INVALID_ARGUMENT', 'must be an array');
  await refused(nodes.findBy('A', {}), 'INVALID_FILTER');
  await refused(nodes.findBy('A', { name: undefined as never }), 'INVALID_FILTER');
});

test('labels too long together for their index are refused', async () => {
  const { nodes, relationships } = await emptyGraph();
  const noise = (7n ** 12_000n).toString(36);
  const labels = Array.from({ length: 20 }, (_, at) => noise.slice(at * 255, at * 255 + 255));
  const node = await nodes.create(labels.slice(0, 7));
  await relationships.create(node, labels[0]!, node);
  await refused(nodes.addLabels(node, labels), 'LIMIT_EXCEEDED');
  await refused(nodes.create(labels), 'LIMIT_EXCEEDED');
});

test('an increment keeps the type of what it adds to', async () => {
  const { nodes } = await emptyGraph();
  const node = await nodes.create([], { i: 1, f: float(1), b: 2n ** 64n, s: 'a' });
  const sums = { i: increment(2), f: increment(0.5), b: increment(1), n: increment(5n) };
  const { properties } = await nodes.update(node, sums);
  expect(properties).toEqual({ i: 3, f: 1.5, b: 2n ** 64n + 1n, n: 5n, s: 'a' });
  await refused(
    nodes.update(node, { i: increment(), s: increment() }),
    'INVALID_VALUE',
    's cannot',
  );
  expect((await nodes.get(node.id)).properties).toEqual(properties);
});

test('declared keys hold for untyped writes, and for a node that gains the label', async () => {
  const { nodes } = await openGraph(schoolModels);
  await nodes.create(['Student'], { name: 'Ada' });
  const other = await nodes.create(['Guest'], { name: 'Ada' });
  await refused(nodes.create(['Student'], { name: 'Ada' }), 'UNIQUE_VIOLATION', 'Student.name');
  await refused(nodes.addLabels(other, ['Student']), 'UNIQUE_VIOLATION', 'Student.name');
});
