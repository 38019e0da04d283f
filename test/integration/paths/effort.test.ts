import { Estimates, LimitError, type ExpandFunction, type Path } from 'kithgraph';
import { beforeAll, describe, expect, test } from 'vitest';
import { diamonds } from '../../support/brute-paths.js';
import { graphWithSource, SOURCES, storeLarge } from '../../support/drawn-graphs.js';
import { statementsOf } from '../../support/graphs.js';

const everything: ExpandFunction = (_, offered) => offered;
const range = (length: number, first = 0) => Array.from({ length }, (_, at) => first + at);

describe.each(SOURCES)('from the %s, within 50,000 steps', (source) => {
  const searched = graphWithSource(source, undefined, { limits: { searchSteps: 50_000 } });

  describe('among 2^40 ties', () => {
    let [a, b] = [0, 0];
    beforeAll(async () => {
      const ids = await storeLarge(searched.graph, 121, diamonds(40));
      [a, b] = [ids[0]!, ids[120]!];
    });

    test('count adds them up', async () => {
      const { paths } = searched.graph;
      expect(await paths.shortest(a, b).count()).toBe(2 ** 40);
      expect(await paths.dijkstra(a, b, 'cost').count()).toBe(2 ** 40);
    });

    test('limit and for await take only what is asked for', async () => {
      const { paths } = searched.graph;
      const finders = [
        paths.shortest(a, b),
        paths.simple(a, b),
        paths.all(a, b),
        paths.withLength(a, b, 80),
        paths.dijkstra(a, b, 'cost'),
        paths.dijkstra(a, b, 'cost').cheapest(1e9),
        paths.shortest(a, b).expand(everything),
        paths.dijkstra(a, b, 'cost').expand(everything),
      ];
      for (const finder of finders) {
        const streamed: Path[] = [];
        for await (const path of finder) if (streamed.push(path) === 9) break;
        const ids = (path: Path) => String(path.nodes.map(({ id }) => id));
        expect(new Set(streamed.map(ids)).size).toBe(9);
        expect((await finder.limit(9).toArray()).map(ids)).toEqual(streamed.map(ids));
      }
    });

    test('listing them all ends with LimitError', async () => {
      const { paths } = searched.graph;
      await expect(paths.shortest(a, b).toArray()).rejects.toThrow(LimitError);
      await expect(paths.simple(a, b).count()).rejects.toThrow(LimitError);
      await expect(paths.from(a).pathsTo(b)).rejects.toThrow(/limits\.searchSteps/);
    });

    test("the rows for the user's costs are read in batches", async () => {
      const { graph } = searched;
      const sent = await statementsOf(graph, () => graph.paths.dijkstra(a, b, () => 1).first());
      expect(sent.length).toBeLessThan(source === 'projection' ? 12 : 45);
    });
  });

  test('a free clique that leads nowhere is not searched through', async () => {
    const clique = range(14, 4);
    const inside = clique.flatMap((x) =>
      clique.filter((y) => y > x).map((y) => [x, y, 0] as const),
    );
    const edges = [[0, 1, 1], [1, 2, 1], [1, 3, 0], [3, 4, 0], ...inside] as const;
    const [a, , b] = (await storeLarge(searched.graph, 18, edges)) as [number, number, number];
    const { paths } = searched.graph;
    const finders = [paths.simple(a, b), paths.all(a, b)];
    for (const finder of [...finders, ...finders.map((it) => it.maxDepth(14))]) {
      expect(await finder.count()).toBe(1);
    }
    expect(await paths.dijkstra(a, b, 'cost').toArray()).toHaveLength(1);
    expect(await paths.withLength(a, b, 12).first()).toBeNull();
  });

  test('a wide graph takes a statement for each frontier, or one in all', async () => {
    const { graph } = searched;
    const lanes = range(200, 1).flatMap(
      (n) =>
        [
          [0, n],
          [n, n + 200],
          [n + 200, 401],
        ] as const,
    );
    const ids = await storeLarge(graph, 402, lanes);
    const [a, b] = [ids[0]!, ids[401]!];
    const finders = {
      12: graph.paths.shortest(a, b),
      13: graph.paths.simple(a, b).maxDepth(3),
      40: graph.paths.dijkstra(a, b, 'cost'),
    };
    for (const [most, finder] of Object.entries(finders)) {
      const read = async () => expect(await finder.outgoing().toArray()).toHaveLength(200);
      await read();
      const sent = await statementsOf(graph, read);
      expect(sent.length).toBeLessThanOrEqual(source === 'projection' ? 1 : Number(most));
    }
  });

  test('a stock estimate reads no rows, and keeps the search from straying', async () => {
    const { graph } = searched;
    const at = (x: number) => graph.nodes.create([], { x, y: 0 });
    const [astray, a, b] = [await at(-1), await at(0), await at(5)];
    await graph.relationships.create(a, 'TO', astray, { cost: 1 });
    await graph.relationships.create(astray, 'TO', astray, { cost: -1 });
    await graph.relationships.create(a, 'TO', b, { cost: 5 });
    const finder = graph.paths.aStar(a, b, 'cost', Estimates.euclidean('x', 'y'));
    expect((await finder.first())?.weight).toBe(5);
    const sent = await statementsOf(graph, () => finder.first());
    expect(sent.length).toBeLessThanOrEqual(source === 'projection' ? 1 : 5);
  });
});
