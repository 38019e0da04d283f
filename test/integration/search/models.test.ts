import { connect, HasMany, increment, Node, NodeEntity, Property, Queries } from 'kithgraph';
import { Relationship, RelationshipEntity, type Many, type PropertyOptions } from 'kithgraph';
import { expect, onTestFinished, test } from 'vitest';
import { connectBare, openGraph, statementsOf, type TestGraph } from '../../support/graphs.js';
import { indexesOf, LARGE } from '../../support/loads.js';
import { psqlOf } from '../../support/projected.js';
import { refused } from '../../support/refusals.js';
import { sharedGraph } from '../../support/shared-graph.js';

@Node()
class Actor extends NodeEntity {
  @Property('string') name!: string;
}

@Node()
class Film extends NodeEntity {
  @Property('string', { unique: true, search: 'fulltext' }) title!: string;
  @Property('string', { nullable: true, name: 'story', search: { analyzer: 'english' } })
  plot!: string | null;
  @Property('integer', { nullable: true, search: 'exact' }) year!: number | null;
  @Property('string', { nullable: true, array: true, search: 'exact' }) tags!: string[] | null;
  @Property('integer', { nullable: true }) votes!: number | null;
  @HasMany(() => Actor, { via: () => Role }) actors!: Many<Actor, Role>;
}

@Node()
class Serial extends Film {
  @Property('string', { search: 'fulltext' }) network!: string;
}

@Relationship({ from: () => Film, to: () => Actor, unique: true })
class Role extends RelationshipEntity<Film, Actor> {
  @Property('string', { search: 'fulltext' }) part!: string;
}

const MODELS = [Film, Serial];
const fresh = sharedGraph(MODELS);

const titlesIn = (graph: TestGraph) => async (query: string) =>
  (await graph.repository(Film).search(query).orderBy('title').pluck('title')).join();

async function beside(graph: TestGraph, models: typeof MODELS = []): Promise<TestGraph> {
  const other = await connectBare({ schema: graph.schema, models });
  onTestFinished(() => other.close());
  return other;
}

test('a search starts a chain, best first, that is filtered and hopped from in one statement', async () => {
  const graph = await fresh();
  const films = graph.repository(Film);
  const [reloaded, matrix] = await films.createMany([
    { title: 'The Matrix Reloaded', votes: 1 },
    { title: 'The Matrix', votes: 2 },
    { title: 'Heat', plot: 'Robbers are running from a matrix of police', tags: ['Crime Drama'] },
  ]);
  await matrix!.actors.add(await graph.repository(Actor).create({ name: 'Ann' }), { part: 'Neo' });
  await reloaded!.actors.add(await graph.repository(Actor).create({ name: 'Bo' }), { part: 'Link' });
  const hits = films.search('title:matrx~');
  expect(await hits.actors.pluck('name')).toEqual(['Ann', 'Bo']);
  const hop = async () => expect(await hits.where({ votes: 1 }).actors.pluck('name')).toEqual(['Bo']);
  expect(await statementsOf(graph, hop)).toHaveLength(1);
  expect(await hits.orderBy('votes').first()).toEqual(reloaded);
  expect(await films.search('matrix').pluck('title')).toEqual([matrix!.title, reloaded!.title, 'Heat']);
  expect(await films.search('heat runs', { defaultOperator: 'AND' }).count()).toBe(1);
  expect(await films.search('matrix', { defaultKey: 'plot' }).count()).toBe(1);
  expect(await films.search(Queries.term('tags', 'Crime Drama')).count()).toBe(1);
  expect(await films.search('*:* -plot:*').count()).toBe(2);
  const first = await hits.page({ size: 1 });
  expect(await hits.page({ size: 1, after: first.next })).toEqual({ items: [reloaded], next: null });
  expect(await graph.repository(Role).search('neo').pluck('startId')).toEqual([matrix!.id]);
  expect(await hits.updateAll({ year: 1999 })).toBe(2);
  expect(await films.search('year:1999 -reloaded').deleteAll()).toBe(1);
});

test('a subclass is searched by its own properties and by those it inherits', async () => {
  const graph = await fresh();
  await graph.repository(Film).create({ title: 'Fargo 1996' });
  await graph.repository(Serial).create({ title: 'Fargo', network: 'FX' });
  expect(await graph.repository(Film).search('fargo').first()).toBeInstanceOf(Serial);
  expect(await graph.repository(Serial).search('fargo').count()).toBe(1);
  expect(await graph.repository(Serial).search('+title:fargo +network:fx').count()).toBe(1);
  await refused(titlesIn(graph)('network:fx'), 'INVALID_QUERY', 'title, plot, year, tags');
});

test('every write of a repository keeps the search current', async () => {
  const graph = await fresh();
  const [films, found] = [graph.repository(Film), titlesIn(graph)];
  const film = await films.create({ title: 'one', year: 1, tags: ['a', 'b'] });
  await films.save(Object.assign(film, { title: 'two', tags: [] }));
  expect([await found('one tags:*'), await found('two')]).toEqual(['', 'two']);
  await films.update(film, { year: increment(1) });
  expect([await found('year:1'), await found('year:2')]).toEqual(['', 'two']);
  await films.all().updateAll({ year: null, plot: 'chased' });
  expect([await found('year:*'), await found('chasing')]).toEqual(['', 'two']);
  await films.upsertMany(
    ['two', 'three'].map((title) => ({ title, plot: 'merged' })),
    { on: ['title'] },
  );
  await films.findOrCreate({ title: 'four' }, { plot: 'merging' });
  expect([await found('chasing'), await found('merge')]).toEqual(['', 'four,three,two']);
  const [roles, actor] = [graph.repository(Role), await graph.repository(Actor).create({ name: 'A' })];
  await film.actors.add(actor, { part: 'old' });
  await roles.upsertMany([[film, actor, { part: 'new' }]]);
  expect([await roles.search('old').count(), await roles.search('new').count()]).toEqual([0, 1]);
  const undone = graph.transaction(async () => {
    await Promise.all(['five', 'six'].map((title) => films.update(film, { title })));
    expect(await found('five six two')).toBe('six');
    throw new Error('undone');
  });
  await expect(undone).rejects.toThrow('undone');
  expect(await found('five six two')).toBe('two');
});

test('a writer with no models keeps the search current', async () => {
  const graph = await fresh();
  const [{ nodes, analytics }, found] = [await beside(graph), titlesIn(graph)];
  const film = await nodes.create(['Film'], { title: 'one' });
  const other = await nodes.create(['Book'], { title: 'one more' });
  expect(await found('one')).toBe('one');
  await nodes.addLabels(other, ['Film']);
  await nodes.update(film, { title: 'two', story: 'told' });
  expect([await found('one'), await found('plot:told')]).toEqual(['one more', 'two']);
  await nodes.removeLabels(other, ['Film']);
  expect(await psqlOf(graph)(`select from @node_entry where entity_id = ${other.id}`)).toEqual([]);
  await analytics.degree({ write: 'year' });
  expect(await found('year:0')).toBe('two');
});

test.each([3, LARGE])('a bulk load of %i films, with no models, is searchable at its end', async (size) => {
  const graph = await openGraph(MODELS);
  const loading = await beside(graph);
  const before = await indexesOf(graph);
  await loading.bulk(async (load) => {
    const actor = await load.node('Actor', { name: 'Ann' });
    for (let at = 0; at < size; at++) {
      await load.relationship(await load.node('Film', { title: `film ${at}` }), 'Role', actor, { part: `p${at}` });
    }
  });
  expect(await graph.repository(Film).search('film').count()).toBe(size);
  expect(await graph.repository(Role).search(`p${size - 1}`).count()).toBe(1);
  const dropped = loading.log.filter(({ sql }) => /drop constraint \w+_pkey/.test(sql));
  expect([dropped.length, await indexesOf(graph)]).toEqual([size === LARGE ? 2 : 0, before]);
});

test('data migrations keep the search current', async () => {
  const graph = await openGraph(MODELS);
  const found = titlesIn(graph);
  const film = await graph.nodes.create(['Movie'], { title: 'one', summary: 'told' });
  await graph.relationships.create(film, 'CAST', await graph.nodes.create(['Actor']), { part: 'x' });
  await graph.migrate({
    migrations: {
      async rename({ renameLabel, renameProperty, renameType }) {
        await renameLabel('Movie', 'Film');
        expect(await found('one')).toBe('one');
        await renameProperty({ label: 'Film' }, 'summary', 'story');
        await renameType('CAST', 'Role');
        expect([await found('told'), await graph.repository(Role).search('x').count()]).toEqual(['one', 1]);
      },
    },
  });
});

test('migrate() fills in what is stored, and mends what plain SQL wrote', async () => {
  const bare = await openGraph();
  const psql = psqlOf(bare);
  for (const title of ['one', 'two', 'three']) await bare.nodes.create(['Film'], { title, tags: [] });
  const graph = await beside(bare, MODELS);
  const found = titlesIn(graph);
  expect(String(await graph.migrate())).toContain('Film.title has fulltext search');
  expect(await found('t*')).toBe('three,two');
  await psql(`update @node set properties = '{"title": "ten"}' where id = 1`);
  await psql(`update @node set labels = ':Book:' where id = 2`);
  await psql(`insert into @node (labels, properties) values (':Film:', '{"title": "twelve"}')`);
  await graph.migrate();
  expect([await found('t*'), await found('one')]).toEqual(['ten,three,twelve', '']);
  expect(await psql('select from @node_entry')).toHaveLength(3);
  const again = await statementsOf(graph, () => graph.migrate());
  expect(again.filter((it) => /\b(insert|update|delete)\b/.test(it))).toEqual([]);
});

test('a changed analysis is indexed anew, and a dropped search leaves nothing', async () => {
  const graph = await openGraph(MODELS);
  await graph.repository(Film).create({ title: 'Running Scared' });
  @Node({ label: 'Film' })
  class Stemmed extends NodeEntity {
    @Property('string', { search: { analyzer: 'english' } }) title!: string;
  }
  const later = await beside(graph, [Stemmed as never]);
  await later.migrate();
  expect(await later.repository(Stemmed).search('runs').count()).toBe(1);
  expect(await psqlOf(graph)('select from @node_entry')).toHaveLength(1);
  await (await beside(graph)).migrate({ drop: true });
  expect(await psqlOf(graph)('select from @node_term')).toEqual([]);
});

test('a write that touches nothing searched is still one statement', async () => {
  const graph = await fresh();
  const film = await graph.repository(Film).create({ title: 'one' });
  const writes = [
    () => graph.repository(Actor).create({ name: 'Ann' }),
    () => graph.repository(Film).update(film, { votes: 1 }),
    () => graph.repository(Film).all().updateAll({ votes: 2 }),
    () => graph.repository(Film).delete(film),
  ];
  for (const write of writes) expect(await statementsOf(graph, write)).toHaveLength(1);
});

test('a search that a model cannot have is refused', async () => {
  const graph = await fresh();
  await refused(() => graph.repository(Actor).search('x'), 'INVALID_MODEL', 'nothing to search');
  await refused(() => graph.repository(Film).search('x', { sort: [] } as never), 'INVALID_ARGUMENT');
  const faults: [type: 'string' | 'json', search: unknown, text: string][] = [
    ['json', 'exact', 'is json'],
    ['string', 'fuzzy', 'exact, fulltext'],
    ['string', true, 'an object of options'],
    ['string', { provider: 'x' }, 'unknown option'],
    ['string', { analyzer: 'english', toLowerCase: false }, 'cannot keep case'],
  ];
  for (const [type, search, text] of faults) {
    @Node()
    class Faulty extends NodeEntity {
      @Property(type, { search } as PropertyOptions) value!: string;
    }
    await refused(connect({ url: 'memory:', models: [Faulty] }), 'INVALID_MODEL', text);
  }
});
