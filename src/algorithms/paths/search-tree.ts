import type { Adjacency } from '../../core/adjacency.js';
import { withRoom } from '../../core/typed-arrays.js';

/** The two ends of a search, and the ways on from each. */
export interface Ends {
  readonly start: number;
  readonly goal: number;
  readonly forward: Adjacency;
  readonly backward: Adjacency;
}

/** A path as node indexes and relationship ids. */
export interface Route {
  readonly nodes: number[];
  readonly relationships: number[];
  readonly weight: number;
}

/** The best way known from a root to each node that one side of a search has reached. */
export class SearchTree {
  #distance = new Float64Array(0);
  #parent = new Int32Array(0);
  #via = new Float64Array(0);

  constructor(root: number) {
    this.reach(root, 0, -1, 0);
  }

  /** Infinity for a node not yet reached. */
  distanceTo(node: number): number {
    return this.#distance[node] ?? Infinity;
  }

  reach(node: number, distance: number, parent: number, relationship: number): void {
    if (node >= this.#distance.length) {
      this.#distance = withRoom(this.#distance, node + 1, Infinity);
      this.#parent = withRoom(this.#parent, node + 1);
      this.#via = withRoom(this.#via, node + 1);
    }
    this.#distance[node] = distance;
    this.#parent[node] = parent;
    this.#via[node] = relationship;
  }

  /** The way from a reached node back to the root. */
  wayBack(from: number): Omit<Route, 'weight'> {
    const [nodes, relationships] = [[from], [] as number[]];
    for (let node = from; this.#parent[node] !== -1; node = this.#parent[node]!) {
      relationships.push(this.#via[node]!);
      nodes.push(this.#parent[node]!);
    }
    return { nodes, relationships };
  }
}

/** The route through a node that both trees have reached. */
export function joinAt(node: number, fromStart: SearchTree, fromGoal: SearchTree): Route {
  const [first, second] = [fromStart.wayBack(node), fromGoal.wayBack(node)];
  return {
    nodes: first.nodes.reverse().concat(second.nodes.slice(1)),
    relationships: first.relationships.reverse().concat(second.relationships),
    weight: fromStart.distanceTo(node) + fromGoal.distanceTo(node),
  };
}
