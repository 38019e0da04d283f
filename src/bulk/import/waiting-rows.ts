import { randomBytes } from 'node:crypto';
import { open, rm, type FileHandle } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { messageOf } from '../../core/describe.js';
import { badFile } from './faults.js';
import type { RelationshipRow } from './rows.js';

interface Batch {
  readonly file: string;
  readonly rows: readonly RelationshipRow[];
}

const MOST_BYTES_IN_MEMORY = 4 * 1024 * 1024;

/** Relationships that came before their nodes. All but the first few wait in a temporary file. */
export class WaitingRows {
  /** Each batch, or its length in the file. */
  readonly #batches: (Buffer | number)[] = [];
  #bytes = 0;
  #file: FileHandle | undefined;

  async add(batch: Batch): Promise<void> {
    const bytes = serialize(batch);
    this.#bytes += bytes.length;
    if (this.#bytes <= MOST_BYTES_IN_MEMORY) return void this.#batches.push(bytes);
    try {
      await (this.#file ??= await openNameless()).writeFile(bytes);
    } catch (error) {
      const fault = `Relationships that come before their nodes cannot wait in ${tmpdir()}`;
      const reason = `${fault}: ${messageOf(error)}. Put the nodes first, or set TMPDIR.`;
      throw badFile({ file: batch.file }, reason, error);
    }
    this.#batches.push(bytes.length);
  }

  async *batches(): AsyncGenerator<Batch> {
    let position = 0;
    for (const batch of this.#batches) {
      const bytes = typeof batch === 'number' ? Buffer.alloc(batch) : batch;
      if (bytes !== batch) {
        await this.#file?.read(bytes, 0, bytes.length, position);
        position += bytes.length;
      }
      // It is what add() serialised.
      yield deserialize(bytes) as Batch;
    }
  }

  async close(): Promise<void> {
    await this.#file?.close();
  }
}

/** A file with no name is freed however the process ends. */
async function openNameless(): Promise<FileHandle> {
  const path = join(tmpdir(), `kithgraph-${randomBytes(8).toString('hex')}`);
  const file = await open(path, 'wx+', 0o600);
  await rm(path);
  return file;
}
