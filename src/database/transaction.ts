import { checkChoice, checkCount, checkOptions } from '../core/arguments.js';
import { TransactionError } from '../core/errors.js';
import { checkFlag } from './check-flag.js';
import { Mutex } from './mutex.js';
import type { Session } from './session.js';

export const ISOLATION_LEVELS = ['read committed', 'repeatable read', 'serializable'] as const;

export type Isolation = (typeof ISOLATION_LEVELS)[number];

/** How a transaction runs. A nested one has the isolation of the outermost, and no retries. */
export interface TransactionOptions {
  /** The server's default if left out, which is usually `read committed`. */
  readonly isolation?: Isolation | undefined;
  /** How many more times to run the function after a serialization failure or a deadlock. */
  readonly retries?: number | undefined;
  /** Makes the database refuse writes. */
  readonly readOnly?: boolean | undefined;
  /** Stops the running statement, and rolls back. */
  readonly signal?: AbortSignal | undefined;
}

export function checkTransactionOptions(options: TransactionOptions = {}): TransactionOptions {
  checkOptions(options, ['isolation', 'retries', 'readOnly', 'signal'], 'transaction()');
  const { isolation, retries = 0 } = options;
  if (isolation !== undefined) checkChoice(isolation, ISOLATION_LEVELS, 'The isolation');
  checkCount(retries, 'retries');
  checkFlag(options.readOnly, 'readOnly');
  return { ...options };
}

/**
 * - `own`: opened by the graph.
 * - `joined`: a savepoint in a transaction of the caller's, whose end the graph never sees.
 * - `sandbox`: rolled back after a test, and made to act as if each call in it committed.
 */
export type TransactionKind = 'own' | 'joined' | 'sandbox';

/** The state of one level of a transaction: the outermost, or a savepoint. */
export class Transaction {
  state: 'open' | 'committed' | 'rolled back' = 'open';
  /** The failure of a statement, after which Postgres accepts only a rollback. */
  failure: Error | undefined;
  /** Taken by each statement, and by a nested level for its whole life. */
  readonly turn = new Mutex();
  /** Puts objects in memory back as they were, should this level roll back. */
  readonly undo: (() => void)[] = [];
  readonly afterCommit: (() => unknown)[] = [];
  readonly depth: number;
  /** Writes what a bulk load holds back, at the start of anyone else's turn. It never throws. */
  beforeTurn: (() => Promise<void>) | undefined;

  constructor(
    readonly session: Session,
    readonly kind: TransactionKind,
    readonly options: TransactionOptions,
    readonly parent: Transaction | undefined,
    /** Gives the connection back, or the parent's turn. */
    readonly release: (broken?: boolean) => void,
  ) {
    this.depth = parent === undefined ? 0 : parent.depth + 1;
  }

  /** Whether this level is a savepoint rather than a whole transaction. */
  get nested(): boolean {
    return this.parent !== undefined || this.kind === 'joined';
  }

  /** The level that takes over this one's callbacks when it ends well. */
  get heir(): Transaction | undefined {
    return this.parent?.kind === 'sandbox' ? undefined : this.parent;
  }
}

/**
 * The level in which a call made under `level` runs. Work that outlives a commit, such as a timer,
 * moves outward. Work that outlives a rollback is refused, since it belonged to what was undone.
 */
export function liveLevel(level: Transaction | undefined): Transaction | undefined {
  while (level?.state === 'committed') level = level.parent;
  if (level?.state !== 'rolled back') return level;
  throw new TransactionError(
    'TRANSACTION_ENDED',
    'This call was started in a transaction that has since rolled back, so it did not run.',
  );
}
