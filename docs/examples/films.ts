// Loads who acted in what, and plays six degrees of Kevin Bacon:
//
//   npx tsx docs/examples/films.ts PATH [FROM TO]
//
// PATH is a tab-separated file with no header, the actor in its third column and the film in its
// fourth. Or it is a folder with people.csv, new_movies.csv and actors.csv, the movie data of
// https://github.com/neo4j-contrib/training. The graph goes in the schema films of DATABASE_URL, or
// else of the embedded database. A second run replaces the first one's data.
import { connect, KithgraphError, type BulkCounts, type Graph } from 'kithgraph';
import { Actor, costars, Film } from './films/models.js';
import { InputError, readRoles } from './films/roles.js';

const ROLES = { types: ['ACTED_IN'], direction: 'both' } as const;

async function main([path, from = 'Tom Cruise', to = 'Kevin Bacon']: string[]): Promise<void> {
  if (path === undefined)
    throw new InputError('Name a film file, or the folder of the movie data.');
  const graph = await connect({ models: [Actor, Film], schema: 'films' });
  try {
    await graph.migrate();
    const began = performance.now();
    const { nodes, relationships } = await loadRoles(graph, path);
    const seconds = ((performance.now() - began) / 1000).toFixed(1);
    console.log(`Loaded ${nodes} actors and films and ${relationships} roles in ${seconds} s`);
    const [start, end] = [await actorNamed(graph, from), await actorNamed(graph, to)];
    await showCostars(graph, end);
    await showDegrees(graph, start, end);
    await showWalk(graph, end);
    await showCentre(graph);
  } finally {
    await graph.close();
  }
}

function loadRoles(graph: Graph, path: string): Promise<BulkCounts> {
  return graph.transaction(async () => {
    await graph.repository(Actor).all().deleteAll();
    await graph.repository(Film).all().deleteAll();
    return graph.bulk(async (load) => {
      for await (const role of readRoles(path)) {
        const actor = await load.node(Actor, role.actor, { key: 'code' });
        const film = await load.node(Film, role.film, { key: 'code' });
        await load.relationship(actor, 'ACTED_IN', film);
      }
    });
  });
}

async function actorNamed(graph: Graph, name: string): Promise<Actor> {
  const actor = await graph.repository(Actor).findBy({ name });
  if (actor === null) throw new InputError(`No actor is named ${name}.`);
  return actor;
}

async function showCostars(graph: Graph, actor: Actor): Promise<void> {
  const self = graph.repository(Actor).matchTo(actor);
  const direct = await self.through(costars).count();
  const near = await self.repeat(costars, { max: 2 }).distinct().except(actor).count();
  console.log(`${actor.name} has ${direct} co-stars, and ${near} actors within two degrees`);
}

async function showDegrees(graph: Graph, from: Actor, to: Actor): Promise<void> {
  const path = await graph.paths.shortest(from, to).both('ACTED_IN').first();
  // Each degree is two relationships: to a film, and from there to another actor.
  console.log(`Degrees from ${from.name} to ${to.name}: ${path ? path.length / 2 : 'no link'}`);
  if (path) console.log(`  ${path.nodes.map((node) => node.properties.name).join(' -> ')}`);
}

async function showWalk(graph: Graph, from: Actor): Promise<void> {
  const [walk = []] = await graph.analytics.randomWalks({ ...ROLES, from: [from], length: 6 });
  const nodes = await Promise.all(walk.map((id) => graph.nodes.get(id)));
  console.log(`A random walk: ${nodes.map((node) => node.properties.name).join(' -> ')}`);
}

/** Exact closeness takes a search from each node, so a sample first picks the likely ones. */
async function showCentre(graph: Graph): Promise<void> {
  const actors = graph.repository(Actor);
  const best = (scores: Iterable<[number, number]>, count: number) =>
    [...scores].sort((a, b) => b[1] - a[1]).slice(0, count);
  const isActor = new Set(await actors.pluck('id'));
  const rough = [...(await graph.analytics.closeness({ ...ROLES, sample: 200, seed: 1 }))];
  const ofActors = rough.filter(([id]) => isActor.has(id));
  const nodes = best(ofActors, 100).map(([id]) => id);
  const exact = await graph.analytics.closeness({ ...ROLES, nodes });
  console.log('The most central actors, by closeness:');
  for (const [id, score] of best(exact, 5)) {
    console.log(`  ${score.toFixed(4)} ${(await actors.get(id)).name}`);
  }
}

try {
  await main(process.argv.slice(2));
} catch (error) {
  if (!(error instanceof InputError || error instanceof KithgraphError)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}
