import type { GraphNode } from '../../core/graph-node.js';
import type { GraphRelationship } from '../../core/graph-relationship.js';
import type { TraversalPath } from '../expansion.js';
import { pathOf } from './branch-path.js';
import type { Branch } from './branch.js';
import { addSteps, lackingRows, type Batch, type ReadAhead, type Rows } from './rows.js';

/** What a traverser gives for each included branch, and the rows that this takes. */
export interface Shape<T> {
  /** Shorter paths give nothing. */
  readonly minDepth: number;
  want(batch: Batch, branches: readonly Branch[]): void;
  /** `undefined` if a row is not in hand. */
  pick(rows: Rows, branch: Branch): T | undefined;
  ofPath(path: TraversalPath): T;
}

export const PATHS: Shape<TraversalPath> = {
  minDepth: 0,
  want: (batch, branches) => addSteps(batch, lackingRows(branches)),
  pick: (rows, branch) => (rows.attachNow(branch) && branch.included ? pathOf(branch) : undefined),
  ofPath: (path) => path,
};

export const END_NODES: Shape<GraphNode> = {
  minDepth: 0,
  want(batch, branches) {
    for (const { node, end } of branches) if (end === undefined) batch.addNode(node);
  },
  pick: (rows, branch) => branch.end ?? rows.node(branch.node),
  ofPath: (path) => path.end,
};

export const LAST_RELATIONSHIPS: Shape<GraphRelationship> = {
  minDepth: 1,
  want(batch, branches) {
    for (const { relationship, last } of branches) if (!last) batch.addRelationship(relationship);
  },
  pick: (rows, branch) => branch.last ?? rows.relationship(branch.relationship),
  ofPath: (path) => path.lastRelationship!,
};

/** After this, a branch of which `pick` makes nothing has lost a row. */
export function readFor(
  shape: Shape<unknown>,
  rows: Rows,
  branches: readonly Branch[],
  ahead?: ReadAhead,
): Promise<void> {
  if (shape === PATHS) return rows.attach(branches, ahead);
  return rows.read((batch) => shape.want(batch, branches), ahead);
}
