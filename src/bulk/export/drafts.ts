import { randomBytes } from 'node:crypto';
import { mkdir, open, realpath, rename, rm, rmdir, stat } from 'node:fs/promises';
import type { FileHandle } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { Writable } from 'node:stream';

interface Draft {
  readonly path: string;
  readonly target: string;
}

/** Files that take the place of their targets only once all of them are whole and on the disk. */
export class Drafts {
  readonly #drafts: Draft[] = [];
  #newFolder: string | undefined;

  /** Makes a folder, if it is missing. Its parent must exist, as a file's must. */
  async makeFolder(path: string): Promise<void> {
    if ((await stat(path).catch(() => undefined))?.isDirectory()) return;
    await mkdir(path);
    this.#newFolder = path;
  }

  /** Lets `fill` write what will become the file at `path`. */
  async write(path: string, fill: (sink: Writable) => Promise<void>): Promise<void> {
    const old = await stat(path).catch(() => undefined);
    // A device or a named pipe cannot be replaced, and holds nothing to keep.
    const inPlace = old !== undefined && !old.isFile();
    const file = inPlace ? await open(path, 'w') : await this.#begin(path, old?.mode);
    try {
      if (old?.isFile()) await file.chmod(old.mode);
      await fill(sinkOf(file));
      if (!inPlace) await file.sync();
    } finally {
      await file.close();
    }
  }

  async publish(): Promise<void> {
    for (const { path, target } of this.#drafts) await rename(path, target);
  }

  /** Never fails, so that it hides no other error. */
  async discard(): Promise<void> {
    await Promise.allSettled(this.#drafts.map(({ path }) => rm(path, { force: true })));
    if (this.#newFolder !== undefined) await rmdir(this.#newFolder).catch(() => undefined);
  }

  async #begin(given: string, mode: number | undefined): Promise<FileHandle> {
    // A link stays a link, and the file that it leads to is replaced.
    const target = mode === undefined ? given : await realpath(given);
    const path = join(dirname(target), `.kithgraph-${randomBytes(6).toString('hex')}.part`);
    const file = await open(path, 'wx', mode);
    this.#drafts.push({ path, target });
    return file;
  }
}

/** The handle's own stream would close it before it is synced, or else keep it from closing. */
function sinkOf(file: FileHandle): Writable {
  return new Writable({
    write: (chunk: Buffer, _, done) => void file.writeFile(chunk).then(() => done(), done),
  });
}
