import { describe, expect, test } from 'vitest';
import { graphWithSource, SOURCES } from '../../support/drawn-graphs.js';
import { casesOf, storeCase } from './cases.js';

describe.each(SOURCES)('breadth-first distances from the %s', (source) => {
  const searched = graphWithSource(source);

  test.for(casesOf('bfs'))('$name', async (it) => {
    await searched.clear();
    const ids = await storeCase(searched.graph, it);
    const from = searched.graph.paths.from(ids.get(it.parameter('source-vertex'))!);
    const distances = await (it.directed ? from.outgoing() : from.both()).distances();
    const found = [...ids].map(([vertex, id]) => [vertex, distances.get(id) ?? Infinity] as const);
    expect(new Map(found)).toEqual(it.expected);
  });
});
