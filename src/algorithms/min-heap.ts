/** A binary heap of nodes by key. A node whose key falls is pushed again. */
export class MinHeap {
  readonly #nodes: number[] = [];
  readonly #keys: number[] = [];

  /** The least key, or Infinity when empty. */
  get least(): number {
    return this.#keys[0] ?? Infinity;
  }

  /** Nodes from the top of the heap, which are among the next to come out. */
  upcoming(count: number): number[] {
    return this.#nodes.slice(0, count);
  }

  push(node: number, key: number): void {
    const [nodes, keys] = [this.#nodes, this.#keys];
    let at = nodes.length;
    for (let parent; at > 0 && keys[(parent = (at - 1) >> 1)]! > key; at = parent) {
      nodes[at] = nodes[parent]!;
      keys[at] = keys[parent]!;
    }
    nodes[at] = node;
    keys[at] = key;
  }

  /** Removes the node with the least key. The heap must not be empty. */
  pop(): number {
    const [nodes, keys] = [this.#nodes, this.#keys];
    const top = nodes[0]!;
    const [node, key] = [nodes.pop()!, keys.pop()!];
    if (nodes.length === 0) return top;
    let at = 0;
    for (let child = 1; child < nodes.length; child = 2 * at + 1) {
      if (child + 1 < nodes.length && keys[child + 1]! < keys[child]!) child++;
      if (keys[child]! >= key) break;
      nodes[at] = nodes[child]!;
      keys[at] = keys[child]!;
      at = child;
    }
    nodes[at] = node;
    keys[at] = key;
    return top;
  }
}
