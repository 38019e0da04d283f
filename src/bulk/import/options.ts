import type { CallOptions } from '../../core/arguments.js';

/** A path, a `file:` URL, or a stream such as `process.stdin`. It may be gzipped. */
export type ImportSource = string | URL | AsyncIterable<Uint8Array | string>;

/** How files are read. Given for the whole import, each holds where a file does not set it. */
export interface ImportReadOptions {
  /** Told from the file's name, or else from how it begins. */
  readonly format?: 'csv' | 'jsonl' | 'graphml' | undefined;
  /** Such as `windows-1251` or `shift_jis`. UTF-8, UTF-16 and Windows-1252 need none. */
  readonly encoding?: string | undefined;
  /** One character between fields. Comma, semicolon, tab and pipe are told from the header. */
  readonly delimiter?: string | undefined;
  /** The character around fields, `"` by default. `''` for a file that quotes nothing. */
  readonly quote?: string | undefined;
  /** The character between the items of an array, and between labels. `;` by default. */
  readonly arrayDelimiter?: string | undefined;
  /** Whether the first row names the columns. It does, unless all columns are given by number. */
  readonly header?: boolean | undefined;
  /** Lines to pass over before the header. A title is found without it. */
  readonly skipLines?: number | undefined;
  /** `false` keeps the spaces around a field that has no quotes. */
  readonly trim?: boolean | undefined;
  /** The decimal sign in number columns, where the values leave it open. */
  readonly decimal?: 'point' | 'comma' | undefined;
  /** Which comes first in a date such as 01/02/2024: the day or the month. */
  readonly dateOrder?: 'dmy' | 'mdy' | undefined;
  /** The zone of dates and times that name none, such as `Europe/Paris`. UTC by default. */
  readonly timeZone?: string | undefined;
  /**
   * Headers in place of the file's own, each as `HEADER` or `HEADER=COLUMN`, where the column is a
   * name, or a number from 1: `['length:float', 'role=5', ':IGNORE=notes']`.
   */
  readonly columns?: readonly string[] | undefined;
}

/** One input of `graph.import()`. It has exactly one of `file`, `nodes` and `relationships`. */
export interface ImportFile extends ImportReadOptions {
  /** A file that says what it holds. A list is one table in parts, with the header in the first. */
  readonly file?: ImportSource | readonly ImportSource[] | undefined;
  /** A table of nodes. */
  readonly nodes?: ImportSource | readonly ImportSource[] | undefined;
  /** A table of relationships. */
  readonly relationships?: ImportSource | readonly ImportSource[] | undefined;
  /** What messages call a stream. */
  readonly name?: string | undefined;
  /** Added to every node. */
  readonly labels?: readonly string[] | undefined;
  /** The type of relationships that name none. */
  readonly type?: string | undefined;
  /**
   * Where a relationship starts. `Label.key=COLUMN` gets or creates the node by that property.
   * A bare `COLUMN` holds the ids of nodes in this import.
   */
  readonly from?: string | undefined;
  /** Where a relationship ends, written like `from`. */
  readonly to?: string | undefined;
}

/** A file alone, or with what it holds and how it is read. */
export type ImportInput = ImportSource | ImportFile;

/** How far an import has come. */
export interface ImportProgress {
  /** `finishing` once all is read, while indexes are built and statistics taken. */
  readonly phase: 'reading' | 'finishing';
  /** The file being read. */
  readonly file: string;
  /** Read so far from all files, counted before gzip is undone. */
  readonly bytes: number;
  /** Of all files. Unknown if one is a stream. */
  readonly totalBytes: number | undefined;
  /** Read so far, with the skipped ones. */
  readonly rows: number;
  /** Bad rows so far. */
  readonly skipped: number;
}

/** A row that `skipBadRows` left out. */
export interface SkippedRow {
  readonly file: string;
  /** The line on which the row starts, from 1. */
  readonly line: number;
  /** The column at fault, if it is one column. */
  readonly column: string | undefined;
  readonly reason: string;
  /** The row as the file has it. */
  readonly text: string;
}

/** The options of `graph.import()`. */
export interface ImportOptions extends ImportReadOptions, CallOptions {
  /** Loads the rest, where a bad row would stop the import. */
  readonly skipBadRows?: boolean | undefined;
  /** A path for the skipped rows and their reasons, as CSV. Written only if there are any. */
  readonly badRowsFile?: string | undefined;
  /** Called for each skipped row. */
  readonly onBadRow?: ((row: SkippedRow) => void) | undefined;
  /** Called after each batch of rows. */
  readonly onProgress?: ((progress: ImportProgress) => void) | undefined;
}

/** What an import did. */
export interface ImportResult {
  /** Nodes created. */
  readonly nodes: number;
  /** Relationships created. */
  readonly relationships: number;
  /** Bad rows left out. */
  readonly skipped: number;
  /** What was assumed or passed over, such as an encoding or a title. Show these to the user. */
  readonly warnings: readonly string[];
}
