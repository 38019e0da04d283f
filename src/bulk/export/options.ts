import type { CallOptions } from '../../core/arguments.js';

/** A path, or a Node stream that takes bytes. CSV also takes the path of a folder. */
export type ExportTarget = string | NodeJS.WritableStream;

/** How `export()` writes. */
export interface ExportOptions extends CallOptions {
  /** Left out, it follows the ending of the path, and is `jsonl` for a stream. */
  readonly format?: 'jsonl' | 'graphml' | 'csv' | undefined;
  /** Whether to compress. Left out, a path that ends in `.gz` is compressed. */
  readonly gzip?: boolean | undefined;
  /** Told how far the export has come, after each batch of rows. */
  readonly onProgress?: ((progress: ExportProgress) => void) | undefined;
}

/** How much an export wrote. */
export interface ExportResult {
  readonly nodes: number;
  readonly relationships: number;
}

/** How much an export has written so far. */
export interface ExportProgress extends ExportResult {
  /** The part of the work that is done, from 0 to 1. */
  readonly fraction: number;
}
