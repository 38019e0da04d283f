import type { NodeRecord, RelationshipRecord } from '../../core/records.js';
import type { Sources } from '../../projection/sources.js';
import type { Store } from '../../store/store.js';
import type { Changes } from '../run/writing/changes.js';
import type { NodeValue, RelationshipValue } from '../values/entities.js';
import type { Value } from '../values/value.js';
import type { Lookups } from './lookups.js';
import type { Row } from './scope.js';

/** One run of a query. */
export interface Context {
  readonly store: Store;
  readonly sources: Sources;
  /** Has every parameter that the query names. */
  readonly parameters: ReadonlyMap<string, Value>;
  /** For every statement. It aborts on the caller's signal, and when the time is up. */
  readonly signal: AbortSignal | undefined;
  /** Whether the caller reads the rows as they come, so that they need not all fit in memory. */
  readonly streaming: boolean;
  /** Those of the evaluation that is under way. */
  lookups: Lookups | undefined;
  /** Only for a query that writes. */
  readonly changes: Changes;
  /** The value of a row that was read. In a query that writes, there is one for each id. */
  node(record: NodeRecord): NodeValue;
  relationship(record: RelationshipRecord): RelationshipValue;
  /** The nodes with these ids, of those that exist. */
  nodesById(ids: readonly number[]): Promise<Map<number, NodeValue>>;
  /** When the run began, in milliseconds since 1970. */
  readonly startedAt: number;
  /** Writes what the query has changed so far. */
  flush(): Promise<void>;
  /** Counts steps of work in the process, and throws once the time is up or the signal aborted. */
  tick(steps?: number): void;
  /** Gives the event loop a turn, if the query has kept it for long. */
  pause(): Promise<void> | undefined;
  /** The time that the query has left, which is at most 2^31. */
  millisecondsLeft(): number;
  /** Throws if this many rows, or items of a list, are too many to hold in memory at once. */
  hold(count: number): void;
}

/** A compiled expression. One that needs the database must be run through `settle`. */
export type Evaluator = (row: Row, context: Context) => Value;
