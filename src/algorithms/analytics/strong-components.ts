import type { WholeGraph } from '../../core/graph-source.js';
import type { Work } from './work.js';

/** The visit number of a node whose component is known. It lowers no other node's `low`. */
const CLOSED = 2 ** 31 - 1;

/** For each node, the lowest id in its component. Tarjan's algorithm, with stacks of its own. */
export async function strongComponents(graph: WholeGraph, work: Work): Promise<Float64Array> {
  const search = new Tarjan(graph);
  for (let root = 0; root < graph.size; root++) {
    if (search.visit[root] === 0) search.enter(root);
    while (search.depth > 0) {
      if (work.spend(search.step())) await work.pause();
      // There are at most two steps for each node: one into it, and one back.
      work.progress.advance(0.5 / graph.size);
    }
  }
  return search.components;
}

class Tarjan {
  readonly components: Float64Array;
  /** When each node was first come to, counting from 1. */
  readonly visit: Int32Array;
  depth = 0;
  #visits = 0;
  readonly #graph: WholeGraph;
  /** The earliest open visit that each node leads back to. */
  readonly #low: Int32Array;
  /** The next place in each node's list. */
  readonly #next: Int32Array;
  readonly #path: Int32Array;
  /** The visited nodes that have no component yet. */
  readonly #open: Int32Array;
  #openCount = 0;

  constructor(graph: WholeGraph) {
    const { size } = graph;
    this.#graph = graph;
    this.components = new Float64Array(size);
    this.visit = new Int32Array(size);
    this.#low = new Int32Array(size);
    this.#next = graph.out.begin.slice(0, size);
    this.#path = new Int32Array(size);
    this.#open = new Int32Array(size);
  }

  enter(node: number): void {
    this.visit[node] = this.#low[node] = ++this.#visits;
    this.#path[this.depth++] = this.#open[this.#openCount++] = node;
  }

  /** Goes one node deeper, or one back. @returns The steps that it took. */
  step(): number {
    const { end, target } = this.#graph.out;
    const low = this.#low;
    const node = this.#path[this.depth - 1]!;
    const first = this.#next[node]!;
    for (let at = first; at < end[node]!; at++) {
      const far = target[at]!;
      if (this.visit[far] === 0) {
        this.#next[node] = at + 1;
        this.enter(far);
        return 1 + at - first;
      }
      low[node] = Math.min(low[node]!, this.visit[far]!);
    }
    this.depth--;
    if (low[node] === this.visit[node]) this.#close(node);
    else {
      const parent = this.#path[this.depth - 1]!;
      low[parent] = Math.min(low[parent]!, low[node]!);
    }
    return 1 + end[node]! - first;
  }

  #close(root: number): void {
    const [open, top] = [this.#open, this.#openCount];
    let lowest = root;
    while (open[--this.#openCount] !== root) lowest = Math.min(lowest, open[this.#openCount]!);
    for (let at = this.#openCount; at < top; at++) {
      this.components[open[at]!] = this.#graph.ids[lowest]!;
      this.visit[open[at]!] = CLOSED;
    }
  }
}
