import { throwIfCancelled } from '../core/arguments.js';
import { TransactionError } from '../core/errors.js';
import type { Connections } from './connections.js';
import { inDoubt } from './lost-connection.js';
import type { Routes } from './replicas/routes.js';
import type { Runner } from './runner.js';
import type { Lease, Session } from './session.js';
import { eitherSignal } from './signals.js';
import { liveLevel, Transaction, type TransactionOptions } from './transaction.js';
import { failedEarlier } from './translate-error.js';

/** Begins and ends transactions and savepoints. */
export class TransactionControl {
  readonly #routes: Routes;
  readonly #runner: Runner;

  constructor(routes: Routes, runner: Runner) {
    this.#routes = routes;
    this.#runner = runner;
  }

  /** Begins a transaction, or a savepoint if `within` is still open. */
  async begin(
    within: Transaction | undefined,
    options: TransactionOptions,
    kind: 'own' | 'sandbox' = 'own',
  ): Promise<Transaction> {
    const turn = within && (await takeTurn(within, options.signal));
    if (turn !== undefined) return this.#nest(turn, options);
    const { signal } = options;
    const begin = async (connections: Connections): Promise<Transaction> =>
      this.beginOn(await connections.acquire(signal), options, kind);
    return fitsStandby(options) ? this.#routes.read(signal, begin) : begin(this.#routes.primary);
  }

  /** Begins a transaction that releases the lease when it ends. */
  beginOn(
    lease: Lease,
    options: TransactionOptions,
    kind: 'own' | 'sandbox' = 'own',
  ): Promise<Transaction> {
    const isolation = options.isolation ? ` isolation level ${options.isolation}` : '';
    const level = new Transaction(lease.session, kind, options, undefined, (broken) => {
      if (!fitsStandby(options)) this.#routes.wrote();
      lease.release(broken);
    });
    const sql = `begin${isolation}${options.readOnly ? ' read only' : ''}`;
    // One that has aborted already stops the next statement, and so spares the connection.
    return this.#open(level, sql, options.signal?.aborted ? undefined : options.signal);
  }

  /** Begins a savepoint in a transaction that the caller opened. */
  join(session: Session): Promise<Transaction> {
    const level = new Transaction(session, 'joined', {}, undefined, () => undefined);
    return this.#open(level, `savepoint ${savepoint(level)}`);
  }

  /** Commits a level once its running work is done. If that fails, the level has rolled back. */
  commit(level: Transaction): Promise<void> {
    return level.turn.run(async () => {
      if (level.state !== 'open') {
        throw new TransactionError('TRANSACTION_ENDED', `The transaction has ${level.state}.`);
      }
      try {
        if (level.failure !== undefined) throw failedEarlier(level.failure);
        throwIfCancelled(level.options.signal);
        await this.#sendCommit(level);
      } catch (error) {
        await this.#undo(level);
        throw error;
      }
      level.state = 'committed';
      for (const undo of level.undo.splice(0)) level.heir?.undo.push(undo);
      if (level.heir !== undefined) {
        for (const callback of level.afterCommit.splice(0)) level.heir.afterCommit.push(callback);
      }
      level.release();
    });
  }

  rollBack(level: Transaction): Promise<void> {
    return level.turn.run(async () => {
      if (level.state === 'open') await this.#undo(level);
    });
  }

  async #nest({ level: parent, release }: Turn, options: TransactionOptions): Promise<Transaction> {
    const { isolation = 'read committed', signal } = parent.options;
    if (parent.kind === 'own' && (options.isolation ?? isolation) !== isolation) {
      release();
      throw new TransactionError(
        'INVALID_TRANSACTION',
        `A nested transaction cannot be ${options.isolation} inside one that is ${isolation}. ` +
          'Give the outermost that isolation.',
      );
    }
    if (parent.failure !== undefined) {
      release();
      throw failedEarlier(parent.failure);
    }
    const inherited = {
      isolation: parent.kind === 'sandbox' ? options.isolation : parent.options.isolation,
      signal: eitherSignal(signal, options.signal),
    };
    const kind = parent.kind === 'joined' ? 'joined' : 'own';
    const level = new Transaction(parent.session, kind, inherited, parent, release);
    const readOnly = options.readOnly ? '; set transaction read only' : '';
    return this.#open(level, `savepoint ${savepoint(level)}${readOnly}`);
  }

  async #open(level: Transaction, sql: string, signal?: AbortSignal): Promise<Transaction> {
    try {
      await this.#send(level, sql, signal);
      return level;
    } catch (error) {
      if (level.parent !== undefined) level.parent.failure ??= error as Error;
      level.release(true);
      throw error;
    }
  }

  async #sendCommit(level: Transaction): Promise<void> {
    try {
      await this.#send(level, level.nested ? `release savepoint ${savepoint(level)}` : 'commit');
    } catch (error) {
      throw level.nested || level.options.readOnly ? error : inDoubt(error, 'commit');
    }
  }

  async #undo(level: Transaction): Promise<void> {
    const name = savepoint(level);
    const sql = level.nested
      ? `rollback to savepoint ${name}; release savepoint ${name}`
      : 'rollback';
    let broken = false;
    try {
      await this.#send(level, sql);
    } catch (error) {
      // The caller is already being told why the level failed. This only taints what holds it.
      broken = true;
      if (level.parent !== undefined) level.parent.failure ??= error as Error;
    }
    level.state = 'rolled back';
    level.release(broken);
    for (const undo of level.undo.splice(0).reverse()) undo();
  }

  async #send(level: Transaction, commands: string, signal?: AbortSignal): Promise<void> {
    for (const sql of commands.split('; ')) await this.#runner.command(level.session, sql, signal);
  }
}

/** The sole use of a level's connection, until it is released. */
export interface Turn {
  readonly level: Transaction;
  readonly release: () => void;
}

/** Waits for a turn in the level that a call belongs to, which may end while the call waits. */
export async function takeTurn(
  within: Transaction,
  signal?: AbortSignal,
): Promise<Turn | undefined> {
  for (let level = liveLevel(within); level !== undefined; level = liveLevel(level)) {
    const release = await level.turn.acquire(signal);
    if (level.state === 'open') {
      if (level.beforeTurn !== undefined) await level.beforeTurn();
      return { level, release };
    }
    release();
  }
  return undefined;
}

function fitsStandby({ readOnly, isolation }: TransactionOptions): boolean {
  return readOnly === true && isolation !== 'serializable';
}

function savepoint(level: Transaction): string {
  return `kithgraph_${level.depth}`;
}
