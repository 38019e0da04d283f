import type { Part } from '../../core/graph-source.js';
import type { NodeRecord, RelationshipRecord } from '../../core/records.js';
import type { Progress } from './progress.js';

/** A number for each of some nodes. */
export interface Column {
  /** In rising order. */
  readonly ids: Float64Array;
  /** A node whose number is not finite has no value. */
  readonly values: Float64Array;
  readonly type: 'integer' | 'float';
}

/** Takes in the rows of a part: all nodes, then all relationships, each in the order of ids. */
export interface RowReader {
  node(record: NodeRecord): void;
  relationship(record: RelationshipRecord): void;
}

/** What the analytics need of the database, beside adjacency. */
export interface AnalyticsStorage {
  /** Sets a property from a column, and removes it from the nodes that have no value there. */
  writeColumn(key: string, column: Column, progress: Progress, signal?: AbortSignal): Promise<void>;
  readRows(part: Part, reader: RowReader, progress: Progress): Promise<void>;
}
