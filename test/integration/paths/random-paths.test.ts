import fc from 'fast-check';
import type { Path } from 'kithgraph';
import { expect, test } from 'vitest';
import { openGraph } from '../../support/graphs.js';
import {
  follow,
  Item,
  list,
  runs,
  store,
  upTo,
  worldModels,
  worlds,
} from '../../support/random-chains/world.js';
import type { Edge, Line, RouteName, World } from '../../support/random-chains/world.js';

/** The least cost over every path that repeats no node, or Infinity. */
function least(world: World, route: RouteName, way: number[], goal: number, cost: Cost): number {
  if (way.at(-1) === goal) return 0;
  const onward = follow(world, way.at(-1)!, route).filter(([, { id }]) => !way.includes(id));
  return Math.min(
    ...onward.map(([line, { id }]) => cost(line) + least(world, route, [...way, id], goal, cost)),
  );
}

type Cost = (line: Line) => number;

function expectSimplePath(world: World, route: RouteName, path: Path<Item, Edge>, goal: number) {
  const ids = path.nodes.map(({ id }) => id);
  expect([path.start.id, path.end.id, new Set(ids).size]).toEqual([1, goal, path.length + 1]);
  path.relationships.forEach(({ id }, at) => {
    const ways = follow(world, ids[at]!, route).map(([line, point]) => [line.id, point.id]);
    expect(ways).toContainEqual([id, ids[at + 1]]);
  });
}

test(
  'shortest and cheapest paths match a search of all paths',
  { timeout: 3_600_000 },
  async () => {
    const graph = await openGraph(worldModels, { onQuery: undefined });
    const costs = fc.constantFrom<number | null>(0, 0, 1, 2, 3, 7, 20);
    const route = fc.constantFrom('next', 'previous', 'near', 'gems');
    const questions = list(fc.tuple(route, upTo(99), upTo(4)), 1, 4);
    let long = 0;
    const property = fc.asyncProperty(worlds(10, 24, costs), questions, async (world, asked) => {
      await store(graph, world);
      const first = await graph.repository(Item).get(1);
      for (const [name, pick, maxDepth] of asked) {
        const goal = (pick % world.points.length) + 1;
        const length = least(world, name, [1], goal, () => 1);
        const weight = least(world, name, [1], goal, (line) => line.weight!);
        const shortest = await first[name].shortestPathTo(goal);
        const bounded = await first[name].shortestPathTo(goal, { maxDepth });
        const cheapest = await first[name].cheapestPathTo(goal, 'weight');
        expect(shortest?.length ?? Infinity).toBe(length);
        expect(bounded?.length).toBe(length <= maxDepth ? length : undefined);
        expect(cheapest?.weight ?? Infinity).toBe(weight);
        if (shortest === null || cheapest === null) continue;
        expectSimplePath(world, name, shortest, goal);
        expectSimplePath(world, name, cheapest, goal);
        expect(cheapest.relationships.reduce((sum, it) => sum + it.weight!, 0)).toBe(weight);
        if (cheapest.length > 1) long++;
      }
    });
    await fc.assert(property, runs(50));
    expect(long).toBeGreaterThan(5);
  },
);
