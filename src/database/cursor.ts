import { throwIfCancelled } from '../core/arguments.js';
import { TransactionError } from '../core/errors.js';
import type { Row } from '../core/records.js';
import { CursorConnection } from './cursor-connection.js';
import type { Database } from './database.js';
import { command, type Statement } from './statement.js';
import type { Transaction } from './transaction.js';

/** A server-side cursor, wherever it lives. */
export interface Cursor {
  fetch(statement: Statement, signal: AbortSignal | undefined): Promise<Row[]>;
  /** Never fails: a cursor that cannot be closed went with its transaction or connection. */
  close(): Promise<void>;
}

const FIRST_BATCH = 64;
const LARGEST_BATCH = 1024;
const BATCH_CHARACTERS = 1024 * 1024;
let cursorsOpened = 0;

/** Reads a query's rows in batches, which start small and are kept to about a megabyte. */
export async function* streamRows(
  database: Database,
  query: Statement,
  signal: AbortSignal | undefined,
): AsyncGenerator<Row[]> {
  const name = `kithgraph_cursor_${++cursorsOpened}`;
  const { level } = database;
  const declare = (hold: string): Statement => ({
    sql: `declare ${name} no scroll cursor ${hold}for ${query.sql}`,
    parameters: query.parameters,
  });
  const cursor = await (level === undefined
    ? CursorConnection.open(database, name, declare('with hold '), signal)
    : openInTransaction(database, level, name, declare(''), signal));
  try {
    for (let size = FIRST_BATCH; ;) {
      throwIfCancelled(signal);
      const rows = await cursor.fetch(command(`fetch ${size} from ${name}`), signal);
      if (rows.length > 0) yield rows;
      if (rows.length < size) return;
      const fitting = Math.ceil((BATCH_CHARACTERS * size) / characters(rows));
      size = Math.min(size * 2, LARGEST_BATCH, fitting);
    }
  } finally {
    await cursor.close();
  }
}

async function openInTransaction(
  database: Database,
  owner: Transaction,
  name: string,
  declare: Statement,
  signal: AbortSignal | undefined,
): Promise<Cursor> {
  await database.runIn(owner, declare, { signal, prepare: false });
  const run = async (statement: Statement, signal?: AbortSignal): Promise<Row[]> => {
    let home: Transaction | undefined = owner;
    while (home?.state === 'committed') home = home.parent;
    if (home?.state !== 'open') {
      const message = 'This stream began in a transaction that has ended. Finish it inside.';
      throw new TransactionError('TRANSACTION_ENDED', message);
    }
    // The reader may have nested since, and the nested level then has the connection's turn.
    const { level } = database;
    const where = level?.session === home.session ? level : home;
    return database.runIn(where, statement, { signal, prepare: false });
  };
  const ignore = (): void => undefined;
  return { fetch: run, close: () => run(command(`close ${name}`)).then(ignore, ignore) };
}

function characters(rows: readonly Row[]): number {
  let total = 1;
  for (const row of rows) for (const text of row) total += text?.length ?? 0;
  return total;
}
