import type { GraphSource } from '../../core/graph-source.js';
import { passesLabels } from '../../core/labels.js';
import type { Link } from '../../core/link.js';
import type { NodeRecord, RelationshipRecord } from '../../core/records.js';
import { waysOf } from '../../core/ways.js';
import { StoredCosts } from './costs.js';
import type { Method } from './method.js';
import { findTraces } from './read-paths.js';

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
  readonly weight: number | undefined;
}

/**
 * One path along an association, as rows for the typed layer to make entities of.
 *
 * The labels are tested of each node that a side steps to. The start need not pass, and is not
 * missed for that, since its side always takes the first step. The end is tested here.
 */
export async function findPath(
  source: GraphSource,
  { startId, endId, link, costKey, maxDepth = Infinity, signal }: PathRequest,
): Promise<FoundPath | null> {
  const method: Method =
    costKey === undefined
      ? { kind: 'shortest' }
      : { kind: 'dijkstra', cost: new StoredCosts(costKey, undefined) };
  const question = { source, method, startId, endId, ways: waysOf(link), maxDepth, signal };
  const { found, records } = await findTraces({ ...question, limit: 1 });
  const [trace] = found.traces;
  if (trace === undefined) return null;
  const nodes = trace.nodes.map((id) => records.nodes.get(id)!);
  if (startId !== endId && !passesLabels(nodes.at(-1)!.labels, link.labels)) return null;
  const relationships = trace.relationships.map((id) => records.relationships.get(id)!);
  return { nodes, relationships, weight: trace.weight };
}
