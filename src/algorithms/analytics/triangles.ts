import type { Lists } from '../../core/adjacency.js';
import type { WholeGraph } from '../../core/graph-source.js';
import type { Work } from './work.js';

/** The ways in which two nodes are joined, as bits. */
const [OUT, IN, BOTH] = [1, 2, 3];

/** For each node, how many pairs of its neighbours are joined. */
export async function triangles(graph: WholeGraph, work: Work): Promise<Float64Array> {
  const { links } = await neighbourhoods(graph, false, work);
  return links.map((count) => count / 2);
}

/** For each node, the share of the ordered pairs of its neighbours that are joined. */
export async function clusteringCoefficient(
  graph: WholeGraph,
  directed: boolean,
  work: Work,
): Promise<Float64Array> {
  const { links, neighbours } = await neighbourhoods(graph, directed, work);
  return links.map((count, node) => count && count / (neighbours[node]! * (neighbours[node]! - 1)));
}

async function neighbourhoods(
  graph: WholeGraph,
  directed: boolean,
  work: Work,
): Promise<Neighbourhoods> {
  const found = new Neighbourhoods(graph, directed);
  await work.overNodes(graph.both, 0.25, (from, to) => {
    for (let node = from; node < to; node++) found.list(node);
  });
  for (let node = 0; node < graph.size; node++) {
    if (work.spend(found.closeTriangles(node))) await work.pause();
    work.progress.advance(0.75 / graph.size);
  }
  return found;
}

/**
 * Lists each joined pair once, at the end with fewer relationships. No list is then longer than
 * the square root of twice all relationships, and a hub's own is nearly empty.
 */
class Neighbourhoods {
  /** How many other nodes each node is joined to. */
  readonly neighbours: Int32Array;
  /** How many ordered pairs of each node's neighbours are joined. */
  readonly links: Float64Array;
  readonly #graph: WholeGraph;
  readonly #directed: boolean;
  /** Where each node's list begins, which is where the one before it ends. */
  readonly #begin: Int32Array;
  readonly #target: Int32Array;
  /** Whether the pair is joined in one order or in two. */
  readonly #orders: Uint8Array;
  /** By node, and 0 between calls. */
  readonly #marks: Uint8Array;

  constructor(graph: WholeGraph, directed: boolean) {
    const { size, out } = graph;
    let relationships = 0;
    for (let node = 0; node < size; node++) relationships += out.end[node]! - out.begin[node]!;
    this.neighbours = new Int32Array(size);
    this.links = new Float64Array(size);
    this.#graph = graph;
    this.#directed = directed;
    this.#begin = new Int32Array(size + 1);
    this.#target = new Int32Array(relationships);
    this.#orders = new Uint8Array(relationships);
    this.#marks = new Uint8Array(size);
  }

  /** Makes a node's list. The nodes must come in order. */
  list(node: number): void {
    const { begin, end, target } = this.#graph.both;
    const marks = this.#marks;
    this.#mark(this.#graph.out, node, OUT);
    this.#mark(this.#graph.in, node, IN);
    marks[node] = 0;
    const degree = end[node]! - begin[node]!;
    let place = this.#begin[node]!;
    for (let at = begin[node]!; at < end[node]!; at++) {
      const far = target[at]!;
      if (marks[far] === 0) continue;
      this.neighbours[node]!++;
      if ((end[far]! - begin[far]! - degree || far - node) > 0) {
        this.#target[place] = far;
        this.#orders[place++] = this.#directed && marks[far] !== BOTH ? 1 : 2;
      }
      marks[far] = 0;
    }
    this.#begin[node + 1] = place;
  }

  /** Counts the triangles whose two other corners are in this node's list. @returns The steps. */
  closeTriangles(node: number): number {
    const begin = this.#begin;
    const target = this.#target;
    const orders = this.#orders;
    const marks = this.#marks;
    const { links } = this;
    let steps = 1;
    for (let at = begin[node]!; at < begin[node + 1]!; at++) marks[target[at]!] = orders[at]!;
    for (let at = begin[node]!; at < begin[node + 1]!; at++) {
      const second = target[at]!;
      for (let on = begin[second]!, last = begin[second + 1]!; on < last; on++) {
        const third = target[on]!;
        if (marks[third] === 0) continue;
        links[node]! += orders[on]!;
        links[second]! += marks[third]!;
        links[third]! += orders[at]!;
      }
      steps += 1 + begin[second + 1]! - begin[second]!;
    }
    for (let at = begin[node]!; at < begin[node + 1]!; at++) marks[target[at]!] = 0;
    return steps;
  }

  #mark({ begin, end, target }: Lists, node: number, way: number): void {
    for (let at = begin[node]!; at < end[node]!; at++) this.#marks[target[at]!]! |= way;
  }
}
