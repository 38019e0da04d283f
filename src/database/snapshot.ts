import { TransactionError } from '../core/errors.js';
import type { Row } from '../core/records.js';
import type { Connections, Lender } from './connections.js';
import type { Database } from './database.js';
import type { Lease } from './session.js';
import type { Statement } from './statement.js';
import type { Transaction } from './transaction.js';

/** Runs reads that see one state of the graph, until it is closed. */
export interface Snapshot {
  run(statement: Statement): Promise<Row[]>;
  /** Never fails. */
  close(): Promise<void>;
}

export interface SnapshotOptions {
  readonly signal: AbortSignal | undefined;
  /** Whether the user's code runs while it is open, and may need its connection. */
  readonly yielding: boolean;
}

/** How long a call waits for a full pool before it takes a search's connection. */
const GRACE_MS = 1000;

/** Inside a transaction, the reads see what that transaction sees. */
export async function openSnapshot(
  database: Database,
  options: SnapshotOptions,
): Promise<Snapshot> {
  const { level } = database;
  if (level !== undefined) return inTransaction(database, level, options.signal);
  const settings = { isolation: 'repeatable read', readOnly: true } as const;
  return database.routes.read(options.signal, async (connections) => {
    const pinned = await database.control.beginOn(
      await connections.acquire(options.signal),
      settings,
    );
    return new PinnedSnapshot(database, connections, pinned, options);
  });
}

function inTransaction(
  database: Database,
  owner: Transaction,
  signal: AbortSignal | undefined,
): Snapshot {
  return {
    async run(statement) {
      let home: Transaction | undefined = owner;
      while (home?.state === 'committed') home = home.parent;
      if (home?.state === 'open') {
        return database.runIn(database.innermost(home), statement, { signal });
      }
      const message = 'This search began in a transaction that has ended. Finish it inside.';
      throw new TransactionError('TRANSACTION_ENDED', message);
    },
    close: () => Promise.resolve(),
  };
}

/**
 * A read-only transaction on a connection of its own. A call made from an evaluator or a loop may
 * find no other connection, and would wait for ever. So a yielding snapshot then ends its
 * transaction, and its later reads each see the graph as it is by then.
 */
class PinnedSnapshot implements Snapshot, Lender {
  readonly #database: Database;
  readonly #connections: Connections;
  readonly #level: Transaction;
  readonly #signal: AbortSignal | undefined;
  readonly #withdraw: (() => void) | undefined;
  readonly #timers = new Set<NodeJS.Timeout>();
  #closing: Promise<void> | undefined;

  constructor(
    database: Database,
    connections: Connections,
    level: Transaction,
    { signal, yielding }: SnapshotOptions,
  ) {
    this.#database = database;
    this.#connections = connections;
    this.#level = level;
    this.#signal = signal;
    this.#withdraw = yielding ? connections.offer(this) : undefined;
  }

  run(statement: Statement): Promise<Row[]> {
    const options = { signal: this.#signal };
    const database = this.#database;
    if (this.#closing === undefined) return database.runIn(this.#level, statement, options);
    // A standby could be behind what the snapshot saw.
    return database.routes.onPrimary(() => database.run(statement, options));
  }

  /** Lends nothing. The connection goes back to the pool, where the borrower waits as well. */
  lend(isWaiting: () => boolean): Promise<Lease> {
    if (this.#connections.single) void this.close();
    else this.#timers.add(setTimeout(() => void (isWaiting() && this.close()), GRACE_MS));
    return Promise.reject(new Error('A snapshot lends no connection.'));
  }

  abandon(): Promise<void> {
    return this.close();
  }

  close(): Promise<void> {
    return (this.#closing ??= this.#end());
  }

  async #end(): Promise<void> {
    // The offer may be taken up before the constructor has the means to withdraw it.
    await Promise.resolve();
    this.#withdraw?.();
    this.#timers.forEach(clearTimeout);
    await this.#database.control.commit(this.#level).catch(() => undefined);
  }
}
