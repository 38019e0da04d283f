/**
 * What graph algorithms run on: for each node, the relationships that lead on from it.
 *
 * Nodes are dense indexes from 0, so that a search keeps its state in arrays. The relationships of
 * a node are the places from `begin[node]` up to `end[node]` in the other arrays. A load may
 * replace the arrays with longer ones, so they are read anew after each.
 */
export interface Adjacency {
  readonly begin: Int32Array;
  readonly end: Int32Array;
  /** The node at the far end. */
  readonly target: Int32Array;
  /** The relationship's id. */
  readonly relationship: Float64Array;
  /** The relationship's cost, or NaN where it has none. */
  readonly cost: Float64Array;
  /** Whether the node's relationships are in the arrays. A search waits only when they are not. */
  has(node: number): boolean;
  /** Brings in the relationships of a whole frontier at once. */
  load(nodes: readonly number[]): Promise<void>;
}

/** Gives each node id a dense index, in the order in which they are first seen. */
export class NodeIndex {
  readonly ids: number[] = [];
  readonly #indexes = new Map<number, number>();

  indexOf(id: number): number {
    let index = this.#indexes.get(id);
    if (index === undefined) this.#indexes.set(id, (index = this.ids.push(id) - 1));
    return index;
  }
}

/** The same array, or a longer copy if it has no room for `length` items. */
export function withRoom<T extends Int32Array | Float64Array>(
  array: T,
  length: number,
  fill = 0,
): T {
  if (length <= array.length) return array;
  const longer = new (array.constructor as new (length: number) => T)(length * 2);
  longer.fill(fill, array.length).set(array);
  return longer;
}
