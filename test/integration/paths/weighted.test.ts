import { Costs, Estimates } from 'kithgraph';
import type { EstimateFunction, GraphNode, GraphRelationship, WeightedPath } from 'kithgraph';
import { beforeEach, describe, expect, test } from 'vitest';
import { draw, graphWithSource, names, SOURCES, store } from '../../support/drawn-graphs.js';

const found = async (finder: { toArray(): Promise<WeightedPath[]> }) =>
  (await finder.toArray()).map((path) => `${names(path)}: ${path.weight}`);

const plane = Estimates.euclidean('x', 'y');

describe.each(SOURCES)('from the %s', (source) => {
  const searched = graphWithSource(source);
  beforeEach(() => searched.clear());

  async function drawn(drawing: string, properties?: Parameters<typeof draw>[2]) {
    const { nodes, relationships } = await draw(searched.graph, drawing, properties);
    const node = nodes as Record<'a' | 'b' | 'c' | 'd', GraphNode>;
    return { ...node, relationships, paths: searched.graph.paths };
  }

  describe('dijkstra', () => {
    test('sums within 1e-8 of the least are ties, each with its own weight', async () => {
      const { a, c, paths } = await drawn('a-0.1->b-0.2->c, a-0.3->c, a-0.30000002->c');
      expect(await found(paths.dijkstra(a, c, 'cost'))).toEqual([
        'a c: 0.3',
        'a b c: 0.30000000000000004',
      ]);
    });

    test('the tolerance is for the whole path, not for each step', async () => {
      const { a, c, paths } = await drawn('a-1->b-1->c, a-1.000000006->b-1.000000006->c');
      expect(await paths.dijkstra(a, c, 'cost').toArray()).toHaveLength(3);
      expect(await paths.dijkstra(a, c, 'cost').count()).toBe(3);
    });

    test('a free step into a settled node is a tie, and a free cycle adds none', async () => {
      const { a, d, paths } = await drawn('a-1->b-1->d, a-1->c-0->b-0->x-0->b-0->b');
      const ties = await found(paths.dijkstra(a, d, 'cost').outgoing());
      expect(ties.sort()).toEqual(['a b d: 2', 'a c b d: 2']);
    });

    test('cheapest(k) gives up to k simple paths by rising cost', async () => {
      const { a, d, paths } = await drawn('a-9->d, a-1->b-1->d, b-1->c-2->d, c-0->a');
      const finder = paths.dijkstra(a, d, 'cost').outgoing();
      expect(await found(finder.cheapest(2))).toEqual(['a b d: 2', 'a b c d: 4']);
      expect(await found(finder.cheapest(9))).toEqual(['a b d: 2', 'a b c d: 4', 'a d: 9']);
    });
  });

  describe('aStar', () => {
    const cities = { a: { x: 0, y: 0 }, b: { x: 7, y: 0 }, c: { x: 2, y: 1 } };
    const straight: EstimateFunction = ({ properties: here }, { properties: goal }) =>
      Math.hypot(Number(here.x) - Number(goal.x), Number(here.y) - Number(goal.y));

    test('goes by way of a third city, by a stock estimate or by your own', async () => {
      const { a, b, c, paths } = await drawn('a-20->c-30->b, a-100->b', cities);
      expect(await found(paths.aStar(a, b, 'cost', plane))).toEqual(['a c b: 50']);
      expect(await found(paths.aStar(a, b, 'cost', straight))).toEqual(['a c b: 50']);
      expect(await found(paths.aStar(a, b, () => 10, plane))).toEqual(['a b: 10']);
      expect(await found(paths.dijkstra(a, c, 'cost'))).toEqual(['a c: 20']);
    });

    test('gives one path of several ties, and the empty path to the start', async () => {
      const { a, b, paths } = await drawn('a-7->b, a-7->b', cities);
      expect(await paths.aStar(a, b, 'cost', plane).count()).toBe(1);
      expect(await found(paths.aStar(a, a, 'cost', plane))).toEqual(['a: 0']);
      expect(await paths.aStar(a, b, 'cost', plane).incoming().first()).toBeNull();
    });

    test('never reopens a node, and gives the real cost', async () => {
      const { a, d, paths } = await drawn('a-1->b-1->c-9->d, a-3->c');
      const misleading: EstimateFunction = (node) => (node.properties.name === 'b' ? 5 : 0);
      expect(await found(paths.aStar(a, d, 'cost', misleading))).toEqual(['a c d: 12']);
    });

    test('the geographic estimate is the chord through the Earth, in metres', async () => {
      // From 60° north to the far side of the pole, the chord is the radius: 6,371,000.
      const places = { a: { x: 0, y: 0 }, b: { x: 60, y: 10 }, d: { x: 60, y: -170 } };
      const globe = Estimates.geographic('x', 'y');
      const route = async (direct: number) => {
        const { a, d, paths } = await drawn(`a-0->b-1->d, a-${direct}->d`, places);
        return names((await paths.aStar(a, d, 'cost', globe).first())!);
      };
      expect([await route(6_370_999), await route(6_371_001)]).toEqual(['a d', 'a b d']);
    });

    test('a missing coordinate names its node, once the search reaches it', async () => {
      const { a, b, c, d, paths } = await drawn('a-7->b-1->d, c-9->d-1->a', {
        ...cities,
        d: { x: 1, y: 'north' },
        c: { y: 1 },
      });
      expect(await paths.aStar(a, b, 'cost', plane).outgoing().count()).toBe(1);
      await expect(paths.aStar(a, b, 'cost', plane).first()).rejects.toThrow(
        `The coordinate "y" of node ${d.id} is not a number.`,
      );
      await expect(paths.aStar(a, c, 'cost', plane).first()).rejects.toThrow(
        `The coordinate "x" of node ${c.id} is missing.`,
      );
    });
  });

  describe('costs', () => {
    test.for([
      [undefined, 'is missing'],
      [-2, 'is -2'],
      ['far', 'is not a number'],
      [true, 'is not a number'],
    ])('a cost of %s names the relationship and the property', async ([cost, fault]) => {
      const { graph } = searched;
      const { nodes, relationships } = await store(
        graph,
        { a: { x: 0, y: 0 }, b: { x: 0, y: 0 } },
        [['a', 'TO', 'b', cost === undefined ? {} : { cost }]],
      );
      const [a, b] = [nodes.a!, nodes.b!];
      const price = cost === undefined ? 'cost' : Costs.property('cost', 1);
      const dijkstra = graph.paths.dijkstra(a, b, price);
      const expanded = dijkstra.expand((_, offered) => offered);
      for (const finder of [dijkstra, expanded, graph.paths.aStar(a, b, price, plane)]) {
        await expect(finder.first()).rejects.toMatchObject({
          code: 'INVALID_COST',
          message: expect.stringContaining(
            `"cost" of relationship ${relationships[0]!.id} ${fault}`,
          ),
        });
      }
    });

    test('a faulty cost off the way from the start is no error', async () => {
      const { a, c, paths } = await drawn('a-1->b-1->c->d, x->c, a-5->y->c, a-6->z');
      expect(await found(paths.dijkstra(a, c, 'cost').outgoing())).toEqual(['a b c: 2']);
    });

    test('a fallback stands for a missing cost, and text is parsed', async () => {
      const { a, b, c, paths } = await drawn('a->b, a-9->c');
      await searched.graph.relationships.create(b, 'TO', c, { cost: '2.5' });
      expect(await found(paths.dijkstra(a, c, Costs.property('cost', 4)))).toEqual(['a b c: 6.5']);
    });

    test('a function is asked once about each relationship that the search looks at', async () => {
      const { a, c, relationships, paths } = await drawn('a-1->b-1->c, a-5->d-1->x-1->y, c-1->z');
      const asked: GraphRelationship[] = [];
      const cost = (it: GraphRelationship) => (asked.push(it), 2 * Number(it.properties.cost));
      expect(await found(paths.dijkstra(a, c, cost))).toEqual(['a b c: 4']);
      expect(asked.sort((x, y) => x.id - y.id)).toEqual(relationships.slice(0, 3));
    });

    test('a function may close a relationship with Infinity', async () => {
      const { a, c, paths } = await drawn('a-FERRY->c, a->b->c');
      const dry = paths.dijkstra(a, c, ({ type }) => (type === 'FERRY' ? Infinity : 1));
      expect(await found(dry.cheapest(5))).toEqual(['a b c: 2']);
    });

    test("a function's bad answer names what it was asked about", async () => {
      const { a, b, relationships, paths } = await drawn('a-1->b');
      for (const bad of [-1, NaN, undefined, '1', Promise.resolve(1)]) {
        await expect(paths.dijkstra(a, b, () => bad as number).first()).rejects.toMatchObject({
          code: 'INVALID_COST',
          message: expect.stringContaining(`for relationship ${relationships[0]!.id}.`),
        });
      }
      await expect(paths.aStar(a, b, 'cost', () => NaN).first()).rejects.toThrow(
        `gave NaN for node ${b.id}.`,
      );
    });

    test("a function's own error comes through as it is", async () => {
      const { a, b, paths } = await drawn('a-1->b');
      const error = new Error('No tariff.');
      const failing = paths.dijkstra(a, b, () => {
        throw error;
      });
      await expect(failing.first()).rejects.toBe(error);
      await expect(failing.stream().next()).rejects.toBe(error);
    });
  });
});
