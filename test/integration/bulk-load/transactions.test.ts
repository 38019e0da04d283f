import { expect, test } from 'vitest';
import { openGraph } from '../../support/graphs.js';
import { addLine, countsOf, indexesOf, LARGE } from '../../support/loads.js';
import { refused } from '../../support/refusals.js';
import { Lesson, schoolModels, Student } from '../../support/school.js';

const ONE = { poolSize: 1 };

test('a load joins a transaction, which sees its rows and may undo them', async () => {
  const graph = await openGraph([], ONE);
  const before = await indexesOf(graph);
  const undone = graph.transaction(async () => {
    await graph.bulk((load) => addLine(load, LARGE));
    expect(await countsOf(graph)).toEqual({ nodes: LARGE, relationships: LARGE - 1 });
    throw new Error('undone');
  });
  await expect(undone).rejects.toThrow('undone');
  expect([await graph.nodes.count(), await indexesOf(graph)]).toEqual([0, before]);
});

test('a load that fails leaves the transaction around it usable', async () => {
  const graph = await openGraph(schoolModels, ONE);
  await graph.transaction(async () => {
    await graph.repository(Student).create({ name: 'Ada' });
    const twice = graph.bulk((load) => load.node(Student, { name: 'Ada' }));
    await refused(twice, 'UNIQUE_VIOLATION');
    await graph.bulk((load) => load.node(Student, { name: 'Bo' }));
  });
  expect(await graph.repository(Student).orderBy('name').pluck('name')).toEqual(['Ada', 'Bo']);
});

test('graph calls inside a load see its rows, under all indexes and keys', async () => {
  const graph = await openGraph([], ONE);
  await graph.bulk(async (load) => {
    const ids = await addLine(load, LARGE);
    await graph.nodes.delete(ids[1]!);
    expect(await countsOf(graph)).toEqual({ nodes: LARGE - 1, relationships: LARGE - 3 });
  });
});

test('a load sees what graph calls inside it have created, changed and deleted', async () => {
  const graph = await openGraph();
  await graph.bulk(async (load) => {
    const named = (name: string) => load.node('A', { name }, { key: 'name' });
    const [gone, changed] = [await named('gone'), await named('old')];
    const made = await graph.nodes.create(['A'], { name: 'made' });
    expect(await named('made')).toBe(made.id);
    await graph.nodes.delete(gone);
    expect(await named('gone')).not.toBe(gone);
    await graph.nodes.update(changed, { name: 'new' });
    await graph.nodes.addLabels(changed, ['B']);
    await load.relationship(changed, 'R', made);
    expect(await named('new')).toBe(changed);
  });
  expect(await countsOf(graph)).toEqual({ nodes: 3, relationships: 1 });
});

test('a load can be fed by a stream of the same graph, or run inside one', async () => {
  const graph = await openGraph(schoolModels, ONE);
  const students = graph.repository(Student);
  await students.createMany([{ name: 'Ada' }, { name: 'Bo' }]);
  await graph.bulk(async (load) => {
    for await (const student of students) {
      await load.relationship(student, 'FRIEND', student);
    }
  });
  for await (const { name } of students) {
    await graph.bulk((load) => load.node(Lesson, { subject: name }));
  }
  expect(await countsOf(graph)).toEqual({ nodes: 4, relationships: 2 });
});

test('a load is not added to from a transaction nested in it', async () => {
  const graph = await openGraph([], ONE);
  await graph.bulk(async (load) => {
    const nested = graph.transaction(() => load.node('A'));
    await refused(nested, 'INVALID_TRANSACTION', 'nested');
    await load.node('B');
    await graph.bulk((inner) => inner.node('C'));
  });
  expect(await graph.nodes.count()).toBe(2);
});

test('calls that were not awaited are written too, in their order', async () => {
  const graph = await openGraph(schoolModels);
  const names = Array.from({ length: 600 }, (_, n) => `S${n}`);
  await graph.bulk((load) => names.forEach((name) => void load.node(Student, { name })));
  expect(await graph.repository(Student).orderBy('id').pluck('name')).toEqual(names);
});
