import { Costs, Estimates, type Paths } from 'kithgraph';
import { expect, test } from 'vitest';
import { graphWithSource } from '../../support/drawn-graphs.js';
import { openGraph, statementsOf } from '../../support/graphs.js';

const searched = graphWithSource('database');

const refusals: Record<string, (paths: Paths) => unknown> = {
  'shortest() needs a node': (paths) => paths.shortest(1, 'b' as never),
  'from() needs a node': (paths) => paths.from(undefined as never),
  'The length of withLength()': (paths) => paths.withLength(1, 2, 1.5),
  'maxDepth() must': (paths) => paths.all(1, 2).maxDepth(-1),
  'limit() must': (paths) => paths.simple(1, 2).limit(NaN),
  'cheapest() must': (paths) => paths.dijkstra(1, 2, 'cost').cheapest(0),
  'The cost of dijkstra()': (paths) => paths.dijkstra(1, 2, 3 as never),
  'The estimate of aStar()': (paths) => paths.aStar(1, 2, 'cost', 'x' as never),
  'The name of a cost property': (paths) => paths.dijkstra(1, 2, ''),
  'The fallback of Costs.property()': () => Costs.property('cost', -1),
  'A property of Estimates.geographic()': () => Estimates.geographic('lat', undefined as never),
  'expand() needs a function': (paths) => paths.shortest(1, 2).expand(null as never),
  'first() has no option "limit"': (paths) => paths.shortest(1, 2).first({ limit: 1 } as never),
};

test.for(Object.entries(refusals))('refused before any SQL: %s', async ([message, call]) => {
  const { graph } = searched;
  const sent = await statementsOf(graph, () =>
    expect((async () => call(graph.paths))()).rejects.toMatchObject({
      code: 'INVALID_ARGUMENT',
      message: expect.stringContaining(message),
    }),
  );
  expect(sent).toEqual([]);
});

test('a node of another graph is refused', async () => {
  const stranger = await (await openGraph()).nodes.create([]);
  expect(() => searched.graph.paths.shortest(stranger, 1)).toThrow(/belongs to another graph/);
});
