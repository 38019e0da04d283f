import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { loadAirRoutes, readAirRoutes } from '../../../docs/examples/air-routes/load.js';
import { Airport, Area, Entry, models, Route } from '../../../docs/examples/air-routes/models.js';
import { connectBare, discard, type TestGraph } from '../../support/graphs.js';
import { dataPath } from '../data.js';

const expected = JSON.parse(readFileSync(dataPath('air-routes/expected.json'), 'utf8')) as {
  what: string;
  published: number;
}[];

let graph: TestGraph;

beforeAll(async () => {
  graph = await connectBare({ models });
  await graph.migrate();
  await loadAirRoutes(graph, readAirRoutes(dataPath('air-routes')));
});
afterAll(() => discard(graph));

const entries = () => graph.repository(Entry);
const airports = () => graph.repository(Airport);
const airport = (code: string) => airports().where({ code });
const twoHops = () => airport('AUS').routes.routes;

const inEdges = async (code: string) =>
  (await airport(code).arrivals.count()) + (await airport(code).areas.count());

/** The number of routes out of each airport. */
async function departures(): Promise<number[]> {
  const counts = await airports().as('origin').routes.groupCount('id', { of: 'origin' });
  return (await airports().pluck('id')).map((id) => counts.get(id) ?? 0);
}

const noWayOut = () =>
  entries()
    .except(airports().whereHas('routes'))
    .except(graph.repository(Area).whereHas('airports'));
const reached = () => airports().whereHas('arrivals');
const contained = () => airports().whereHas('areas');

const FIGURES: Record<string, () => Promise<number | null>> = {
  airports: () => airports().count(),
  'route edges': () => graph.repository(Route).count(),
  vertices: () => graph.nodes.count(),
  edges: () => graph.relationships.count(),
  'out-edges of AUS': () => airport('AUS').routes.count(),
  'in-edges of AUS, any label': () => inEdges('AUS'),
  'two-hop walks out of AUS': () => twoHops().count(),
  'distinct ends of two-hop walks out of AUS (AUS included)': () => twoHops().distinct().count(),
  "the same, less AUS's direct destinations": () =>
    twoHops().distinct().except(airport('AUS').routes).count(),
  'out-edges of LHR': () => airport('LHR').routes.count(),
  'in-edges of LHR, any label': () => inEdges('LHR'),
  'airports with more than 60 outgoing routes': async () =>
    (await departures()).filter((routes) => routes > 60).length,
  'airports with fewer than 5 outgoing routes': async () =>
    (await departures()).filter((routes) => routes < 5).length,
  'airports with no outgoing route': () => airports().whereHasNo('routes').count(),
  'vertices with no out-edge': () => noWayOut().count(),
  'vertices with no in-edge': () => entries().except(reached()).except(contained()).count(),
  'vertices with no edge': () => noWayOut().except(reached()).except(contained()).count(),
  'routes in and out of FRA': async () =>
    (await airport('FRA').routes.count()) + (await airport('FRA').arrivals.count()),
  'longest route, miles': () => graph.repository(Route).max('dist'),
};

test('every published figure has a query', () => {
  expect(Object.keys(FIGURES)).toEqual(expected.map(({ what }) => what));
});

test.each(expected)('$what: $published', async ({ what, published }) => {
  expect(await FIGURES[what]?.()).toBe(published);
});
