import { expect, onTestFinished, test } from 'vitest';
import { keepOnCoordinator } from '../../support/citus.js';
import { connectBare, openGraph, statementsOf, type TestGraph } from '../../support/graphs.js';
import { indexed, namesOf } from '../../support/indexed.js';
import { collectWarnings, psqlOf } from '../../support/projected.js';
import { sharedGraph } from '../../support/shared-graph.js';

const fresh = sharedGraph();
const LONG = { maxStaleMs: 600_000 };

async function cached(graph: TestGraph, capacity = 10) {
  const made = await indexed(graph, {}, { a: 'x', b: 'y', c: 'z' });
  await keepOnCoordinator(graph);
  await made.index.setCacheCapacity('title', capacity, LONG);
  const get = async (value: string | number) => namesOf(await made.index.get('title', value));
  /** Whether a get reads the entries, and not just the log. */
  const misses = async (value: string) =>
    (await statementsOf(graph, () => get(value))).some((it) => it.includes('lateral'));
  return { ...made, get, misses };
}

test('a hit makes no round trip, and the result used longest ago goes first', async () => {
  const graph = await fresh();
  const { index, get, misses } = await cached(graph, 2);
  for (const value of ['x', 'absent', 'x', 'y']) await get(value);
  await graph.nodes.count();
  expect(await statementsOf(graph, () => Promise.all([get('x'), get('y')]))).toEqual([]);
  expect([await misses('absent'), await misses('absent')]).toEqual([true, false]);
  (await index.get('title', 'y'))[0]!.properties.name = 'changed by the caller';
  expect(await get('y')).toBe('b');
  await index.setCacheCapacity('title', 0);
  expect([await misses('y'), await misses('y')]).toEqual([true, true]);
});

test("this process's writes show at once, and cost only the results that they touch", async () => {
  const graph = await fresh();
  const { index, nodes, get, misses } = await cached(graph);
  const other = await connectBare({ schema: graph.schema });
  onTestFinished(() => other.close());
  const steps: [write: () => Promise<unknown>, expected: string][] = [
    [() => index.add(nodes.a, 'title', 7), 'a'],
    [() => graph.transaction(() => index.add(nodes.b, 'title', '7')), 'a b'],
    [() => graph.nodes.update(nodes.a, { name: 'A' }), 'A b'],
    [() => other.nodes.update(nodes.b.id, { name: 'B' }), 'A B'],
    [() => index.remove(nodes.b), 'A'],
    [() => psqlOf(graph)(`delete from @node where id = ${nodes.a.id}`), ''],
  ];
  await Promise.all([get(7), get('z')]);
  for (const [write, expected] of steps) {
    await write();
    expect([await get(7), await misses('z')]).toEqual([expected, false]);
  }
  await index.remove(nodes.c);
  await get('z');
  await index.delete();
  await expect(get('z')).rejects.toMatchObject({ code: 'INDEX_DELETED' });
});

test('transactions bypass it, so it never holds what they undo', async () => {
  const graph = await fresh();
  const { index, nodes, get } = await cached(graph);
  await get('x');
  const undone = graph.transaction(async () => {
    await index.add(nodes.b, 'title', ['x', 'new']);
    expect([await get('x'), await get('new')]).toEqual(['a b', 'b']);
    throw new Error('undone');
  });
  await expect(undone).rejects.toThrow('undone');
  expect([await get('x'), await get('new')]).toEqual(['a', '']);
});

test('a write too large for the log empties the cache, and reloads no projection', async () => {
  const graph = await fresh();
  await keepOnCoordinator(graph);
  const { index, nodes, get } = await cached(graph);
  const projection = await graph.project();
  await index.addMany(Array.from({ length: 10_001 }, (_, at) => [nodes.c, 'title', at]));
  expect(await get(5)).toBe('c');
  await index.remove(nodes.c);
  expect(await get(5)).toBe('');
  await graph.paths.shortest(nodes.a, nodes.b).first();
  expect(projection.stats).toMatchObject({ loads: 1, searches: 1 });
  projection.drop();
});

test('a relationship leaves the cache when it changes or its node goes', async () => {
  const graph = await fresh();
  await keepOnCoordinator(graph);
  const node = await graph.nodes.create([]);
  const link = await graph.relationships.create(node, 'R', node, { n: 1 });
  const index = await graph.indexes.forRelationships('cached');
  await index.add(link, 'k', 'v');
  void index.setCacheCapacity('k', 5, LONG);
  await index.get('k', 'v');
  expect(await statementsOf(graph, () => index.get('k', 'v'))).toEqual([]);
  await graph.relationships.update(link, { n: 2 });
  expect(await index.get('k', 'v')).toMatchObject([{ properties: { n: 2 } }]);
  await graph.nodes.delete(node);
  expect(await index.get('k', 'v')).toEqual([]);
});

test('a log that is emptied loses no write, and one that is dropped ends the cache', async () => {
  const graph = await openGraph();
  const { index, nodes, get, misses } = await cached(graph);
  const warnings = collectWarnings();
  await get('x');
  await index.add(nodes.b, 'title', 'x');
  await psqlOf(graph)('truncate @projection_log');
  expect([await get('x'), await misses('x')]).toEqual(['a b', false]);
  await graph.migrate({ projections: false });
  await index.remove(nodes.a);
  expect([await get('x'), await misses('x')]).toEqual(['b', true]);
  await expect.poll(() => warnings).toEqual([expect.stringContaining('caches of indexes')]);
});
