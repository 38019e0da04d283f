import type { BulkProgress } from 'kithgraph';
import { sql } from 'kysely';
import { expect, test } from 'vitest';
import { keepOnCoordinator } from '../../support/citus.js';
import { openGraph } from '../../support/graphs.js';
import { addLine, countsOf, indexesOf, LARGE, PAST_A_BATCH } from '../../support/loads.js';
import { refused } from '../../support/refusals.js';

const NOTHING = { nodes: 0, relationships: 0 };

test('progress counts written rows, and a fast source is held within two batches', async () => {
  const graph = await openGraph();
  const reports: BulkProgress[] = [];
  const total = 15_000;
  let furthestAhead = 0;
  await graph.bulk(
    async (load) => {
      for (let added = 1; added <= total; added++) {
        await load.node('A');
        furthestAhead = Math.max(furthestAhead, added - (reports.at(-1)?.nodes ?? 0));
      }
    },
    { onProgress: (progress) => reports.push(progress) },
  );
  expect(furthestAhead).toBeLessThanOrEqual(2 * 4096);
  expect(reports.map(({ phase, nodes }) => `${phase} ${nodes}`)).toEqual([
    ...[4096, 8192, 12_288, total].map((nodes) => `loading ${nodes}`),
    `indexing ${total}`,
    `analyzing ${total}`,
  ]);
  expect(graph.log.filter((event) => event.sql.startsWith('copy'))).toHaveLength(4);
});

test('large values make small batches', async () => {
  const graph = await openGraph();
  const text = 'x'.repeat(2 ** 20);
  const written: number[] = [];
  await graph.bulk(
    async (load) => {
      for (let n = 0; n < 5; n++) await load.node('A', { text });
    },
    { onProgress: ({ nodes }) => written.push(nodes) },
  );
  expect(written).toEqual([4, 5, 5]);
});

test('an error of the caller, after rows were written, leaves the graph as it was', async () => {
  const graph = await openGraph();
  const before = await indexesOf(graph);
  const error = new Error('The source broke.');
  const loading = graph.bulk(async (load) => {
    for (let n = 0; n < 2 * PAST_A_BATCH; n++) await load.node('A');
    throw error;
  });
  await expect(loading).rejects.toBe(error);
  expect(graph.log.some((event) => event.sql.startsWith('copy'))).toBe(true);
  expect([await countsOf(graph), await indexesOf(graph)]).toEqual([NOTHING, before]);
});

test('a failed batch cannot be caught and gone past', async () => {
  const graph = await openGraph();
  const loading = graph.bulk(async (load) => {
    await load.relationship(await load.node('A'), 'R', -1);
    await graph.nodes.count().catch(() => undefined);
    await load.node('B').catch(() => undefined);
  });
  await refused(loading, 'NOT_FOUND');
  expect(await countsOf(graph)).toEqual(NOTHING);
});

test('what onProgress throws ends the load', async () => {
  const graph = await openGraph();
  const onProgress = ({ phase }: BulkProgress) => expect(phase).not.toBe('analyzing');
  await expect(graph.bulk((load) => load.node('A'), { onProgress })).rejects.toThrow('analyzing');
  expect(await countsOf(graph)).toEqual(NOTHING);
});

test.each(['loading', 'indexing', 'analyzing'])('a signal while %s rolls back', async (when) => {
  const graph = await openGraph();
  const before = await indexesOf(graph);
  const stop = new AbortController();
  const loading = graph.bulk((load) => addLine(load, LARGE), {
    signal: stop.signal,
    onProgress: ({ phase }) => phase === when && stop.abort(),
  });
  await refused(loading, 'CANCELLED');
  expect([await countsOf(graph), await indexesOf(graph)]).toEqual([NOTHING, before]);
});

test('a timer can stop a load whose calls never need the database', async () => {
  const graph = await openGraph();
  const stop = new AbortController();
  const loading = graph.bulk(
    async (load) => {
      await load.node('A', { n: 1 }, { key: 'n' });
      setTimeout(() => stop.abort());
      for (let n = 0; n < 2_000_000; n++) await load.node('A', { n: 1 }, { key: 'n' });
      expect.unreachable();
    },
    { signal: stop.signal },
  );
  await refused(loading, 'CANCELLED');
});

test('the planner knows the rows and labels of a load, in an empty or a live graph', async () => {
  const graph = await openGraph();
  const estimate = async (table: string, test: string) => {
    const { rows } = await sql`explain select from ${sql.id(graph.schema, table)}
      where ${sql.raw(test)}`.execute(graph.kysely);
    return Number(/Scan (?:on|using) [^(]*\(cost=\S+ rows=(\d+)/.exec(JSON.stringify(rows))![1]);
  };
  await graph.bulk((load) => addLine(load, LARGE));
  expect(await estimate('node', `labels = ':Stop:'`)).toBe(LARGE);
  expect(await estimate('relationship', `type = 'NEXT'`)).toBe(LARGE - 1);
  await graph.bulk((load) => addLine(load, 500, 'Halt'));
  expect(await estimate('node', `labels = ':Halt:'`)).toBe(500);
});

test('a projection sees each load, and nothing of one that failed', async () => {
  const graph = await openGraph();
  await keepOnCoordinator(graph);
  const projection = await graph.project();
  let ids: number[] = [];
  const hops = async () => (await graph.paths.shortest(ids[0]!, ids[40]!).first())?.length;
  await graph.bulk(async (load) => (ids = await addLine(load, LARGE)));
  expect(await hops()).toBe(40);
  await graph.bulk((load) => load.relationship(ids[0]!, 'NEXT', ids[30]!));
  const failing = graph.bulk(async (load) => {
    await load.relationship(ids[0]!, 'NEXT', ids[40]!);
    expect(await hops()).toBe(1);
    throw new Error('undone');
  });
  await expect(failing).rejects.toThrow('undone');
  expect(await hops()).toBe(11);
  expect(projection.stats).toMatchObject({ relationships: LARGE });
});
