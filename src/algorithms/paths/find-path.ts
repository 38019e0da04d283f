import type { GraphSource } from '../../core/graph-source.js';
import { passesLabels } from '../../core/labels.js';
import type { Link } from '../../core/link.js';
import type { NodeRecord, RelationshipRecord } from '../../core/records.js';
import { joinTypes, reverseWays, waysOf } from '../../core/ways.js';
import { cheapestPath } from './cheapest-path.js';
import { shortestPath } from './shortest-path.js';

export interface PathRequest {
  readonly startId: number;
  readonly endId: number;
  readonly link: Link;
  /** Finds the cheapest path by this property, rather than the shortest. */
  readonly costKey?: string;
  readonly maxDepth?: number | undefined;
  readonly signal: AbortSignal | undefined;
}

export interface FoundPath {
  readonly nodes: NodeRecord[];
  readonly relationships: RelationshipRecord[];
  readonly weight: number;
}

/** One path along an association, as rows for the typed layer to make entities of. */
export async function findPath(
  source: GraphSource,
  request: PathRequest,
): Promise<FoundPath | null> {
  const { startId, endId, link, costKey, maxDepth = Infinity, signal } = request;
  const ways = waysOf(link);
  const types = joinTypes(ways.out, ways.in);
  const needs = { nodes: [startId, endId], types, cost: costKey, signal };
  const { found, records } = await source.find(needs, async (view) => {
    const ends = {
      start: view.indexOf(startId),
      goal: view.indexOf(endId),
      forward: view.adjacency(ways),
      backward: view.adjacency(reverseWays(ways)),
    };
    const route = await (costKey === undefined
      ? shortestPath(ends, maxDepth)
      : cheapestPath(ends, costKey));
    const { nodes = [], relationships = [], weight = NaN } = route ?? {};
    return { nodes: nodes.map((node) => view.idOf(node)), relationships, weight };
  });
  const end = records.nodes.get(endId);
  if (end === undefined || (startId !== endId && !passesLabels(end.labels, link.labels)))
    return null;
  return {
    nodes: found.nodes.map((id) => records.nodes.get(id)!),
    relationships: found.relationships.map((id) => records.relationships.get(id)!),
    weight: found.weight,
  };
}
