import type { GraphNode } from './graph-node.js';
import type { GraphRelationship } from './graph-relationship.js';

/** A walk through the graph. `relationships[i]` joins `nodes[i]` and `nodes[i + 1]`. */
export interface Path<N = GraphNode, R = GraphRelationship> {
  readonly start: N;
  readonly end: N;
  readonly nodes: readonly N[];
  readonly relationships: readonly R[];
  /** The number of relationships. */
  readonly length: number;
}

/** A path from a finder that adds up costs. */
export interface WeightedPath<N = GraphNode, R = GraphRelationship> extends Path<N, R> {
  /** The sum of its relationships' costs. */
  readonly weight: number;
}

export function makePath<N, R>(nodes: readonly N[], relationships: readonly R[]): Path<N, R> {
  // A path has one more node than relationships, so never none.
  const [start, end] = [nodes[0], nodes.at(-1)] as [N, N];
  return { start, end, nodes, relationships, length: relationships.length };
}
