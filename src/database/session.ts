import type { QueryResult } from 'kysely';
import type { Row } from '../core/records.js';
import type { Statement } from './statement.js';

export interface RunOptions {
  readonly signal?: AbortSignal | undefined;
  /** Whether the statement is worth keeping prepared. It is, unless this is `false`. */
  readonly prepare?: boolean;
}

/** One connection, which runs one statement at a time and throws the driver's own errors. */
export interface Session {
  /** Runs one of kithgraph's statements. */
  run(statement: Statement, options?: RunOptions): Promise<Row[]>;
  /** Runs one of the caller's, with rows as objects and values parsed as the caller set up. */
  runForCaller(statement: Statement): Promise<QueryResult<unknown>>;
}

/** The use of a session, until it is released. */
export interface Lease {
  readonly session: Session;
  /** @param broken Whether the connection's state is in doubt, so that it must not be reused. */
  release(broken?: boolean): void;
}
