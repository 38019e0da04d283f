import type { Adjacency } from '../core/adjacency.js';
import { NodeIndex } from '../core/node-index.js';
import { resized } from '../core/typed-arrays.js';
import type { Content } from './content.js';
import { Entries } from './entries.js';
import { Names } from './names.js';

/** The three runs of a node's block, each in the order of ids. */
export const [OUT, LOOPS, IN] = [0, 1, 2];
/** After them in `bounds`: where the entries end, and where the block's spare room does. */
export const [END, ROOM] = [3, 4];

/** The labels of an index whose node was deleted. */
export const ABSENT = -1;

/** An eighth more, so that the changes that follow need no new arrays. */
export function withHeadroom(count: number): number {
  return count + 64 + Math.floor(count / 8);
}

/** A large block gets spare room, since moving it would cost far more than a change. */
export function blockRoom(entries: number): number {
  return entries < 64 ? entries : entries + (entries >> 3);
}

/**
 * One version of a graph in memory. Each node has one block of entries: its outgoing relationships,
 * its loops, and its incoming ones. Out, in and both are thus three spans of the same arrays.
 *
 * A version that is being read never changes. Its successor copies the arrays by node, and shares
 * the entries, of which it rewrites only those that it has moved past `sharedBelow`.
 */
export class Topology {
  /** The indexes in use. The shared `index` may have more, of later versions. */
  size = 0;
  nodeCount = 0;
  relationshipCount = 0;
  /** Where each run of each node's block begins, then `END` and `ROOM`. */
  bounds: Int32Array[];
  /** The code of each node's labels. */
  labels: Int32Array;
  values: Float64Array[];
  entries: Entries;
  /** The first place that no block has. */
  length = 0;
  sharedBelow = 0;
  readers = 0;
  /** Adjacency for ways that take only some of the entries. */
  filtered = new Map<string, Adjacency>();

  constructor(
    readonly content: Content,
    capacity: number,
    readonly index = new NodeIndex(capacity),
    readonly types = new Names(),
    readonly labelSets = new Names(),
  ) {
    this.bounds = Array.from({ length: ROOM + 1 }, () => new Int32Array(capacity));
    this.labels = new Int32Array(capacity);
    this.values = content.nodeProperties.map(() => new Float64Array(capacity));
    this.entries = new Entries(0, content.weights.length);
  }

  /** At most the bytes of a topology that is loaded with this many nodes and relationships. */
  static bytesFor(content: Content, nodes: number, relationships: number): number {
    const perNode = 4 * (ROOM + 2) + 8 * content.nodeProperties.length + 24;
    const entries = withHeadroom(blockRoom(2 * relationships));
    return withHeadroom(nodes) * perNode + Entries.bytes(entries, content.weights.length);
  }

  get bytes(): number {
    const columns = [...this.bounds, this.labels, ...this.values];
    const entries = Entries.bytes(this.entries.capacity, this.entries.costs.length);
    return columns.reduce((sum, column) => sum + column.byteLength, this.index.bytes + entries);
  }

  /** -1 if this version has no such node. */
  indexOf(id: number): number {
    const node = this.index.indexOf(id);
    return node < this.size && this.labels[node] !== ABSENT ? node : -1;
  }

  /** Gives a node an index, with an empty block if it is new. */
  addNode(id: number): number {
    const node = this.index.add(id);
    if (node >= this.labels.length) this.#resize(this, withHeadroom(node));
    if (node >= this.size) this.labels.fill(ABSENT, this.size, (this.size = node + 1));
    return node;
  }

  /** Keeps this version as it is, until the returned function is called. */
  hold(): () => void {
    const { entries } = this;
    let held = 1;
    this.readers++;
    entries.readers++;
    return () => {
      this.readers -= held;
      entries.readers -= held;
      held = 0;
    };
  }

  /** This version if nobody is reading it, or else a successor. */
  editable(): Topology {
    if (this.entries.readers === 0) this.sharedBelow = 0;
    if (this.readers === 0) return this;
    const next = new Topology(this.content, 0, this.index, this.types, this.labelSets);
    const { size, nodeCount, relationshipCount, entries, length } = this;
    Object.assign(next, { size, nodeCount, relationshipCount, entries, length });
    next.sharedBelow = length;
    next.#resize(this, this.labels.length);
    return next;
  }

  #resize(source: Topology, capacity: number): void {
    this.bounds = source.bounds.map((column) => resized(column, capacity));
    this.labels = resized(source.labels, capacity);
    this.values = source.values.map((column) => resized(column, capacity));
  }
}
