import { float } from 'kithgraph';
import { expect, test } from 'vitest';
import { openGraph } from '../../support/graphs.js';
import { addLine, PAST_A_BATCH } from '../../support/loads.js';
import { schoolModels, Student } from '../../support/school.js';

const byName = { key: 'name' } as const;

test('a key finds stored nodes and those of the load, and leaves them as they are', async () => {
  const graph = await openGraph();
  const stored = await graph.nodes.create(['Actor', 'Singer'], { name: 'Elvis', born: 1935 });
  const counts = await graph.bulk(async (load) => {
    const unkeyed = await load.node('Actor', { name: 'Bo' });
    const cy = await load.node('Actor', { name: 'Cy' }, byName);
    const later = await load.node(['Actor', 'Star'], { name: 'Di' });
    expect(await load.node('Actor', { name: 'Elvis', born: 1 }, byName)).toBe(stored.id);
    expect(await load.node('Actor', { name: 'Bo' }, byName)).toBe(unkeyed);
    expect(await load.node('Actor', { name: 'Cy' }, byName)).toBe(cy);
    expect(await load.node('Actor', { name: 'Di' }, byName)).toBe(later);
    expect(await load.node('Film', { name: 'Elvis' }, byName)).not.toBe(stored.id);
  });
  expect(counts.nodes).toBe(4);
  expect((await graph.nodes.get(stored.id)).properties.born).toBe(1935);
});

test('a key first used late finds nodes that are written, on their way, or held back', async () => {
  const graph = await openGraph();
  const counts = await graph.bulk(async (load) => {
    const ids = await addLine(load, 2 * PAST_A_BATCH);
    const found = [];
    for (const n of ids.keys()) found.push(await load.node('Stop', { n }, { key: 'n' }));
    expect(found).toEqual(ids);
  });
  expect(counts.nodes).toBe(2 * PAST_A_BATCH);
});

/** The values of one row are equal, and differ from those of every other. */
const EQUALS = [
  [1, float(1), 1n],
  ['1'],
  ['007'],
  [7],
  [0.1],
  [1e21, 10n ** 21n],
  [2n ** 53n],
  [2n ** 53n + 1n],
  [true],
  ['true'],
  [new Date(0), new Date(0)],
  [new Date(0).toISOString()],
  ['é'],
  ['e\u0301'],
  ['É😀'],
  ['þ'],
  ['þÿ'],
  [''],
  [[1, 2]],
  [[2, 1]],
  [
    { a: 1, b: '2' },
    { b: '2', a: 1 },
  ],
  [{ a: 1, b: 2 }],
];

test.each([
  ['few', 0],
  ['many', 1100],
])('among %s stored nodes, keys are equal just when a filter says so', async (_, others) => {
  const graph = await openGraph();
  const ids: number[] = [];
  await graph.bulk(async (load) => {
    await addLine(load, others, 'Thing');
    for (const [v] of EQUALS) ids.push(await load.node('Thing', { v }, { key: 'v' }));
  });
  expect(new Set(ids).size).toBe(EQUALS.length);
  for (const [at, values] of EQUALS.entries()) {
    const v = values.at(-1);
    await graph.bulk(async (load) => {
      expect(await load.node('Thing', { v }, { key: 'v' })).toBe(ids[at]);
    });
    expect((await graph.nodes.findBy('Thing', { v } as never))?.id).toBe(ids[at]);
  }
});

test('a key of several properties needs all of them to agree', async () => {
  const graph = await openGraph();
  const key = ['title', 'year'];
  const stored = await graph.nodes.create(['Film'], { title: 'Heat', year: 1995 });
  const counts = await graph.bulk(async (load) => {
    expect(await load.node('Film', { year: 1995, title: 'Heat' }, { key })).toBe(stored.id);
    await load.node('Film', { title: 'Heat', year: 1986 }, { key });
    await load.node('Film', { title: 'Heat', year: 1986 }, { key });
  });
  expect(counts.nodes).toBe(1);
});

test('a few keys are looked up singly, and many cost no statement each', async () => {
  const graph = await openGraph(schoolModels);
  const loadStudents = async (from: number, to: number) => {
    graph.log.length = 0;
    const { nodes } = await graph.bulk(async (load) => {
      for (let n = from; n < to; n++) await load.node(Student, { name: `S${n}` }, byName);
    });
    return { nodes, readAll: graph.log.some(({ sql }) => sql.startsWith('declare')) };
  };
  await loadStudents(0, 3000);
  expect(await loadStudents(2998, 3001)).toEqual({ nodes: 1, readAll: false });
  expect(await loadStudents(0, 4000)).toEqual({ nodes: 999, readAll: true });
  expect(graph.log.length).toBeLessThan(100);
});

test('calls that are made at once with one key get one node', async () => {
  const graph = await openGraph();
  const counts = await graph.bulk(async (load) => {
    const names = Array.from({ length: 100 }, (_, at) => `N${at % 40}`);
    const ids = await Promise.all(names.map((name) => load.node('A', { name }, byName)));
    expect(ids.slice(40, 80)).toEqual(ids.slice(0, 40));
  });
  expect(counts.nodes).toBe(40);
});
