import type { Analytics } from '../../algorithms/analytics/analytics.js';
import { invalidArgument, type CallOptions } from '../../core/arguments.js';
import type { Procedure } from './procedure.js';
import { defineProcedure } from './procedures.js';

/** The analyses that give a value for each node, with the column that holds it. */
const BY_NODE = [
  ['pageRank', 'score', 'float'],
  ['degree', 'score', 'number'],
  ['closeness', 'score', 'float'],
  ['barycenter', 'score', 'float'],
  ['betweenness', 'score', 'float'],
  ['clusteringCoefficient', 'score', 'float'],
  ['triangles', 'triangles', 'integer'],
  ['weakComponents', 'component', 'integer'],
  ['strongComponents', 'component', 'integer'],
  ['labelPropagation', 'community', 'integer'],
] as const;

const inputs = { options: 'map?' } as const;

/** Each analysis checks the rest of its options itself. */
function optionsOf(given: Record<string, unknown> | null, { signal }: CallOptions): CallOptions {
  if (given?.write === undefined) return { ...given, signal };
  throw invalidArgument('An analysis in CALL has no option write. YIELD the value, and SET it.');
}

export function analyticsProcedures(analytics: Analytics): Record<string, Procedure> {
  const byNode = BY_NODE.map(([name, column, type]): [string, Procedure] => [
    `analytics.${name}`,
    defineProcedure({
      inputs,
      outputs: { node: 'node', [column]: type },
      async *run({ options }, call) {
        const values = await analytics[name](optionsOf(options, call));
        for (const [node, value] of values) yield { node, [column]: value };
      },
    }),
  ]);
  return {
    ...Object.fromEntries(byNode),
    'analytics.distances': defineProcedure({
      inputs: { start: 'node', ...inputs },
      outputs: { node: 'node', distance: 'number' },
      async *run({ start, options }, call) {
        if (start === null) return;
        const distances = await analytics.distances(start, optionsOf(options, call));
        for (const [node, distance] of distances) yield { node, distance };
      },
    }),
    'analytics.topologicalOrder': defineProcedure({
      inputs,
      outputs: { node: 'node', position: 'integer' },
      async run({ options }, call) {
        const ids = await analytics.topologicalOrder(optionsOf(options, call));
        return (ids ?? []).map((node, position) => ({ node, position }));
      },
    }),
    'analytics.findCycle': defineProcedure({
      inputs,
      outputs: { node: 'node', relationship: 'relationship' },
      async run({ options }, call) {
        const cycle = await analytics.findCycle(optionsOf(options, call));
        const { nodes = [], relationships = [] } = cycle ?? {};
        return nodes.map((node, at) => ({ node, relationship: relationships[at] ?? null }));
      },
    }),
    'analytics.randomWalks': defineProcedure({
      inputs,
      outputs: { nodeIds: 'list' },
      async run({ options }, call) {
        const walks = await analytics.randomWalks(optionsOf(options, call));
        return walks.map((nodeIds) => ({ nodeIds }));
      },
    }),
  };
}
