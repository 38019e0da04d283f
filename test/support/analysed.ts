import { beforeEach, expect } from 'vitest';
import { draw, graphWithSource, type SOURCES } from './drawn-graphs.js';

/** A graph that is empty at the start of each test, with ways to draw on it and read results. */
export function analysed(source: (typeof SOURCES)[number]) {
  const searched = graphWithSource(source);
  beforeEach(() => searched.clear());
  return Object.assign(searched, {
    async draw(drawing: string) {
      const { nodes, relationships } = await draw(searched.graph, drawing);
      const nameOf = (id: number) => Object.keys(nodes).find((name) => nodes[name]!.id === id)!;
      const byName = async <T>(result: Promise<Map<number, number>>, show: (it: number) => T) =>
        Object.fromEntries(Array.from(await result, ([id, it]) => [nameOf(id), show(it)]));
      return {
        analytics: searched.graph.analytics,
        nodes,
        relationships,
        /** A result by the names of its nodes, to six places. */
        scores: (result: Promise<Map<number, number>>) => byName(result, (it) => +it.toFixed(6)),
        /** The same for a result whose values are ids. */
        groups: (result: Promise<Map<number, number>>) => byName(result, nameOf),
        /** Ids as names, as in `a b c`. */
        named: (ids: readonly number[] | null | undefined) => ids?.map(nameOf).join(' '),
      };
    },
  });
}

export function expectClose(actual: Iterable<number>, expected: readonly number[]): void {
  expect([...actual]).toEqual(expected.map((it) => expect.closeTo(it, 9)));
}
