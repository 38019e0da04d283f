import type { GraphNode } from '../../core/graph-node.js';
import type { GraphRelationship } from '../../core/graph-relationship.js';
import type { Path } from '../../core/path.js';
import type { BranchState, TraversalPath } from '../expansion.js';
import type { Branch } from './branch.js';

/** Up to this length, the arrays cost less to make than the getters that would put them off. */
const LONGEST_EAGER = 16;
const INSPECT = Symbol.for('nodejs.util.inspect.custom');

/** The path of a branch whose rows are attached. It is a plain object, made in logarithmic time. */
export function pathOf(branch: Branch): TraversalPath {
  const path = branch.depth <= LONGEST_EAGER ? eagerPath(branch) : lazyPath(branch);
  // It is not enumerable, so that the path equals one from a finder. The cast is for this property.
  return Object.defineProperty(path, 'lastRelationship', { value: branch.last }) as TraversalPath;
}

export function stateOf<S>(branch: Branch): BranchState<S> {
  return {
    // Only the initial state and `set` put values there, and both take an S.
    get: () => branch.inherited as S,
    set: (value) => void (branch.handedDown = value),
  };
}

function eagerPath(branch: Branch): Path {
  const nodes = nodesOf(branch);
  const relationships = relationshipsOf(branch);
  return { start: nodes[0]!, end: branch.end!, nodes, relationships, length: branch.depth };
}

function lazyPath(branch: Branch): Path {
  let nodes: GraphNode[] | undefined;
  let relationships: GraphRelationship[] | undefined;
  const path: Path = {
    start: branch.cutTo(0).end!,
    end: branch.end!,
    get nodes() {
      return (nodes ??= nodesOf(branch));
    },
    get relationships() {
      return (relationships ??= relationshipsOf(branch));
    },
    length: branch.depth,
  };
  return Object.defineProperty(path, INSPECT, { value: withValues });
}

/** What `console.log` shows, where it would show `[Getter]`. */
function withValues(this: Path): Path {
  return { ...this };
}

function nodesOf(branch: Branch): GraphNode[] {
  const nodes = new Array<GraphNode>(branch.depth + 1);
  for (let at: Branch | undefined = branch; at; at = at.parent) nodes[at.depth] = at.end!;
  return nodes;
}

function relationshipsOf(branch: Branch): GraphRelationship[] {
  const relationships = new Array<GraphRelationship>(branch.depth);
  for (let at = branch; at.parent; at = at.parent) relationships[at.depth - 1] = at.last!;
  return relationships;
}
