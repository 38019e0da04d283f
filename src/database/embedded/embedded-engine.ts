import { mkdir, readdir, rename, rm } from 'node:fs/promises';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { PGlite } from '@electric-sql/pglite';
import pg from 'pg';
import { messageOf } from '../../core/describe.js';
import { ConnectionError, KithgraphError } from '../../core/errors.js';
import type { Engine } from '../engine.js';
import { LOCK_FOLDER, lockDirectory } from './directory-lock.js';
import { EmbeddedBackend } from './embedded-backend.js';
import { EmbeddedSocket } from './embedded-socket.js';

/** The database lies in a folder of its own, so that it can be made whole and then renamed. */
const DATA_FOLDER = 'data';

/** How much of the write-ahead log a checkpoint keeps for reuse. */
const LOG_SIZE = 'max_wal_size=128MB';

/** Starts PGlite, and lets pg talk to it as it would to a server. */
export async function openEmbedded(url: string, waitMs: number): Promise<Engine> {
  let place = url;
  let unlock: (() => Promise<void>) | undefined;
  try {
    const { PGlite } = await loadPglite();
    if (url !== 'memory:') {
      place = url.startsWith('file://') ? fileURLToPath(url) : resolve(url.slice('file:'.length));
      await mkdir(place, { recursive: true });
      await refuseForeignFiles(place);
      unlock = await lockDirectory(place);
    }
    const database = unlock ? await openDirectory(PGlite, place) : await start(PGlite);
    const backend = new EmbeddedBackend(database);
    const pool = poolOver(backend, waitMs);
    const close = async (): Promise<void> => {
      await pool.end();
      await backend.close().finally(unlock);
    };
    return { pool, embedded: true, owned: true, place, close };
  } catch (cause) {
    await unlock?.();
    if (cause instanceof KithgraphError) throw cause;
    const message = `Cannot open the embedded database at ${place}: ${messageOf(cause)}`;
    throw new ConnectionError('CONNECTION_FAILED', message, { cause });
  }
}

async function loadPglite(): Promise<{ PGlite: typeof PGlite }> {
  try {
    return await import('@electric-sql/pglite');
  } catch (cause) {
    const message =
      'The embedded database needs @electric-sql/pglite. Install it, or give a postgres:// url.';
    throw new ConnectionError('CONNECTION_FAILED', message, { cause });
  }
}

async function refuseForeignFiles(directory: string): Promise<void> {
  const names = (await readdir(directory)).filter((name) => !name.startsWith('.'));
  if (names.length === 0 || names.includes(LOCK_FOLDER)) return;
  throw new Error('the folder holds other files. Name an empty or a new one.');
}

/** A first start that is cut short leaves only a draft, which the next start replaces. */
async function openDirectory(engine: typeof PGlite, directory: string): Promise<PGlite> {
  const data = resolve(directory, DATA_FOLDER);
  if (!(await readdir(directory)).includes(DATA_FOLDER)) {
    const draft = `${data}.draft`;
    await rm(draft, { recursive: true, force: true });
    await (await engine.create(draft)).close();
    await rename(draft, data);
  }
  return start(engine, data);
}

function start(engine: typeof PGlite, dataDir?: string): Promise<PGlite> {
  const startParams = [...engine.defaultStartParams, '-c', LOG_SIZE];
  return engine.create({ ...(dataDir !== undefined && { dataDir }), startParams });
}

function poolOver(backend: EmbeddedBackend, waitMs: number): pg.Pool {
  const pool = new pg.Pool({
    max: 1,
    idleTimeoutMillis: 0,
    connectionTimeoutMillis: waitMs,
    ssl: false,
    user: 'postgres',
    stream: () => new EmbeddedSocket(backend),
  });
  pool.on('error', () => undefined);
  return pool;
}
