import { float, type Graph, type MigrationTools } from 'kithgraph';
import { Actor, Film, Person, Studio } from './models.js';

/** Longer than an index entry holds in its btree. */
export const LONG_WORD = 'ab'.repeat(150);

export const ODD_LABELS = ['100%', 'a:b', 'é'];

/** One of each stored form, as it is read with no model. */
export const ODD_VALUES = {
  text: `it's "quoted" \\ 😀\n`,
  integer: Number.MAX_SAFE_INTEGER,
  fraction: 0.1,
  flag: false,
  big: -(2n ** 70n),
  early: new Date('0000-01-01T00:00:00.000Z'),
  list: [1, 'two', null, [3n, new Date(0)]],
  object: { inner: { $date: 'no tag' }, nothing: null },
  tagged: { $bigint: 'no tag' },
};

export const migrations = {
  '001-rename': ({ renameLabel }: MigrationTools) => renameLabel('Movie', 'Film'),
};

/** Uses every feature that stores something, on a graph with `models` and an empty schema. */
export async function writeEveryFeature(graph: Graph): Promise<void> {
  await graph.migrate({ migrations, projections: true });
  await graph.query('CREATE CONSTRAINT code FOR (t:Ticket) REQUIRE t.code IS UNIQUE');
  await graph.query('CREATE INDEX since FOR ()-[r:KNOWS]-() ON (r.since)');
  await graph.indexes.setAutomatic('node', { keys: ['city'] });
  await graph.indexes.setAutomatic('relationship', { keys: ['part'], enabled: false });

  const studio = await graph.repository(Studio).create({ city: 'Oslo', number: 1 });
  const born = new Date('1970-02-03T04:05:06.007Z');
  const ada = await graph
    .repository(Actor)
    .create({ name: 'Ada', born, address: { city: 'Rome' } });
  const bo = await graph.repository(Person).create({ name: 'Bo' });
  const film = await graph.repository(Film).create({
    title: 'Running Engines',
    rating: 7,
    gross: 9007199254740993n,
    genres: ['drama', 'history'],
    awards: ['palm', 1],
  });
  await graph.repository(Film).update(film, { rating: 8 });
  await film.studio.set(studio);
  await film.posters.create({});
  await ada.knows.add(bo);
  const role = await ada.films.add(film, { part: 'The Countess', cost: 3 });
  await graph.nodes.create(ODD_LABELS, { ...ODD_VALUES, whole: float(3) });
  await graph.query("CREATE (:Ticket {code: 'a'})");
  await graph.bulk(async (load) => load.relationship(await load.node([]), 'ABOUT', film));

  const codes = await graph.indexes.forNodes('codes');
  await codes.putIfAbsent(ada, 'code', 'A1');
  await codes.addMany([
    [bo, 'code', LONG_WORD],
    [bo, 'year', 1999],
  ]);
  const notes = await graph.indexes.forRelationships('notes', { analyzer: 'english' });
  await notes.add(role, 'text', `Cafés of singing ${LONG_WORD}`);
  await graph.project();
}
