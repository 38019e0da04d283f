import fc from 'fast-check';
import type { CostFunction, ExpandFunction, Graph, Path, PathFinder } from 'kithgraph';
import { expect, test } from 'vitest';
import { best, isSimple, keyOfPath, keyOfWay, sketches } from '../../support/brute-paths.js';
import { storeSketch, trails, WAYS, type Way } from '../../support/brute-paths.js';
import { graphWithSource } from '../../support/drawn-graphs.js';
import { runs } from '../../support/random-chains/world.js';

const searched = graphWithSource('projection', undefined, { onQuery: undefined });

const costOf: CostFunction = ({ properties }) => properties.cost as number;
const everything: ExpandFunction = (_, offered) => offered;

const questions = fc.record({
  sketch: sketches,
  ways: fc.constantFrom(...(Object.keys(WAYS) as (keyof typeof WAYS)[])),
  goal: fc.constantFrom(1, 2, 1, 2, 1, 2, 0),
  depth: fc.nat(5),
  byFunction: fc.boolean(),
  expanding: fc.boolean(),
});

type Asked = typeof questions extends fc.Arbitrary<infer T> ? T : never;

interface Trial extends Asked {
  readonly paths: Graph['paths'];
  readonly ids: number[];
  readonly a: number;
  readonly b: number;
  readonly all: Way[];
  readonly simple: Way[];
  /** Tells a finder the ways, and perhaps an expander that changes nothing. */
  tell<T extends Pick<PathFinder, never>>(finder: T): T;
}

/** Runs a check on each source, whose answers must be the same, also in their order. */
function property(check: (trial: Trial) => Promise<unknown[]>) {
  return async () => {
    const { graph, projection } = searched;
    let tied = 0;
    const each = fc.asyncProperty(fc.noBias(questions), async (asked) => {
      const { sketch, ways, goal, expanding } = asked;
      await searched.clear();
      const ids = await storeSketch(graph, sketch);
      const all = trails(sketch, ways, 0, goal);
      const tell = <T>(finder: T): T => {
        const told = WAYS[ways].tell(finder as PathFinder);
        return (expanding ? told.expand(everything) : told) as T;
      };
      const [a, b, simple] = [ids[0]!, ids[goal]!, all.filter(isSimple)];
      const trial = { ...asked, paths: graph.paths, ids, a, b, all, simple, tell };
      const before = projection!.stats.searches;
      const projected = await check(trial);
      const served = projection!.stats.searches;
      expect(served).toBeGreaterThan(before);
      // A search inside a transaction reads the database.
      expect(await graph.transaction(() => check(trial))).toEqual(projected);
      expect(projection!.stats.searches).toBe(served);
      if (projected.length > 1) tied++;
    });
    await fc.assert(each, runs(30));
    expect(tied).toBeGreaterThan(2);
  };
}

interface Readable {
  toArray(): Promise<Path[]>;
  count(): Promise<number>;
  first(): Promise<Path | null>;
}

async function expectPaths(finder: Readable, expected: Way[]): Promise<string[]> {
  const keys = (await finder.toArray()).map(keyOfPath);
  expect(keys.toSorted()).toEqual(expected.map(keyOfWay).sort());
  expect(await finder.count()).toBe(expected.length);
  const first = await finder.first();
  expect(first && keyOfPath(first)).toBe(keys[0] ?? null);
  return keys;
}

const length = (way: Way) => way.lines.length;
const within = (ways: Way[], depth: number) => ways.filter((way) => length(way) <= depth);
const slow = { timeout: 3_600_000 };

test(
  'shortest gives the simple paths of least length',
  slow,
  property(({ paths, a, b, simple, depth, tell }) =>
    expectPaths(
      tell(paths.shortest(a, b)).maxDepth(depth + 1),
      best(within(simple, depth + 1), length),
    ),
  ),
);

test(
  'all gives every trail',
  slow,
  property(({ paths, a, b, all, depth, tell }) =>
    depth < 2
      ? expectPaths(tell(paths.all(a, b)), all)
      : expectPaths(tell(paths.all(a, b)).maxDepth(depth), within(all, depth)),
  ),
);

test(
  'simple and withLength give every simple path',
  slow,
  property(async ({ paths, a, b, simple, depth, tell }) => {
    const exact = simple.filter((way) => length(way) === depth);
    await expectPaths(tell(paths.withLength(a, b, depth)), exact);
    return depth < 2
      ? expectPaths(tell(paths.simple(a, b)), simple)
      : expectPaths(tell(paths.simple(a, b)).maxDepth(depth), within(simple, depth));
  }),
);

test(
  'dijkstra gives the simple paths of least cost',
  slow,
  property(({ paths, a, b, simple, byFunction, tell }) =>
    expectPaths(
      tell(paths.dijkstra(a, b, byFunction ? costOf : 'cost')),
      best(simple, (way) => way.weight),
    ),
  ),
);

test(
  'the k cheapest are distinct simple paths, by rising cost',
  slow,
  property(async ({ paths, a, b, simple, depth, byFunction, tell }) => {
    const k = 2 * depth + 1;
    const found = await tell(
      paths.dijkstra(a, b, byFunction ? costOf : 'cost').cheapest(k),
    ).toArray();
    const weights = new Map(simple.map((way) => [keyOfWay(way), way.weight]));
    const least = [...weights.values()].sort((x, y) => x - y).slice(0, k);
    const keys = found.map(keyOfPath);
    expect(found.map(({ weight }) => weight)).toEqual(least.map((it) => expect.closeTo(it, 8)));
    expect(found.map(({ weight }) => weight)).toEqual(keys.map((key) => weights.get(key)));
    expect(new Set(keys).size).toBe(keys.length);
    return keys;
  }),
);

test(
  'aStar gives one cheapest path under a consistent estimate',
  slow,
  property(async ({ paths, a, b, simple, sketch, ways, goal, depth, byFunction, tell }) => {
    const left = (n: number) =>
      Math.min(...trails(sketch, ways, n, goal).map((it) => it.weight), 99);
    const finder = paths.aStar(a, b, byFunction ? costOf : 'cost', ({ properties }) => {
      return (left(properties.n as number) * depth) / 5;
    });
    const keys = (await tell(finder).toArray()).map(keyOfPath);
    const cheapest = best(simple, (way) => way.weight).map(keyOfWay);
    expect(keys).toHaveLength(Math.min(cheapest.length, 1));
    expect(cheapest).toEqual(expect.arrayContaining(keys));
    return [...keys, ...cheapest.slice(1)];
  }),
);

test(
  'a search from one node gives the shortest paths to each, in any order of questions',
  slow,
  property(async ({ paths, a, ids, sketch, ways, depth, goal }) => {
    const from = WAYS[ways].tell(paths.from(a)).maxDepth(depth);
    const distances = new Map<number, number>();
    const answers = [];
    for (let step = 0; step < goal; step++) await from.advance();
    for (const [node, id] of ids.entries()) {
      const expected = best(within(trails(sketch, ways, 0, node), depth), length);
      const keys = (await from.pathsTo(id))?.map(keyOfPath);
      expect(keys?.toSorted() ?? []).toEqual(expected.map(keyOfWay).sort());
      if (keys) distances.set(id, length(expected[0]!));
      answers.push(...(keys ?? []).slice(1));
    }
    expect(await from.distances()).toEqual(distances);
    return answers;
  }),
);
