import { Estimates } from 'kithgraph';
import { sql } from 'kysely';
import { expect, test } from 'vitest';
import { keepOnCoordinator } from '../../support/citus.js';
import { storeLarge } from '../../support/drawn-graphs.js';
import { connectBare, openGraph, statementsOf } from '../../support/graphs.js';

const SIDE = 50;

test('a search that covers much of the graph reads it whole, with the same result', async () => {
  const graph = await openGraph();
  const cost = (at: number) => 1 + ((at * 7919) % 101) / 8;
  const roads = Array.from({ length: SIDE * SIDE }, (_, at) => [
    ...(at % SIDE > 0 ? [[at - 1, at, cost(at)] as const] : []),
    ...(at >= SIDE ? [[at - SIDE, at, cost(3 * at)] as const] : []),
  ]);
  const ids = await storeLarge(graph, SIDE * SIDE, roads.flat());
  await sql`update ${sql.id(graph.schema, 'node')} set properties = (
    '{"x":' || ((properties -> 'n')::int % ${sql.lit(SIDE)})::text ||
    ',"y":' || ((properties -> 'n')::int / ${sql.lit(SIDE)})::text || '}')::jsonb`.execute(
    graph.kysely,
  );
  const cramped = await connectBare({ schema: graph.schema, limits: { projectionBytes: 1000 } });
  const search = async (on: typeof graph) => {
    const finder = on.paths.aStar(ids[0]!, ids.at(-1)!, 'cost', Estimates.euclidean('x', 'y'));
    let route: unknown;
    const sent = await statementsOf(on, async () => {
      const path = await finder.first();
      route = [path!.weight, path!.relationships.map(({ id }) => id)];
    });
    return { route, frontiers: sent.filter((text) => text.includes('ordinality')).length };
  };
  const [whole, piecemeal] = [await search(graph), await search(cramped)];
  await cramped.close();
  expect(whole.route).toEqual(piecemeal.route);
  expect(whole.frontiers).toBeLessThan(piecemeal.frontiers);
});

test('a cost reads as the same number whatever its form', async () => {
  const graph = await openGraph();
  await keepOnCoordinator(graph);
  const costs = [0, 0.1, 1 / 3, 123456.789012345, 2 ** 53 - 1, 5e-324, 1e300, '2.5e3', 12n];
  const [a, b] = [await graph.nodes.create([], {}), await graph.nodes.create([], {})];
  for (const cost of costs) await graph.relationships.create(a, 'TO', b, { cost });
  const weights = async () =>
    (await graph.paths.dijkstra(a, b, 'cost').cheapest(20).toArray()).map(({ weight }) => weight);
  const expected = costs.map(Number).sort((one, other) => one - other);
  expect(await weights()).toEqual(expected);
  await graph.project({ weights: ['cost'] });
  expect(await weights()).toEqual(expected);
});
