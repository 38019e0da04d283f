import { resized } from '../../core/typed-arrays.js';
import { MinHeap } from '../min-heap.js';

/** Enough for the searches that run at once without waiting for a database. */
const MOST_SPARE = 8;
const SPARE_FOR_MS = 10_000;

const spare: SearchTree[] = [];
let expiry: NodeJS.Timeout | undefined;

/**
 * The best way known from a root to each node that one side of a search has reached.
 *
 * Its arrays are as long as the graph is large, and most searches touch little of them. So a tree
 * is borrowed and given back, and only what was touched is wiped.
 */
export class SearchTree {
  /** Infinity for a node that was not reached. */
  distance: Float64Array = new Float64Array(0);
  /** -1 for a root. */
  parent: Int32Array = new Int32Array(0);
  /** Where the relationship from the parent lies in the adjacency. */
  place: Int32Array = new Int32Array(0);
  /** The first `count` are the nodes in the order in which they were first reached. */
  reached: Int32Array = new Int32Array(0);
  count = 0;
  /** For a search by cost: the nodes that are yet to be expanded. */
  readonly open = new MinHeap();

  static borrow(): SearchTree {
    return spare.pop() ?? new SearchTree();
  }

  giveBack(): void {
    if (spare.length >= MOST_SPARE) return;
    this.keepFirst(0);
    spare.push(this);
    expiry = expiry?.refresh() ?? setTimeout(() => (spare.length = 0), SPARE_FOR_MS).unref();
  }

  /** Makes room for the nodes below `size`. It may replace the arrays. */
  fit(size: number): void {
    if (size <= this.distance.length) return;
    const length = size + (size >> 2) + 64;
    this.distance = resized(this.distance, length, Infinity);
    this.parent = resized(this.parent, length);
    this.place = resized(this.place, length);
    this.reached = resized(this.reached, length);
  }

  reach(node: number, distance: number, parent: number, place: number): void {
    if (this.distance[node] === Infinity) this.reached[this.count++] = node;
    this.distance[node] = distance;
    this.parent[node] = parent;
    this.place[node] = place;
  }

  /** Forgets all that was reached after the first `count` nodes, and all that is open. */
  keepFirst(count: number): void {
    const { distance, reached } = this;
    for (let at = count, end = this.count; at < end; at++) distance[reached[at]!] = Infinity;
    this.count = count;
    this.open.size = 0;
  }
}
