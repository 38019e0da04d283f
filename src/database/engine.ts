import type { Socket } from 'node:net';
import { userInfo } from 'node:os';
import pg from 'pg';
import { checkCount, invalidArgument } from '../core/arguments.js';
import { describe } from '../core/describe.js';
import { ConnectionError } from '../core/errors.js';

/** Where connections come from: a server's pool, or the embedded engine behind a pool of one. */
export interface Engine {
  readonly pool: pg.Pool;
  readonly embedded: boolean;
  /** Whether the pool is kithgraph's own, so that its sessions' settings may be changed. */
  readonly owned: boolean;
  /** Names the database in a message, with no password. */
  readonly place: string;
  readonly isReplica?: boolean;
  close(): Promise<void>;
}

export interface EngineOptions {
  readonly url?: string | undefined;
  readonly pool?: pg.Pool | undefined;
  readonly poolSize?: number | undefined;
}

export const SERVER_URL = /^postgres(ql)?:\/\//i;
export const DEFAULT_POOL_SIZE = 10;
/** Left to the system, a call to a host that has vanished would wait for two hours. */
const QUIET_BEFORE_PROBING_MS = 30_000;
const FALLBACK_URL = 'file:.kithgraph';
let toldOfFallback = false;

/** How many open graphs use each of the caller's pools. */
const borrowers = new WeakMap<pg.Pool, number>();
const ignore = (): void => undefined;

export async function openEngine(options: EngineOptions, waitMs: number): Promise<Engine> {
  if (options.pool !== undefined) return borrowPool(options.pool, options);
  const size = checkCount(options.poolSize ?? DEFAULT_POOL_SIZE, 'poolSize', 1);
  const url = options.url ?? defaultUrl();
  if (typeof url !== 'string') throw invalidUrl(`is ${describe(url)}, not a string`);
  if (SERVER_URL.test(url)) return openServer(url, size, waitMs);
  if (url !== 'memory:' && !/^file:./.test(url)) throw invalidUrl('is of no known kind');
  const { openEmbedded } = await import('./embedded/embedded-engine.js');
  return openEmbedded(url, waitMs);
}

function borrowPool(pool: pg.Pool, { url, poolSize }: EngineOptions): Engine {
  if (url !== undefined || poolSize !== undefined) {
    throw invalidArgument('connect() takes either pool, or url and poolSize, but not both.');
  }
  if (typeof (pool as Partial<pg.Pool> | null)?.totalCount !== 'number') {
    throw invalidArgument(`The pool of connect() must be a pg Pool, not ${describe(pool)}.`);
  }
  // With no listener, the death of an idle connection would end the process. Graphs share one.
  const count = (change: number): void => {
    const graphs = (borrowers.get(pool) ?? 0) + change;
    borrowers.set(pool, graphs);
    pool.off('error', ignore);
    if (graphs > 0) pool.on('error', ignore);
  };
  count(1);
  const close = async (): Promise<void> => count(-1);
  return { pool, embedded: false, owned: false, place: "the given pool's database", close };
}

/** @param stream Makes each connection's socket. */
export function openServer(
  url: string,
  max: number,
  waitMs: number,
  stream?: () => Socket,
): Engine {
  const place = placeOf(url);
  const pool = new pg.Pool({
    connectionString: url,
    max,
    connectionTimeoutMillis: waitMs,
    fallback_application_name: 'kithgraph',
    keepAlive: true,
    keepAliveInitialDelayMillis: QUIET_BEFORE_PROBING_MS,
    allowExitOnIdle: true,
    stream,
  });
  // The pool drops an idle connection that dies, and opens another when one is needed.
  pool.on('error', ignore);
  return { pool, embedded: false, owned: true, place, close: () => pool.end() };
}

export function placeOf(url: string): string {
  // An unescaped sign in a password makes the rest of it read as the host, the path or the query.
  const ambiguous = /^[^/]*\/\/[^/?#]*(\/[^?#]*@|(\/[^?#]*)?(#|\?[^=]*@))/.test(url);
  try {
    if (!ambiguous) {
      const { host, port, database } = new pg.Client({ connectionString: url });
      return `${host}:${port}/${database ?? userInfo().username}`;
    }
  } catch (error) {
    // A missing certificate file is worth naming. The parser's own error holds the whole URL.
    if (error instanceof Error && 'path' in error) throw invalidUrl(`failed: ${error.message}`);
  }
  throw invalidUrl('cannot be read. Percent-encode any @ : / ? # in its password');
}

function defaultUrl(): string {
  const url = process.env.DATABASE_URL;
  if (url !== undefined && url !== '') return url;
  if (process.env.NODE_ENV === 'production') {
    throw new ConnectionError(
      'INVALID_URL',
      'No database is named, and NODE_ENV is production. Set DATABASE_URL, or pass a url.',
    );
  }
  if (!toldOfFallback) {
    process.stderr.write(
      'kithgraph: no url or DATABASE_URL, so using an embedded database in ./.kithgraph\n',
    );
  }
  toldOfFallback = true;
  return FALLBACK_URL;
}

function invalidUrl(fault: string): ConnectionError {
  const forms = 'postgres://user:password@host:port/database, file:DIR or memory:';
  return new ConnectionError('INVALID_URL', `The database url ${fault}. Its forms are ${forms}`);
}
