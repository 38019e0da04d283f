import { cheapestPath } from '../algorithms/paths/cheapest-path.js';
import { shortestPath } from '../algorithms/paths/shortest-path.js';
import { NodeIndex } from '../core/adjacency.js';
import { reverse } from '../core/direction.js';
import { passesLabels } from '../core/labels.js';
import type { Link } from '../core/link.js';
import type { NodeRecord, RelationshipRecord } from '../core/records.js';
import { DatabaseAdjacency, type Search } from './database-adjacency.js';
import { readRecords } from './read-records.js';
import type { Store } from './store.js';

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

/** Searches from both ends, in one snapshot of the graph. */
export function findPath(store: Store, request: PathRequest): Promise<FoundPath | null> {
  const { startId, endId, link, costKey, maxDepth = Infinity, signal } = request;
  return store.database.snapshot(async () => {
    const [, end] = await readRecords(store, 'node', [startId, endId], signal);
    if (startId !== endId && !passesLabels(end?.labels ?? '', link.labels)) return null;
    const nodes = new NodeIndex();
    const search: Search = { store, nodes, costKey, signal, steps: 0 };
    const ends = {
      start: nodes.indexOf(startId),
      goal: nodes.indexOf(endId),
      forward: new DatabaseAdjacency(search, link),
      backward: new DatabaseAdjacency(search, { ...link, direction: reverse(link.direction) }),
    };
    const route = await (costKey === undefined
      ? shortestPath(ends, maxDepth)
      : cheapestPath(ends, costKey));
    if (route === null) return null;
    const ids = route.nodes.map((node) => nodes.ids[node] ?? NaN);
    return {
      nodes: await readRecords(store, 'node', ids, signal),
      relationships: await readRecords(store, 'relationship', route.relationships, signal),
      weight: route.weight,
    };
  }, signal);
}
