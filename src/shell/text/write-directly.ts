import { writeSync } from 'node:fs';
import type { Writable } from 'node:stream';

const PAUSE_MS = 5;
const NEVER_WOKEN = new Int32Array(new SharedArrayBuffer(4));

/**
 * Writes to a stream's file descriptor, and waits for a slow reader. It is for code that may be ended
 * at any instant: a stream that is left in the middle of `write()` never writes again.
 *
 * @returns False, with nothing written, if there is no descriptor or earlier text is still waiting.
 */
export function writeDirectly(stream: Writable, text: string): boolean {
  if (!('fd' in stream) || typeof stream.fd !== 'number' || stream.writableLength > 0) return false;
  const bytes = Buffer.from(text);
  for (let at = 0; at < bytes.length;) {
    try {
      at += writeSync(stream.fd, bytes, at);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
      Atomics.wait(NEVER_WOKEN, 0, 0, PAUSE_MS);
    }
  }
  return true;
}
