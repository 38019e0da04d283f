import { resized } from '../core/typed-arrays.js';

const FIRST_CAPACITY = 64;

/**
 * A binary heap of nodes by key. A node whose key falls is pushed again. The order of equal keys
 * follows from the order of the calls alone.
 */
export class MinHeap {
  size = 0;
  #nodes = new Int32Array(FIRST_CAPACITY);
  #keys = new Float64Array(FIRST_CAPACITY);

  /** The least key, or Infinity when empty. */
  get least(): number {
    return this.size === 0 ? Infinity : this.#keys[0]!;
  }

  /** The node with the least key. The heap must not be empty. */
  get top(): number {
    return this.#nodes[0]!;
  }

  push(node: number, key: number): void {
    if (this.size === this.#keys.length) this.#grow();
    const nodes = this.#nodes;
    const keys = this.#keys;
    let at = this.size++;
    for (let parent; at > 0 && keys[(parent = (at - 1) >> 1)]! > key; at = parent) {
      nodes[at] = nodes[parent]!;
      keys[at] = keys[parent]!;
    }
    nodes[at] = node;
    keys[at] = key;
  }

  /** Removes the node with the least key. The heap must not be empty. */
  pop(): number {
    const top = this.#nodes[0]!;
    const last = --this.size;
    this.replaceTop(this.#nodes[last]!, this.#keys[last]!);
    return top;
  }

  /** A pop and a push in one pass, which is short when the key is near the least. */
  replaceTop(node: number, key: number): void {
    const nodes = this.#nodes;
    const keys = this.#keys;
    const size = this.size;
    let at = 0;
    for (let child = 1; child < size; child = 2 * at + 1) {
      // As arithmetic, since a branch here is mispredicted half of the time.
      if (child + 1 < size) child += +(keys[child + 1]! < keys[child]!);
      if (keys[child]! >= key) break;
      nodes[at] = nodes[child]!;
      keys[at] = keys[child]!;
      at = child;
    }
    nodes[at] = node;
    keys[at] = key;
  }

  /** The nodes by rising key, lazily. The heap must not change meanwhile. */
  *upcoming(): Generator<number> {
    const places = new MinHeap();
    if (this.size > 0) places.push(0, this.least);
    while (places.size > 0) {
      const at = places.pop();
      yield this.#nodes[at]!;
      const end = Math.min(2 * at + 3, this.size);
      for (let child = 2 * at + 1; child < end; child++) places.push(child, this.#keys[child]!);
    }
  }

  #grow(): void {
    this.#nodes = resized(this.#nodes, this.size * 2);
    this.#keys = resized(this.#keys, this.size * 2);
  }
}
