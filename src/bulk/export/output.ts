import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { messageOf } from '../../core/describe.js';
import { ExportError, KithgraphError } from '../../core/errors.js';
import type { ExportTarget } from './options.js';

/** Pours text into streams, and knows whether a failure was theirs. */
export class Output {
  readonly #gzip: boolean;
  readonly #signal: AbortSignal | undefined;
  #sourceError: unknown;

  constructor(gzip: boolean, signal: AbortSignal | undefined) {
    this.#gzip = gzip;
    this.#signal = signal;
  }

  /** Ends the stream, or on a failure destroys it, so that no reader takes a part for the whole. */
  pour(text: AsyncIterable<string>, sink: NodeJS.WritableStream): Promise<void> {
    const [bytes, options] = [this.#bytes(text), { signal: this.#signal }];
    if (this.#gzip) return pipeline(bytes, createGzip(), sink, options);
    return pipeline(bytes, sink, options);
  }

  /** The error to throw. Those of the database and of `onProgress` stay as they are. */
  explain(target: ExportTarget, cause: unknown): unknown {
    if (cause === this.#sourceError || cause instanceof KithgraphError) return cause;
    return cannotWrite(target, cause);
  }

  async *#bytes(text: AsyncIterable<string>): AsyncGenerator<Buffer> {
    try {
      for await (const piece of text) yield Buffer.from(piece);
    } catch (error) {
      throw (this.#sourceError = error);
    }
  }
}

export function cannotWrite(target: ExportTarget, cause: unknown): ExportError {
  const name = typeof target === 'string' ? JSON.stringify(target) : 'the stream';
  // Node's message goes on to name the draft, which the caller knows nothing of.
  const said = messageOf(cause).replace(/^E[A-Z]+: ([^,]+),.*/s, '$1');
  return new ExportError(`Cannot write to ${name}: ${said}.`, { cause });
}
