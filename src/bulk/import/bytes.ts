import { createReadStream } from 'node:fs';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { cancelled, invalidArgument, throwIfCancelled } from '../../core/arguments.js';
import { describe, messageOf } from '../../core/describe.js';
import { KithgraphError } from '../../core/errors.js';
import { badFile } from './faults.js';

/** One file or stream. */
export interface Part {
  readonly name: string;
  readonly source: string | AsyncIterable<unknown>;
  /** Known for a regular file. */
  readonly size: number | undefined;
}

export interface Watch {
  readonly signal: AbortSignal | undefined;
  onBytes(count: number): void;
}

/** Small enough that the database has a batch to write while the next is parsed. */
const CHUNK_BYTES = 64 * 1024;

/** Enough to hold any signature, and an XML declaration. */
const HEAD_BYTES = 256;

const UNREADABLE: readonly [signature: string, what: string][] = [
  ['504b0304', 'a zip archive or an Excel workbook. Unpack it, or save the sheet as CSV'],
  ['d0cf11e0', 'an Excel 97 workbook. Save the sheet as CSV'],
  ['fd377a58', 'compressed with xz. Unpack it, or use gzip'],
  ['28b52ffd', 'compressed with zstd. Unpack it, or use gzip'],
  ['fffe0000', 'in UTF-32. Save it as UTF-8'],
  ['0000feff', 'in UTF-32. Save it as UTF-8'],
];

/** A part's bytes, with gzip undone. The first chunk is long enough to tell the encoding by. */
export async function* bytesOf(part: Part, watch: Watch): AsyncGenerator<Buffer> {
  const place = { file: part.name };
  try {
    const [head, all] = await peek(chunksOf(part, watch), HEAD_BYTES, joinBytes);
    const signature = head.toString('hex', 0, 4);
    const what = UNREADABLE.find(([it]) => it === signature)?.[1];
    if (what !== undefined) {
      await all.return?.();
      throw badFile(place, `The file is ${what}.`);
    }
    if (!signature.startsWith('1f8b')) return yield* all;
    const gunzip = createGunzip({ chunkSize: CHUNK_BYTES });
    // A failure destroys the last stream too, and so reaches its reader.
    pipeline(Readable.from(all, { objectMode: false }), gunzip, () => undefined);
    yield* (await peek<Buffer>(gunzip, HEAD_BYTES, joinBytes))[1];
  } catch (error) {
    throw error instanceof KithgraphError ? error : unreadable(part.name, error);
  }
}

export function unreadable(file: string, error: unknown): KithgraphError {
  const code = error instanceof Error && 'code' in error ? String(error.code) : '';
  let reason = `It cannot be read: ${messageOf(error)}.`;
  if (code === 'ENOENT') reason = 'There is no such file.';
  if (code.startsWith('Z_')) reason = `The gzip data is damaged or cut short: ${messageOf(error)}.`;
  return badFile({ file }, reason, error);
}

/** The first `least` units of a stream or more, and the whole stream, which begins with them. */
export async function peek<T extends { length: number }>(
  chunks: AsyncIterable<T>,
  least: number,
  join: (chunks: T[]) => T,
): Promise<[head: T, all: AsyncIterableIterator<T, undefined>]> {
  const rest = chunks[Symbol.asyncIterator]();
  const taken: T[] = [];
  for (let length = 0; length < least;) {
    const next = await rest.next();
    if (next.done) break;
    taken.push(next.value);
    length += next.value.length;
  }
  const head = join(taken);
  const waiting = [head];
  // A generator that was never started would not pass `return()` on, and the file would stay open.
  const all: AsyncIterableIterator<T, undefined> = {
    [Symbol.asyncIterator]: () => all,
    next: async () => {
      const value = waiting.pop();
      return value === undefined ? rest.next() : { value };
    },
    return: async () => {
      await rest.return?.();
      return { done: true, value: undefined };
    },
  };
  return [head, all];
}

function joinBytes(chunks: Buffer[]): Buffer {
  return Buffer.concat(chunks);
}

async function* chunksOf({ name, source }: Part, watch: Watch): AsyncGenerator<Buffer> {
  const stream: AsyncIterable<unknown> =
    typeof source === 'string' ? createReadStream(source, { highWaterMark: CHUNK_BYTES }) : source;
  const chunks = stream[Symbol.asyncIterator]();
  let halfPair = '';
  try {
    for (;;) {
      const next = await unlessStopped(chunks, watch.signal);
      if (next.done) break;
      let chunk: unknown = next.value;
      if (typeof chunk === 'string') {
        const text = halfPair + chunk;
        halfPair = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : '';
        chunk = encode(text.slice(0, text.length - halfPair.length), name);
      }
      if (!ArrayBuffer.isView(chunk)) {
        throw invalidArgument(`${name} must give bytes or strings, not ${describe(chunk)}.`);
      }
      const bytes = Buffer.from(chunk.buffer, chunk.byteOffset, chunk.byteLength);
      for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
        // A copy, since a stream may fill the same memory again.
        const piece = Buffer.from(bytes.subarray(at, at + CHUNK_BYTES));
        watch.onBytes(piece.length);
        yield piece;
      }
    }
    encode(halfPair, name);
  } finally {
    // Not awaited: a stream that is waiting for input would not answer.
    void Promise.resolve(chunks.return?.()).catch(() => undefined);
    if (stream instanceof Readable) stream.destroy();
  }
}

function encode(text: string, file: string): Buffer {
  if (!/\p{Surrogate}/u.test(text)) return Buffer.from(text);
  throw badFile({ file }, 'The text holds a lone surrogate, which Postgres cannot store.');
}

/** Standard input may say nothing for ever, and the signal must still end the import. */
function unlessStopped<T>(
  chunks: AsyncIterator<T>,
  signal: AbortSignal | undefined,
): Promise<IteratorResult<T>> {
  if (signal === undefined) return chunks.next();
  throwIfCancelled(signal);
  return new Promise((resolve, reject) => {
    const stop = (): void => reject(cancelled(signal));
    signal.addEventListener('abort', stop, { once: true });
    void chunks
      .next()
      .then(resolve, reject)
      .finally(() => signal.removeEventListener('abort', stop));
  });
}
