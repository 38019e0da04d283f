/**
 * What graph algorithms run on: for each node, the relationships that lead on from it.
 *
 * Nodes are dense indexes from 0, so that a search keeps its state in arrays. The relationships of
 * a node are the places from `begin[node]` up to `end[node]` in the other arrays. Every source gives
 * them in one order: outgoing, loops, incoming, and each of those by id. A loop is there once.
 *
 * `has` and `load` may replace the arrays with longer ones, so they are read anew after either.
 * A place keeps its content for the whole search.
 */
export interface Adjacency extends Lists {
  /** Whether the node's relationships are in the arrays. A search waits only when they are not. */
  has(node: number): boolean;
  /**
   * Brings in the relationships of a whole frontier at once.
   *
   * @param likely Nodes that the search may need next, the likeliest first. The source takes as
   * many as it finds worth reading ahead, so the list may be lazy and long.
   */
  load(nodes: Iterable<number>, likely?: Iterable<number>): Promise<void>;
}

/** The arrays of an adjacency. */
export interface Lists {
  readonly begin: Int32Array;
  readonly end: Int32Array;
  /** The node at the far end. */
  readonly target: Int32Array;
  /** The relationship's id. */
  readonly relationship: Float64Array;
  /** The relationship's cost, as a stored number. Empty unless the search named a cost. */
  readonly cost: Float64Array;
}

/** A stored number is NaN where the property is absent, and this where it is no number. */
export const NOT_A_NUMBER = -Infinity;
