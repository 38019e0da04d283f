import { Costs, Estimates, type Estimate, type Graph, type PathFinder } from 'kithgraph';
import { describe, expect, test } from 'vitest';
import { graphWithSource, SOURCES, type Drawn } from '../../support/drawn-graphs.js';
import { casesOf, checkCase, following, storeCase } from '../neo4j-cases.js';
import type { Answer, Case, CaseParams } from '../neo4j-cases.js';

const cases = casesOf(
  ...['allPaths', 'allSimplePaths', 'shortestPath', 'pathsWithLength'],
  ...['dijkstra', 'aStar', 'singleSourceBfs'],
);

function estimateOf({ estimate }: CaseParams): Estimate {
  const { name, properties, property } = estimate!;
  if (name === 'euclidean') return Estimates.euclidean(properties![0]!, properties![1]!);
  return (node) => node.properties[property!] as number;
}

async function answer({ paths }: Graph, { kind, params }: Case, { nodes }: Drawn): Promise<Answer> {
  const [a, b] = [nodes[params.start as string]!, nodes[params.end as string]!];
  if (kind === 'singleSourceBfs') {
    const from = following(paths.from(a), params);
    const costs: Answer['costs'] = {};
    const found = await from.pathsTo(b);
    for (const [name, node] of Object.entries(nodes)) costs[name] = await from.costTo(node);
    return { paths: found ?? [], costs };
  }
  if (kind === 'dijkstra' || kind === 'aStar') {
    const cost = Costs.property(params.costProperty!, params.defaultCost);
    const finder =
      kind === 'dijkstra'
        ? following(paths.dijkstra(a, b, cost), params)
        : following(paths.aStar(a, b, cost, estimateOf(params)), params);
    return { paths: await finder.toArray() };
  }
  const finders: Record<string, () => PathFinder> = {
    allPaths: () => paths.all(a, b),
    allSimplePaths: () => paths.simple(a, b),
    shortestPath: () => paths.shortest(a, b),
    pathsWithLength: () => paths.withLength(a, b, params.length!),
  };
  let finder = following(finders[kind]!(), params);
  if (params.maxDepth !== undefined) finder = finder.maxDepth(params.maxDepth);
  if (params.maxHitCount !== undefined) finder = finder.limit(params.maxHitCount);
  return { paths: await finder.toArray() };
}

test('the finders have 16 cases', () => {
  expect(cases).toHaveLength(16);
});

describe.each(SOURCES)('from the %s', (source) => {
  const weights = ['cost', 'length', 'weight'];
  const searched = graphWithSource(source, { weights, nodeProperties: ['x', 'y'] });

  test.for(cases)('$id', async (it) => {
    const { graph, projection } = searched;
    await searched.clear();
    const drawn = await storeCase(graph, it);
    const before = projection?.stats.searches;
    checkCase(it, drawn, await answer(graph, it, drawn));
    if (projection) expect(projection.stats.searches).toBeGreaterThan(before!);
  });
});
