import type { Limits } from '../../core/limits.js';
import type { RecordOf, Table } from '../../core/records.js';

/** One snapshot of a graph, as the writer of a format reads it. */
export interface ExportSource {
  readonly limits: Limits;
  /** The rows by id, in batches. Properties are stored text, which `splitStored` takes apart. */
  records<T extends Table>(table: T): AsyncIterable<readonly RecordOf[T][]>;
  /** A pass over the rows before any is written, in which `inspect` sees each and may throw. */
  survey<T extends Table>(
    table: T,
    inspect: (record: RecordOf[T], values: ReadonlyMap<string, string>) => void,
  ): Promise<void>;
}

/**
 * Gives the text of one file in pieces, each of which is asked for when there is room for it.
 * Only CSV is ever asked for less than both tables.
 */
export type Writer = (source: ExportSource, tables: readonly Table[]) => AsyncIterable<string>;
