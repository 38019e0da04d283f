import { throwIfCancelled } from '../core/arguments.js';
import { TransactionError } from '../core/errors.js';
import type { Row } from '../core/records.js';
import type { Connections } from './connections.js';
import { CursorConnection } from './cursor-connection.js';
import type { Database } from './database.js';
import { PooledStream } from './pooled-stream.js';
import type { Job, Session } from './session.js';
import { command, type Statement } from './statement.js';
import type { Transaction } from './transaction.js';

/** A server-side cursor, wherever it lives. */
export interface Cursor {
  /** Does a job on the cursor's connection. */
  use<T>(job: Job<T>, signal: AbortSignal | undefined): Promise<T>;
  /** Never fails: a cursor that cannot be closed goes with its transaction or connection. */
  close(): Promise<void>;
}

/** How the rows of a stream are read. */
export interface Reading<R> {
  readonly level: Transaction | undefined;
  readonly signal?: AbortSignal | undefined;
  /** Whether it must stay off the replicas, as the caller's own SQL does. */
  readonly onPrimary?: boolean;
  readonly firstSize: number;
  nextSize(batch: readonly R[]): number;
  send(session: Session, statement: Statement, signal: AbortSignal | undefined): Promise<R[]>;
}

interface Started<R> {
  readonly batches: AsyncGenerator<R[]>;
  readonly first: IteratorResult<R[]>;
}

const FIRST_BATCH = 64;
const LARGEST_BATCH = 1024;
const BATCH_CHARACTERS = 1024 * 1024;
let cursorsOpened = 0;

/** Reads a query's rows in batches, which start small and are kept to about a megabyte. */
export function streamRows(
  database: Database,
  query: Statement,
  signal: AbortSignal | undefined,
): AsyncGenerator<Row[]> {
  return streamBatches<Row>(database, query, {
    level: database.level,
    signal,
    firstSize: FIRST_BATCH,
    nextSize(rows) {
      const fitting = Math.ceil((BATCH_CHARACTERS * rows.length) / characters(rows));
      return Math.min(rows.length * 2, LARGEST_BATCH, fitting);
    },
    send: (session, statement, signal) =>
      database.runner.run(session, statement, { signal, prepare: false }),
  });
}

/** Up to its first batch, a stream that a standby fails can begin again on the primary. */
export async function* streamBatches<R>(
  database: Database,
  query: Statement,
  reading: Reading<R>,
): AsyncGenerator<R[]> {
  const start = async (connections: Connections): Promise<Started<R>> => {
    const read = reading.level === undefined && connections.pooled ? readPooled : fetchBatches;
    const batches = read(database, connections, query, reading);
    return { batches, first: await batches.next() };
  };
  const { batches, first } = await (reading.level !== undefined || reading.onPrimary
    ? start(database.connections)
    : database.routes.read(reading.signal, start));
  try {
    if (first.done) return;
    yield first.value;
    yield* batches;
  } finally {
    await batches.return(undefined);
  }
}

async function* readPooled<R>(
  database: Database,
  connections: Connections,
  query: Statement,
  reading: Reading<R>,
): AsyncGenerator<R[]> {
  const { control } = database;
  const level = await control.beginOn(await connections.acquire(reading.signal), {
    readOnly: true,
  });
  const source = fetchBatches(database, connections, query, { ...reading, level });
  yield* new PooledStream(connections, source, () => control.rollBack(level)).batches();
}

async function* fetchBatches<R>(
  database: Database,
  connections: Connections,
  query: Statement,
  reading: Reading<R>,
): AsyncGenerator<R[]> {
  const { level, signal } = reading;
  const name = `kithgraph_cursor_${++cursorsOpened}`;
  const jobOf = (statement: Statement): Job<R[]> => {
    return (session, signal) => reading.send(session, statement, signal);
  };
  const declare = jobOf({
    sql: `declare ${name} no scroll cursor ${level ? '' : 'with hold '}for ${query.sql}`,
    parameters: query.parameters,
  });
  const cursor = await (level === undefined
    ? CursorConnection.open(database, connections, name, declare, signal)
    : openInTransaction(database, level, name, declare, signal));
  try {
    for (let size = reading.firstSize; ;) {
      throwIfCancelled(signal);
      const rows = await cursor.use(jobOf(command(`fetch ${size} from ${name}`)), signal);
      if (rows.length < size) {
        // The reader may take long over the last batch, and needs no connection for it.
        await cursor.close();
        if (rows.length > 0) yield rows;
        return;
      }
      size = reading.nextSize(rows);
      yield rows;
    }
  } finally {
    await cursor.close();
  }
}

async function openInTransaction(
  database: Database,
  owner: Transaction,
  name: string,
  declare: Job<unknown>,
  signal: AbortSignal | undefined,
): Promise<Cursor> {
  await database.use(owner, signal, declare);
  const use = async <T>(job: Job<T>, signal?: AbortSignal): Promise<T> => {
    let home: Transaction | undefined = owner;
    while (home?.state === 'committed') home = home.parent;
    if (home?.state === 'open') return database.use(database.innermost(home), signal, job);
    const message = 'This stream began in a transaction that has ended. Finish it inside.';
    throw new TransactionError('TRANSACTION_ENDED', message);
  };
  let closing: Promise<void> | undefined;
  const close = (): Promise<void> =>
    use((session) => database.runner.command(session, `close ${name}`)).catch(() => undefined);
  return { use, close: () => (closing ??= close()) };
}

function characters(rows: readonly Row[]): number {
  let total = 1;
  for (const row of rows) for (const text of row) total += text?.length ?? 0;
  return total;
}
