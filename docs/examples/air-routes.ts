// Loads the world's air routes, and asks about them:
//
//   npx tsx docs/examples/air-routes.ts FOLDER [FROM TO]
//
// FOLDER holds the two CSV files of the air-routes data set, by Kelvin R. Lawrence and contributors
// (Apache-2.0, https://github.com/krlawrence/graph). The graph goes in the schema air_routes of
// DATABASE_URL, or else of the embedded database. A second run replaces the first one's data.
import { connect, KithgraphError, type Graph, type Path } from 'kithgraph';
import { InputError } from './air-routes/csv.js';
import { EDGES_FILE, loadAirRoutes, NODES_FILE, readAirRoutes } from './air-routes/load.js';
import { Airport, Country, models, Route } from './air-routes/models.js';

async function main([folder, from = 'AUS', to = 'WLG']: string[]): Promise<void> {
  if (folder === undefined) {
    throw new InputError(`Name the folder that holds ${NODES_FILE} and ${EDGES_FILE}.`);
  }
  const data = readAirRoutes(folder);
  const graph = await connect({ models, schema: 'air_routes' });
  try {
    await graph.migrate();
    const began = performance.now();
    await loadAirRoutes(graph, data);
    const seconds = ((performance.now() - began) / 1000).toFixed(1);
    const [nodes, relationships] = [await graph.nodes.count(), await graph.relationships.count()];
    console.log(`Loaded ${nodes} nodes and ${relationships} relationships in ${seconds} s`);
    await ask(graph, await airport(graph, from), await airport(graph, to));
  } finally {
    await graph.close();
  }
}

async function airport(graph: Graph, code: string): Promise<Airport> {
  const found = await graph.repository(Airport).findBy({ code });
  if (found === null) throw new InputError(`No airport has the code ${code}.`);
  return found;
}

async function ask(graph: Graph, from: Airport, to: Airport): Promise<void> {
  const airports = graph.repository(Airport);
  console.log(`Airports: ${await airports.count()}`);
  console.log(`Airports with no departure: ${await airports.whereHasNo('routes').count()}`);
  console.log(`Longest route: ${await graph.repository(Route).max('dist')} miles`);

  const departures = await airports.as('origin').routes.groupCount('code', { of: 'origin' });
  const busiest = [...departures].slice(0, 3).map(([code, routes]) => `${code} (${routes})`);
  console.log(`Most routes: ${busiest.join(', ')}`);

  console.log(`From ${from.code} (${from.city}):`);
  console.log(`  nonstop: ${await from.routes.count()} airports`);
  const oneStop = from.routes.routes.distinct().except(from.routes).except(from);
  console.log(`  only with one stop: ${await oneStop.count()} airports`);
  const countries = graph
    .repository(Country)
    .whereHas('airports', (all) => all.arrivals.matchTo(from));
  console.log(`  nonstop countries: ${(await countries.orderBy('code').pluck('code')).join(' ')}`);

  console.log(`To ${to.code} (${to.city}):`);
  console.log(`  fewest flights: ${describe(await from.routes.shortestPathTo(to))}`);
  console.log(`  fewest miles: ${describe(await from.routes.cheapestPathTo(to, 'dist'))}`);
}

function describe(path: Path<Airport, Route> | null): string {
  if (path === null) return 'no route';
  const miles = path.relationships.reduce((sum, route) => sum + route.dist, 0);
  const stops = path.nodes.map((stop) => stop.code).join(' -> ');
  return `${stops} (${path.length} flights, ${miles} miles)`;
}

try {
  await main(process.argv.slice(2));
} catch (error) {
  if (!(error instanceof InputError || error instanceof KithgraphError)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}
