import { randomUUID } from 'node:crypto';
import { mkdir, readdir, readFile, rm, stat, writeFile } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { ConnectionError } from '../../core/errors.js';

export const LOCK_FOLDER = 'locks';
const ATTEMPTS = 5;

/** Who made a claim. It is all in the file's name, so a claim is never seen half written. */
interface Claimant {
  readonly pid: number;
  /** When the process began, which tells it from a later one that was given the same id. */
  readonly birth: string;
  readonly host: string;
  /** The inode of the folder that the claim was made in, which a copy of it does not share. */
  readonly inode: string;
}

/**
 * Takes a directory for this process, since PGlite does not guard its own and loses rows when it
 * is shared. Each process files a claim and then reads the others: of two that race, at least one
 * sees the other and steps back. The claim of a dead process, or in a copied folder, is removed.
 */
export async function lockDirectory(directory: string): Promise<() => Promise<void>> {
  const folder = join(directory, LOCK_FOLDER);
  await mkdir(folder, { recursive: true });
  const inode = String((await stat(folder, { bigint: true })).ino);
  const parts = [process.pid, await birthOf(process.pid), inode, thisHost(), randomUUID()];
  const claim = parts.join('+');
  const unlock = (): Promise<void> => rm(join(folder, claim), { force: true });
  for (let attempt = 1; ; attempt++) {
    await writeFile(join(folder, claim), '');
    const rival = await findRival(folder, claim, inode);
    if (rival === undefined) return unlock;
    await unlock();
    if (attempt === ATTEMPTS) throw locked(directory, rival);
    await sleep(Math.random() * 50);
  }
}

async function findRival(
  folder: string,
  ownClaim: string,
  ownInode: string,
): Promise<Claimant | undefined> {
  for (const name of await readdir(folder)) {
    const [pid, birth = '', inode = '', host] = name.split('+');
    if (name === ownClaim || host === undefined) continue;
    const claimant = { pid: Number(pid), birth, host, inode };
    // Another host's processes cannot be seen, and it may number a shared folder differently.
    if (host !== thisHost() || (inode === ownInode && (await mayBeAlive(claimant))))
      return claimant;
    await rm(join(folder, name), { force: true });
  }
  return undefined;
}

async function mayBeAlive({ pid, birth }: Claimant): Promise<boolean> {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ESRCH') return false;
  }
  const current = await birthOf(pid);
  return current === '' || current === birth;
}

/** The start time that Linux reports, or '' on a system that does not. */
async function birthOf(pid: number): Promise<string> {
  const line = await readFile(`/proc/${pid}/stat`, 'utf8').catch(() => '');
  const fields = line.slice(line.lastIndexOf(')') + 2).split(' ');
  return fields[0] === 'Z' ? 'ended' : (fields[19] ?? '');
}

function thisHost(): string {
  return encodeURIComponent(hostname());
}

function locked(directory: string, { pid, host }: Claimant): ConnectionError {
  const holder = pid === process.pid ? 'this process' : `process ${pid}`;
  const advice =
    host === thisHost()
      ? `${holder}. Close that graph first, or use a postgres:// url to share a database`
      : `process ${pid} on ${host}. If that has ended, empty ${join(directory, LOCK_FOLDER)}`;
  return new ConnectionError(
    'DIRECTORY_LOCKED',
    `The embedded database at ${directory} is open in ${advice}.`,
  );
}
