import { CompiledQuery, type Kysely, type QueryResult } from 'kysely';
import type pg from 'pg';
import { invalidArgument } from '../core/arguments.js';
import { describe, messageOf } from '../core/describe.js';
import { TransactionError } from '../core/errors.js';
import type { Row } from '../core/records.js';
import { PgSession } from './pg-session.js';
import type { Session } from './session.js';
import type { Statement } from './statement.js';

/** A pg client after `BEGIN`, or a Kysely transaction. */
export type CallerTransaction =
  | Pick<pg.ClientBase, 'query' | 'escapeLiteral'>
  | { readonly isTransaction: boolean; withoutPlugins(): unknown };

/** A session on a connection that the caller holds. */
export function callerSession(transaction: CallerTransaction, prepare: boolean): Session {
  const candidate = Object(transaction) as Partial<Kysely<unknown> & pg.Client & pg.Pool>;
  if (candidate.isTransaction === true && candidate.withoutPlugins !== undefined) {
    // A plugin such as CamelCasePlugin would rewrite the results.
    return new KyselySession(candidate.withoutPlugins());
  }
  if (typeof candidate.query === 'function' && candidate.totalCount === undefined) {
    // pg-native has none of the protocol parts that preparing and cancelling rely on.
    const pure = candidate.connection !== undefined;
    return new PgSession(candidate as pg.Client, { prepare: prepare && pure, cancellable: pure });
  }
  throw invalidArgument(
    `using() needs a pg client after BEGIN, or a Kysely transaction, not ${describe(transaction)}.`,
  );
}

class KyselySession implements Session {
  readonly #kysely: Kysely<unknown>;

  constructor(kysely: Kysely<unknown>) {
    this.#kysely = kysely;
  }

  async run(statement: Statement): Promise<Row[]> {
    const { rows } = await this.runForCaller(statement).catch((cause: unknown) => {
      // Kysely's error for this has no class or code, and would pass for a lost connection.
      if (!/^Transaction is already/.test(messageOf(cause))) throw cause;
      const message = 'The Kysely transaction that using() was given has ended.';
      throw new TransactionError('TRANSACTION_ENDED', message, { cause });
    });
    // kithgraph's statements give each column its own name, and cast it to text.
    return rows.map((row) => Object.values(row as Record<string, string | null>));
  }

  runForCaller({ sql, parameters }: Statement): Promise<QueryResult<unknown>> {
    return this.#kysely.executeQuery(CompiledQuery.raw(sql, [...parameters]));
  }
}
