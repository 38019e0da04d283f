import type { KithgraphError } from '../../core/errors.js';

/** A node, already checked and encoded. */
export interface NodeRow<Tag = unknown> {
  /** In their stored form, as `encodeLabels` gives it. */
  readonly labels: string;
  /** The stored text of a JSON object. The loader adds the declared timestamps that it lacks. */
  readonly properties: string;
  /**
   * Stored keys, which `properties` must have. If a node has all of these labels and the same
   * values there, the row stands for that node, and nothing is written.
   */
  readonly key?: readonly string[] | undefined;
  readonly tag?: Tag | undefined;
}

/** A relationship, already checked and encoded. Its ends are stored, or were added by this load. */
export interface RelationshipRow<Tag = unknown> {
  readonly type: string;
  readonly startId: number;
  readonly endId: number;
  /** As for a node. */
  readonly properties: string;
  readonly tag?: Tag | undefined;
}

/** How many nodes and relationships a load has written. */
export interface BulkCounts {
  readonly nodes: number;
  readonly relationships: number;
}

/** How far a load has come. */
export interface BulkProgress extends BulkCounts {
  /** `indexing` comes only where indexes were set aside, and `analyzing` comes last. */
  readonly phase: 'loading' | 'indexing' | 'analyzing';
}

export interface LoaderOptions<Tag> {
  readonly signal?: AbortSignal | undefined;
  /** Called after each batch, and as each later phase begins. What it throws ends the load. */
  readonly onProgress?: ((progress: BulkProgress) => unknown) | undefined;
  /** Makes the error that ends the load, for a tagged row that breaks a rule or lacks an end. */
  readonly blame?: ((error: KithgraphError, tag: Tag) => Error) | undefined;
  /** If given, such a row is left out and reported here, and the load goes on. */
  readonly onSkip?: ((error: KithgraphError, tag: Tag) => unknown) | undefined;
}

/** Takes rows in batches of any size. A call resolves once there is room for more. */
export interface Loader<Tag = unknown> {
  /** @returns The id of each row's node, or 0 for a row that was skipped. */
  addNodes(rows: readonly NodeRow<Tag>[]): Promise<number[]>;
  addRelationships(rows: readonly RelationshipRow<Tag>[]): Promise<void>;
}
