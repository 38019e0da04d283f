import { LimitError } from './errors.js';

/** The two tables of a graph. */
export type Table = 'node' | 'relationship';

export const TABLES: readonly Table[] = ['node', 'relationship'];

/** The tables of search indexes. */
export type SearchTable = `${Table}_${'entry' | 'term'}` | 'search_index';

/** One row of a result. Every column is read as text, so no type parser has a say. */
export type Row = readonly (string | null)[];

/** A row of `node`, with labels and properties still in their stored text. */
export interface NodeRecord {
  readonly id: number;
  readonly version: number;
  readonly properties: string;
  readonly labels: string;
}

/** A row of `relationship`, with properties still in their stored text. */
export interface RelationshipRecord {
  readonly id: number;
  readonly version: number;
  readonly properties: string;
  readonly type: string;
  readonly startId: number;
  readonly endId: number;
}

export interface RecordOf {
  node: NodeRecord;
  relationship: RelationshipRecord;
}

export type StoredRecord = NodeRecord | RelationshipRecord;

/** The stored labels of a node, or the type of a relationship. */
export function ownersOf(record: StoredRecord): string {
  return 'labels' in record ? record.labels : record.type;
}

/** The columns that make a record, in the order in which {@link readRecord} takes them. */
export const RECORD_COLUMNS = {
  node: ['id', 'version', 'properties', 'labels'],
  relationship: ['id', 'version', 'properties', 'type', 'start_id', 'end_id'],
} as const;

/** Reads the record whose columns begin at `at`. */
export function readRecord<T extends Table>(table: T, row: Row, at = 0): RecordOf[T] {
  const id = readId(row[at]);
  const version = Number(row[at + 1]);
  const properties = readText(row, at + 2);
  const name = readText(row, at + 3);
  const record: StoredRecord =
    table === 'node'
      ? { id, version, properties, labels: name }
      : {
          id,
          version,
          properties,
          type: name,
          startId: readId(row[at + 4]),
          endId: readId(row[at + 5]),
        };
  // The branch above follows `table`, which the compiler cannot tie to T.
  return record as RecordOf[T];
}

/** Reads a column that is never null. */
export function readText(row: Row | undefined, at = 0): string {
  return row?.[at] ?? '';
}

export function readId(text: string | null | undefined): number {
  const id = Number(text);
  if (Number.isSafeInteger(id)) return id;
  throw new LimitError(`The stored id ${text} is outside JavaScript's safe integers.`);
}

/** Reads ids with commas between them. */
export function readIds(text: string): number[] {
  return text === '' ? [] : text.split(',').map(readId);
}
