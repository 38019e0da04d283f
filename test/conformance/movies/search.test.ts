import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { HasMany, Node, NodeEntity, Property, Relationship, RelationshipEntity } from 'kithgraph';
import type { Many } from 'kithgraph';
import { expect, test } from 'vitest';
import { openGraph } from '../../support/graphs.js';
import { dataPath } from '../data.js';

@Node()
class Person extends NodeEntity {
  @Property('string') name!: string;
}

@Node()
class Movie extends NodeEntity {
  @Property('string', { search: { analyzer: 'english' } }) title!: string;
  @Property('integer', { search: 'exact' }) year!: number;
  @HasMany(() => Person, { via: () => ActedIn }) actors!: Many<Person, ActedIn>;
}

@Relationship({ from: () => Person, to: () => Movie })
class ActedIn extends RelationshipEntity<Person, Movie> {}

const read = (name: string) =>
  parse<Record<string, string>>(readFileSync(dataPath('movies', name)), { columns: true });

test('misspelt and partial titles find their films, and lead to the actors in the files', async () => {
  const graph = await openGraph([Movie]);
  const [films, people, roles] = [read('new_movies.csv'), read('people.csv'), read('actors.csv')];
  const movies = graph.repository(Movie);
  const stored = await movies.createMany(
    films.map((it) => ({ title: it.title!, year: Number(it.releaseYear) })),
  );
  const persons = await graph.repository(Person).createMany(people.map((it) => ({ name: it.name! })));
  const movieOf = new Map(films.map((it, at) => [it.movieId, stored[at]!]));
  const personOf = new Map(people.map((it, at) => [it.personId, persons[at]!]));
  const links = roles.map((it) => [personOf.get(it.personId)!, movieOf.get(it.movieId)!] as const);
  await graph.repository(ActedIn).createMany(links.map(([person, movie]) => [person, movie]));

  for (const [query, title] of [
    ['title:matrix~', 'The Matrix'],
    ['title:(matirx~ relaoded~)', 'The Matrix Reloaded'],
    ['title:*atrix AND year:[1990 TO 1999]', 'The Matrix'],
    ['title:(shawsh* redem*)', 'The Shawshank Redemption'],
    ['title:"ghosts darkness"~2', 'The Ghost and the Darkness'],
    ['title:amelie', 'Amélie'],
  ] as const) {
    const best = movies.search(query).limit(1);
    expect([query, await best.pluck('title')]).toEqual([query, [title]]);
    const cast = links.filter(([, movie]) => movie.title === title).map(([{ name }]) => name);
    expect(cast.length).toBeGreaterThan(0);
    expect((await best.actors.pluck('name')).sort()).toEqual(cast.sort());
  }
  const partial = films.filter(({ title }) => /termin/i.test(title!)).map(({ title }) => title);
  expect((await movies.search('title:*termin*').pluck('title')).sort()).toEqual(partial.sort());
});
