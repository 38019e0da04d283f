import type { Graph } from 'kithgraph';
import { expect } from 'vitest';
import { Actor, Address, Film, Person, Role, Studio } from './models.js';
import { LONG_WORD, migrations, ODD_LABELS, ODD_VALUES } from './write.js';

/**
 * Reads back all that `writeEveryFeature` stored, and then writes on.
 *
 * @param bare The same graph with no models, which knows the rules only from the catalog.
 */
export async function expectEveryFeature(graph: Graph, bare: Graph): Promise<void> {
  expect(await bare.check()).toEqual({ ok: true, problems: [] });
  const plan = await graph.migrate({ migrations, projections: true, drop: true, dryRun: true });
  // These come only where the server has pg_trgm.
  const changes = plan.changes.filter(({ description }) => !description.includes('trigram'));
  expect([changes, plan.migrations]).toEqual([[], []]);
  await expectRows(graph);
  await expectIndexes(graph);
  await expectProjection(graph, bare);
  await expectRules(bare);
  expect(await bare.check()).toEqual({ ok: true, problems: [] });
}

async function expectRows(graph: Graph): Promise<void> {
  expect([await graph.nodes.count(), await graph.relationships.count()]).toEqual([8, 5]);
  const ada = await graph.repository(Person).findBy({ born: new Date('1970-02-03T04:05:06.007Z') });
  expect(ada).toBeInstanceOf(Actor);
  expect(ada?.address).toStrictEqual(Object.assign(new Address(), { city: 'Rome' }));
  expect(await ada?.knows.pluck('name')).toEqual(['Bo']);
  expect(await graph.repository(Studio).films.toArray()).toMatchObject([
    {
      ...{ title: 'Running Engines', rating: 8, colour: true, gross: 9007199254740993n },
      ...{ genres: ['drama', 'history'], awards: ['palm', 1], version: 2 },
      ...{ createdAt: expect.any(Date), updatedAt: expect.any(Date) },
    },
  ]);
  const odd = await graph.nodes.findBy('a:b', { big: ODD_VALUES.big });
  expect([odd?.labels, odd?.properties]).toEqual([ODD_LABELS, { ...ODD_VALUES, whole: 3 }]);
  const { rows } = await graph.query('MATCH (n:`100%`) RETURN n.whole / 2 AS half');
  expect(rows).toEqual([{ half: 1.5 }]);
}

async function expectIndexes(graph: Graph): Promise<void> {
  const { indexes } = graph;
  expect(await graph.repository(Film).search('title:"run engine"').count()).toBe(1);
  expect(await graph.repository(Person).search('name:Bo').pluck('name')).toEqual(['Bo']);
  expect(await graph.repository(Role).search('part:countess').pluck('cost')).toEqual([3]);
  const codes = await indexes.forNodes('codes', { type: 'exact' });
  const [bo] = await codes.get('code', LONG_WORD);
  expect(await codes.query('year:[200 TO 2000]')).toMatchObject([{ entity: bo }]);
  expect(await codes.putIfAbsent(bo!, 'code', 'A1')).toMatchObject({ properties: { name: 'Ada' } });
  await codes.remove(bo!, 'code', LONG_WORD);
  expect(await codes.get('code', LONG_WORD)).toEqual([]);
  const notes = await indexes.forRelationships('notes');
  expect(await notes.query(`text:cafe AND text:sings AND text:${LONG_WORD}`)).toHaveLength(1);
  expect(await (await indexes.forNodes('node_auto_index')).get('city', 'Oslo')).toHaveLength(1);
  expect(await indexes.automatic('relationship')).toEqual({ enabled: false, keys: ['part'] });
  const { rows } = await graph.query('CALL db.indexes() YIELD name RETURN name');
  expect(rows).toContainEqual({ name: 'since' });
}

async function expectProjection(graph: Graph, writer: Graph): Promise<void> {
  const projection = await graph.project();
  const hops = async () => (await graph.paths.shortest(3, 1).both().first())?.length;
  expect(await hops()).toBe(3);
  await writer.relationships.create(3, 'VISITS', 1);
  expect(await hops()).toBe(1);
  expect(projection.stats).toMatchObject({ searches: 2, catchUps: 1, loads: 1 });
}

async function expectRules(bare: Graph): Promise<void> {
  const [studio, ada, bo, film] = [1, 2, 3, 4];
  const other = await bare.nodes.create(['Studio'], { city: 'Oslo', number: 2 });
  const duplicates = [
    () => bare.nodes.create(['Person'], { name: 'Ada' }),
    () => bare.nodes.create(['Ticket'], { code: 'a' }),
    () => bare.nodes.update(other, { number: 1 }),
    () => bare.relationships.create(bo, 'KNOWS', ada),
    () => bare.relationships.create(ada, 'ACTED_IN', film),
    () => bare.relationships.create(film, 'MADE_AT', other),
  ];
  for (const write of duplicates) {
    await expect(write()).rejects.toMatchObject({ code: 'UNIQUE_VIOLATION' });
  }
  await expect(bare.nodes.delete(studio)).rejects.toMatchObject({ code: 'DELETE_RESTRICTED' });
  const { properties } = await bare.nodes.create(['Film'], { title: 'A Sequel' });
  expect(Object.keys(properties).sort()).toEqual(['createdAt', 'title', 'updatedAt']);
  await bare.nodes.delete(film);
  expect(await bare.nodes.count('Poster')).toBe(0);
}
