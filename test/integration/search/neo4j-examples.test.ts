import { Queries } from 'kithgraph';
import { expect, test } from 'vitest';
import { keepOnCoordinator } from '../../support/citus.js';
import { statementsOf } from '../../support/graphs.js';
import { indexed, namesOf } from '../../support/indexed.js';
import { refused } from '../../support/refusals.js';
import { sharedGraph } from '../../support/shared-graph.js';

const fresh = sharedGraph();

/** The films of Neo4j's manual, and one more that sorts between them. */
async function films() {
  const graph = await fresh();
  const contents = {
    reloaded: { title: 'The Matrix Reloaded', year: '2003' },
    matrix: { title: 'The Matrix', year: '1999' },
    malena: { title: 'Malèna', year: '2000' },
    anger: { title: 'Anger Management', year: '2003' },
  };
  return { graph, ...(await indexed(graph, {}, contents)) };
}

test('a number is found by a numeric range', async () => {
  const { index, nodes } = await films();
  await index.add(nodes.matrix, 'year-numeric', 1999);
  await index.add(nodes.reloaded, 'year-numeric', 2003);
  const hits = await index.query(Queries.range('year-numeric', { gte: 1997, lte: 2001 }));
  expect(namesOf(hits)).toBe('matrix');
});

test('hits sort by one key, by two, and by relevance', async () => {
  const { index } = await films();
  const byTitle = await index.query('title', '*', { sort: ['title'] });
  expect(namesOf(byTitle)).toBe('anger malena matrix reloaded');
  const byYear = await index.query('title:*', { sort: ['year', 'title'] });
  expect(namesOf(byYear)).toBe('matrix malena anger reloaded');
  const byScore = await index.query('title', 'The*', { sort: [{ score: 'desc' }] });
  expect(byScore.map(({ score }) => score)).toEqual([1, 1]);
  const words = await index.reconfigure({ type: 'fulltext' });
  const ranked = await words.query('title', 'The*', { sort: [{ score: 'desc' }] });
  expect(namesOf(ranked)).toBe('matrix reloaded');
});

test('a term object matches as get does, and a wildcard object may hold spaces', async () => {
  const { graph, index } = await films();
  const actors = await indexed(
    graph,
    {},
    { keanu: { name: 'Keanu Reeves' }, k: { name: 'Keanu' } },
  );
  expect(namesOf(await actors.index.query(Queries.term('name', 'Keanu Reeves')))).toBe('keanu');
  expect(namesOf(await actors.index.get('name', 'Keanu Reeves'))).toBe('keanu');
  const hits = await index.query(Queries.wildcard('title', 'The Matrix*'));
  expect(namesOf(hits)).toBe('reloaded matrix');
});

test('a compound query spans keys, and committed and uncommitted entries', async () => {
  const { graph, index, nodes, found } = await films();
  expect(namesOf(await index.query('title:*Matrix* AND year:1999'))).toBe('matrix');
  await graph.transaction(async () => {
    await index.add(nodes.reloaded, 'year', '1999');
    expect(await found('title:*Matrix* AND year:1999')).toBe('matrix reloaded');
  });
});

test('the default operator is OR, and can be AND', async () => {
  const { found } = await films();
  expect(await found('title:*Matrix* year:1999')).toBe('matrix reloaded');
  expect(await found('title:*Matrix* year:1999', { defaultOperator: 'AND' })).toBe('matrix');
});

test('a cache holds the results of get for one key', async () => {
  const graph = await fresh();
  await keepOnCoordinator(graph);
  const { index } = await indexed(graph, {}, { keanu: { name: 'Keanu Reeves' } });
  await index.setCacheCapacity('name', 300_000, { maxStaleMs: 600_000 });
  const get = async () => expect(namesOf(await index.get('name', 'Keanu Reeves'))).toBe('keanu');
  await get();
  expect(await statementsOf(graph, get)).toEqual([]);
});

test('add is idempotent, and one remove undoes it', async () => {
  const { index, nodes } = await films();
  await index.add(nodes.matrix, 'year', '1999');
  expect(namesOf(await index.get('year', '1999'))).toBe('matrix');
  await index.remove(nodes.matrix, 'year', '1999');
  expect(await index.get('year', '1999')).toEqual([]);
});

test('remove takes out a value, a key or an entity, and ignores what is absent', async () => {
  const { index, nodes, found } = await films();
  await index.add(nodes.matrix, 'title', ['Matrix', 'Matrice', 'Matriisi']);
  await index.remove(nodes.matrix, 'title', ['Matrix', 'Matrice', 'never added']);
  expect([await found('Matrix Matrice'), await found('Matriisi')]).toEqual(['', 'matrix']);
  await index.remove(nodes.matrix, 'title');
  expect([await found('Matriisi'), await found('year:1999')]).toEqual(['', 'matrix']);
  await index.remove(nodes.matrix);
  await index.remove(nodes.matrix);
  await index.remove(999_999, 'title');
  expect(await found('*:*')).toBe('anger malena reloaded');
});

test('a deleted index fails every call and frees its name, unless that rolls back', async () => {
  const { graph, index, nodes, found } = await films();
  const undone = graph.transaction(async () => {
    await index.delete();
    await refused(found('*:*'), 'INDEX_DELETED');
    throw new Error('undone');
  });
  await expect(undone).rejects.toThrow('undone');
  expect(await found('year:1999')).toBe('matrix');
  await index.delete();
  const successor = await graph.indexes.forNodes(index.name, { type: 'fulltext' });
  const { matrix } = nodes;
  const calls = [
    () => index.add(matrix, 'a', 1),
    () => index.addMany([]),
    () => index.remove(matrix),
    () => index.get('year', '1999'),
    () => index.query('year:1999'),
    () => index.putIfAbsent(matrix, 'a', 1),
    () => index.getOrCreate('a', 1, () => matrix),
    () => index.setCacheCapacity('a', 1),
    () => index.reconfigure({}),
    () => index.delete(),
  ];
  for (const call of calls) await refused(call, 'INDEX_DELETED', index.name);
  expect(await successor.query('*:*')).toEqual([]);
});

test('putIfAbsent gives null and adds, or gives who was there and adds nothing', async () => {
  const { index, nodes } = await films();
  expect(await index.putIfAbsent(nodes.matrix, 'imdb', 'tt0133093')).toBeNull();
  expect(await index.putIfAbsent(nodes.malena, 'imdb', 'tt0133093')).toEqual(nodes.matrix);
  expect(await index.putIfAbsent(nodes.matrix, 'imdb', 'tt0133093')).toEqual(nodes.matrix);
  expect(await index.putIfAbsent(nodes.malena, 'year', 1999)).toEqual(nodes.matrix);
  expect(namesOf(await index.get('imdb', 'tt0133093'))).toBe('matrix');
  await refused(index.putIfAbsent(nodes.malena, 'year', '2003'), 'UNIQUE_VIOLATION', 'both');
});
