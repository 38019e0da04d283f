import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, inject, test } from 'vitest';
import { folderWith } from '../../support/command.js';
import { asDeveloped, install, pack, TSX } from '../../support/installed.js';
import { emptyDatabase, ROOT, run } from '../../support/programs.js';
import { dataPath } from '../data.js';

interface Vertex {
  readonly name: string;
  readonly next: Vertex[];
}

/** The data as plain objects, to work out each answer with no database. */
function readMovies(): { actors: Vertex[]; all: Vertex[] } {
  const rows = (name: string) => parse(readFileSync(dataPath('movies', name)), { from_line: 2 });
  const byId = (name: string) =>
    new Map(rows(name).map(([id, name]): [unknown, Vertex] => [id, { name: name!, next: [] }]));
  const [people, films] = [byId('people.csv'), byId('new_movies.csv')];
  for (const [person, film] of rows('actors.csv')) {
    people.get(person)!.next.push(films.get(film)!);
    films.get(film)!.next.push(people.get(person)!);
  }
  const linked = (map: Map<unknown, Vertex>) => [...map.values()].filter((it) => it.next.length);
  return { actors: linked(people), all: [...linked(people), ...linked(films)] };
}

function distancesFrom(start: Vertex): Map<Vertex, number> {
  const distances = new Map([[start, 0]]);
  for (const [vertex, distance] of distances) {
    for (const next of vertex.next) if (!distances.has(next)) distances.set(next, distance + 1);
  }
  return distances;
}

test('the film program answers rightly on the movie data, from the installed package', async () => {
  const folder = folderWith();
  const cwd = await install(join(folder, 'app'), await pack(folder), asDeveloped('csv-parse'));
  for (const name of ['films.ts', 'films']) {
    cpSync(join(ROOT, 'docs/examples', name), join(cwd, name), { recursive: true });
  }
  const env = inject('engine') === 'postgres' ? { DATABASE_URL: await emptyDatabase() } : {};
  const args = [TSX, 'films.ts', dataPath('movies'), 'Charles Chaplin', 'Kevin Bacon'];
  const output = await run(process.execPath, args, { cwd, env });

  const { actors, all } = readMovies();
  const named = (name: string) => actors.find((it) => it.name === name)!;
  const fromBacon = distancesFrom(named('Kevin Bacon'));
  const at = (distance: number) => [...fromBacon.values()].filter((it) => it === distance).length;
  const degrees = fromBacon.get(named('Charles Chaplin'))! / 2;
  expect(output).toContain(`Loaded ${all.length} actors and films and 57136 roles`);
  expect(output).toContain(`has ${at(2)} co-stars, and ${at(2) + at(4)} actors within two`);
  expect(output).toContain(`to Kevin Bacon: ${degrees}\n  Charles Chaplin -> `);

  const walk = /A random walk: (.*)/.exec(output)![1]!.split(' -> ');
  let reached = [named('Kevin Bacon')];
  for (const name of walk.slice(1)) {
    reached = reached.flatMap(({ next }) => next.filter((it) => it.name === name));
  }
  expect([walk.length, reached.length > 0]).toEqual([7, true]);

  const busy = actors.filter(({ next }) => next.length >= 20);
  const scores = busy.map((actor) => {
    const distances = [...distancesFrom(actor).values()];
    const sum = distances.reduce((a, b) => a + b);
    return { ...actor, score: (distances.length - 1) ** 2 / sum / (all.length - 1) };
  });
  const best = scores.sort((a, b) => b.score - a.score).slice(0, 5);
  expect(output).toContain(best.map((it) => `  ${it.score.toFixed(4)} ${it.name}\n`).join(''));
});
