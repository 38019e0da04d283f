import type { Adjacency, Lists } from './adjacency.js';
import type { LabelTest } from './labels.js';
import type { Limits } from './limits.js';
import type { NodeRecord, RelationshipRecord } from './records.js';
import type { Types, Ways } from './ways.js';

/** What a search will ask of the graph, which decides whether a projection can serve it. */
export interface Needs {
  /** The ids of the nodes that it starts or ends at. A missing one is a `NotFoundError`. */
  readonly nodes: readonly number[];
  /** Every type that it may follow. */
  readonly types: Types;
  /** The relationship property that fills `Adjacency.cost`. */
  readonly cost?: string | undefined;
  /** The node properties that it reads as numbers. */
  readonly nodeProperties?: readonly string[] | undefined;
  readonly signal?: AbortSignal | undefined;
}

/** One state of the graph, as one search sees it. A result must not depend on the indexes. */
export interface GraphView {
  /** Every index so far is below this. It grows as adjacency is loaded. */
  readonly size: number;
  /** The index of a node that the needs name or that loaded adjacency leads to, or else maybe -1. */
  indexOf(id: number): number;
  idOf(node: number): number;
  /** The same ways give the same adjacency. */
  adjacency(ways: Ways): Adjacency;
  /** One of the needed properties as stored numbers, by index. A load may replace the array. */
  nodeValues(key: string): Float64Array;
}

/** The ids of some nodes and relationships, each once. */
export interface ElementIds {
  readonly nodes: readonly number[];
  readonly relationships: readonly number[];
}

/** Rows by id. */
export interface Records {
  readonly nodes: ReadonlyMap<number, NodeRecord>;
  readonly relationships: ReadonlyMap<number, RelationshipRecord>;
}

/** What a search found, and the rows that it names. */
export interface Findings<T> {
  readonly found: T;
  readonly records: Records;
}

/** A view that holds a connection, and must be closed. It does one `load` or `read` at a time. */
export interface OpenView extends GraphView {
  /**
   * Reads rows in one statement. One can be missing only where the state is not pinned: in the
   * caller's read committed transaction, or once the connection was needed for another call.
   */
  read(ids: ElementIds): Promise<Records>;
  close(): Promise<void>;
}

/** The part of the graph that an analysis runs on. */
export interface Part {
  readonly types: Types;
  /** Nodes that fail this are left out, with their relationships. */
  readonly labels: LabelTest;
  readonly cost?: string | undefined;
  readonly signal?: AbortSignal | undefined;
}

/** All of a part, in memory. Its nodes are the indexes below `size`, in the order of their ids. */
export interface WholeGraph {
  readonly size: number;
  readonly ids: Float64Array;
  /** These three are spans of the same arrays, and differ only in `begin` and `end`. */
  readonly out: Lists;
  readonly in: Lists;
  readonly both: Lists;
  /** -1 for a node outside the part. */
  indexOf(id: number): number;
}

/** Where searches get the graph from: the database, or a projection that covers their needs. */
export interface GraphSource {
  /** The identity that nodes and relationships of this graph carry. */
  readonly graph: object;
  readonly limits: Limits;
  /**
   * Runs a search that calls no code of the user's, and reads the rows that it names, all of which
   * are there. The search may be run again if the graph has changed. On a projection this takes
   * one statement in all, so it is the fast way.
   */
  find<T extends ElementIds>(
    needs: Needs,
    search: (view: GraphView) => Promise<T>,
  ): Promise<Findings<T>>;
  /** For a search that is lazy or calls the user's code, and so runs once. */
  open(needs: Needs): Promise<OpenView>;
  /** Runs an analysis, once. It holds no connection meanwhile. */
  analyse<T>(part: Part, analysis: (graph: WholeGraph) => Promise<T>): Promise<T>;
}
