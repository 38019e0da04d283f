import {
  Node,
  NodeEntity,
  Property,
  type AnalyticsProgress,
  type Default,
  type Graph,
} from 'kithgraph';
import { sql } from 'kysely';
import { describe, expect, test } from 'vitest';
import { analysed } from '../../support/analysed.js';
import { SOURCES, storeLarge } from '../../support/drawn-graphs.js';
import { openGraph } from '../../support/graphs.js';
import { refused } from '../../support/refusals.js';

/** A property of every node as it is stored, in the order of ids. */
async function stored({ schema, kysely }: Graph, key: string): Promise<(string | null)[]> {
  const { rows } = await sql<{
    text: string | null;
  }>`select (properties -> ${key}::text)::text as text
    from ${sql.id(schema, 'node')} order by id`.execute(kysely);
  return rows.map(({ text }) => text);
}

describe.each(SOURCES)('writing back from the %s', (source) => {
  const it = analysed(source);

  test('stores each value exactly, and keeps the other properties', async () => {
    const { analytics, nodes } = await it.draw('a->b->c');
    const key = `it's a "rank" \\ $1`;
    const ranks = await analytics.pageRank({ write: key });
    for (const [name, { id }] of Object.entries(nodes)) {
      expect((await it.graph.nodes.get(id)).properties).toEqual({ name, [key]: ranks.get(id) });
    }
  });

  test('stores counts and ids as integers, and all else as floats', async () => {
    const { analytics, nodes } = await it.draw('a-1->b-1->c');
    const written = async (call: Promise<unknown>) => (
      await call,
      String(await stored(it.graph, 'x'))
    );
    const write = 'x';
    expect(await written(analytics.degree({ write }))).toBe('1,2,1');
    expect(await written(analytics.degree({ write, weight: 'cost' }))).toBe('1.0,2.0,1.0');
    expect(await written(analytics.betweenness({ write }))).toBe('0.0,1.0,0.0');
    expect(await written(analytics.triangles({ write }))).toBe('0,0,0');
    expect(await written(analytics.distances(nodes.a!, { write }))).toBe('0,1,2');
    expect(await written(analytics.topologicalOrder({ write, direction: 'in' }))).toBe('2,1,0');
    expect(await written(analytics.randomWalks({ write }))).toBe('1,2,3');
    const { id } = nodes.a!;
    expect(await written(analytics.weakComponents({ write }))).toBe(`${id},${id},${id}`);
  });

  test('removes an old value from a node that now has none', async () => {
    const { analytics, nodes } = await it.draw('a->b->c->b');
    await analytics.distances(nodes.a!, { write: 'x' });
    await analytics.distances(nodes.c!, { write: 'x' });
    expect(await stored(it.graph, 'x')).toEqual([null, '1', '0']);
    await analytics.findCycle({ write: 'x' });
    expect(await stored(it.graph, 'x')).toEqual([null, '0', '1']);
    await analytics.topologicalOrder({ write: 'x' });
    expect(await stored(it.graph, 'x')).toEqual([null, '0', '1']);
  });

  test('leaves the nodes that were not asked for alone', async () => {
    const { analytics, nodes } = await it.draw('a->b->c');
    await analytics.degree({ write: 'x' });
    await analytics.barycenter({ nodes: [nodes.c!, nodes.b!], write: 'x' });
    expect(await stored(it.graph, 'x')).toEqual(['1', '1.0', '0.0']);
  });

  test('joins a transaction, and rolls back with it', async () => {
    const { analytics } = await it.draw('a->b');
    const undone = it.graph.transaction(async () => {
      await analytics.degree({ write: 'x' });
      expect(await stored(it.graph, 'x')).toEqual(['1', '1']);
      throw new Error('undo');
    });
    await expect(undone).rejects.toThrow('undo');
    expect(await stored(it.graph, 'x')).toEqual([null, null]);
  });
});

@Node()
class Page extends NodeEntity {
  @Property('integer', { nullable: true }) links!: number | null;
  @Property('integer', { nullable: true, unique: true }) place!: number | null;
  @Property({ timestamp: 'updated' }) updatedAt!: Default<Date>;
  @Property({ version: true }) version!: Default<number>;
}

describe('writing back', () => {
  test('moves the version and the timestamp of just the nodes that change', async () => {
    const graph = await openGraph([Page]);
    const long = new Date('2001-01-01T00:00:00Z');
    const same = await graph.nodes.create(['Page'], { links: 0, updatedAt: long });
    const stale = await graph.nodes.create(['Page'], { links: 5, updatedAt: long });
    const other = await graph.nodes.create(['Other']);
    const pages = graph.repository(Page);
    const held = await pages.get(stale.id);

    await graph.analytics.degree({ write: 'links' });
    expect(await pages.get(same.id)).toMatchObject({ links: 0, version: 1, updatedAt: long });
    const changed = await pages.get(stale.id);
    expect(changed).toMatchObject({ links: 0, version: 2 });
    expect(changed.updatedAt.getTime()).toBeGreaterThan(long.getTime());
    expect((await graph.nodes.get(other.id)).properties).toEqual({ links: 0 });
    held.links = 6;
    await refused(pages.save(held), 'STALE_ENTITY');
  });

  test('writes all or nothing, over several statements', async () => {
    const graph = await openGraph([Page]);
    await storeLarge(graph, 10_001, []);
    const count = async () => (await stored(graph, 'place')).filter(Boolean).length;

    const controller = new AbortController();
    const onProgress = ({ phase, fraction }: AnalyticsProgress) =>
      phase === 'write' && fraction > 0 && controller.abort();
    const { signal } = controller;
    await refused(graph.analytics.degree({ write: 'place', onProgress, signal }), 'CANCELLED');
    expect(await count()).toBe(0);

    await graph.repository(Page).createMany([{}, {}]);
    await refused(graph.analytics.degree({ write: 'place' }), 'UNIQUE_VIOLATION');
    expect(await count()).toBe(0);

    await graph.analytics.topologicalOrder({ write: 'place' });
    expect(await stored(graph, 'place')).toEqual(
      Array.from({ length: 10_003 }, (_, at) => `${at}`),
    );
  });

  test('is undone by a listener that throws, whose own writes stay', async () => {
    const graph = await openGraph();
    await graph.nodes.create([]);
    let noting: Promise<unknown> | undefined;
    const onProgress = ({ phase, fraction }: AnalyticsProgress) => {
      if (phase !== 'write' || fraction < 1) return;
      noting = graph.nodes.create(['Note']);
      throw new Error('enough');
    };
    await expect(graph.analytics.degree({ write: 'x', onProgress })).rejects.toThrow('enough');
    await noting;
    expect(await stored(graph, 'x')).toEqual([null, null]);
  });
});
