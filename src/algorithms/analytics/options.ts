import type { CallOptions } from '../../core/arguments.js';
import type { Direction } from '../../core/direction.js';
import type { Reference } from '../../core/reference.js';

/** How far an analysis has come. */
export interface AnalyticsProgress {
  /** Reading the graph, computing, or writing the result back. They come in that order. */
  readonly phase: 'read' | 'compute' | 'write';
  /** How much of the phase is done. It starts at 0 and rises to 1. */
  readonly fraction: number;
}

/** The part of the graph that a call works on, and the means to watch and stop it. */
export interface PartOptions extends CallOptions {
  /** The relationship types. With none, all. */
  readonly types?: readonly string[] | undefined;
  /** Only nodes with one of these labels, and the relationships between them. With none, all. */
  readonly labels?: readonly string[] | undefined;
  /** Called about once for each hundredth of a phase, and not awaited. A throw stops the call. */
  readonly onProgress?: ((progress: AnalyticsProgress) => void) | undefined;
}

/** What every analysis takes. */
export interface AnalyticsOptions extends PartOptions {
  /** Also stores each node's value as this property, for all nodes or none. */
  readonly write?: string | undefined;
}

/** The options of an analysis that follows relationships one way or both. */
export interface DirectedOptions<D extends Direction = Direction> extends AnalyticsOptions {
  /** `'out'` unless the method says otherwise. `'both'` treats the graph as undirected. */
  readonly direction?: D | undefined;
}

/** The options of an analysis in which relationships can have weights. */
export interface WeightedOptions extends DirectedOptions {
  /** The relationship property that holds the weight. Left out, every weight is 1. */
  readonly weight?: string | undefined;
  /** The weight of a relationship that lacks the property. Left out, that is an error. */
  readonly defaultWeight?: number | undefined;
}

/** The options of `pageRank()`. */
export interface PageRankOptions extends WeightedOptions {
  /** The share of its rank that a node passes along its relationships, from 0 to 1. 0.85. */
  readonly damping?: number | undefined;
  /** The most rounds. 20. */
  readonly iterations?: number | undefined;
  /** Stops after a round in which the changes of all ranks add up to no more than this. 0. */
  readonly tolerance?: number | undefined;
}

/** The options of `labelPropagation()`. */
export interface LabelPropagationOptions extends WeightedOptions {
  /** The most rounds. 10. */
  readonly iterations?: number | undefined;
}

/** The options of an analysis that draws at random. */
export interface SeededOptions extends WeightedOptions {
  /** A safe integer. The same seed on the same graph gives the same result. Left out, any. */
  readonly seed?: number | undefined;
}

/** The options of `closeness()` and `barycenter()`. */
export interface ClosenessOptions extends SeededOptions {
  /** Scores only these nodes, exactly, with one search for each. */
  readonly nodes?: readonly Reference[] | undefined;
  /** Estimates every score from the distances to this many random nodes. */
  readonly sample?: number | undefined;
}

/** The options of `betweenness()`. */
export interface BetweennessOptions extends SeededOptions {
  /** Counts only the paths that start at these nodes. */
  readonly from?: readonly Reference[] | undefined;
  /** Estimates every score from the paths that start at this many random nodes. */
  readonly sample?: number | undefined;
}

/** The options of `randomWalks()`. */
export interface RandomWalkOptions extends SeededOptions {
  /** Where the walks start. Left out, at every node. */
  readonly from?: readonly Reference[] | undefined;
  /** The most relationships in one walk. 10. */
  readonly length?: number | undefined;
  /** How many walks leave each start. 1. */
  readonly walksPerNode?: number | undefined;
}

/** The options of `toGraphology()`. */
export interface GraphologyOptions extends PartOptions {
  /** `'out'` keeps each direction, `'in'` turns it round, and `'both'` drops it. `'out'`. */
  readonly direction?: Direction | undefined;
  /** The attribute that holds a node's labels. `'@labels'`. */
  readonly labelsAttribute?: string | undefined;
  /** The attribute that holds a relationship's type. `'@type'`. */
  readonly typeAttribute?: string | undefined;
}
