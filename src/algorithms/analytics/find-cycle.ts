import type { Direction } from '../../core/direction.js';
import type { WholeGraph } from '../../core/graph-source.js';
import type { Work } from './work.js';

/** A way from a node back to itself, on which no node and no relationship repeats. */
export interface Cycle {
  /** The ids of its nodes, each once. */
  readonly nodes: number[];
  /** The ids of its relationships. Each leads on from the node at the same index. */
  readonly relationships: number[];
}

const [UNSEEN, ON_PATH, DONE] = [0, 1, 2];

/** The first cycle that a depth-first search comes to, or `null`. */
export async function findCycle(
  graph: WholeGraph,
  direction: Direction,
  work: Work,
): Promise<Cycle | null> {
  const { size, ids } = graph;
  const { begin, end, target, relationship } = graph[direction];
  const states = new Uint8Array(size);
  const next = begin.slice(0, size);
  const leftBy = (node: number): number => relationship[next[node]! - 1]!;
  const path: number[] = [];
  const enter = (node: number): void => {
    states[node] = ON_PATH;
    path.push(node);
    work.progress.advance(1 / size);
  };
  for (let root = 0; root < size; root++) {
    if (states[root] === UNSEEN) enter(root);
    while (path.length > 0) {
      if (work.spend(1)) await work.pause();
      const node = path[path.length - 1]!;
      if (next[node] === end[node]) {
        states[path.pop()!] = DONE;
        continue;
      }
      const far = target[next[node]!++]!;
      if (states[far] === UNSEEN) enter(far);
      // With no direction, the relationship that led here also leads back, and that is no cycle.
      else if (states[far] === ON_PATH && (far === node || leftBy(far) !== leftBy(node))) {
        const nodes = path.slice(path.lastIndexOf(far));
        return { nodes: nodes.map((it) => ids[it]!), relationships: nodes.map(leftBy) };
      }
    }
  }
  return null;
}
