import type { QueryResult } from 'kysely';
import type { Row } from '../core/records.js';
import type { Copy } from './copy-query.js';
import type { Statement } from './statement.js';

export interface RunOptions {
  readonly signal?: AbortSignal | undefined;
  /** Whether the statement is worth keeping prepared. It is, unless this is `false`. */
  readonly prepare?: boolean;
}

export interface CallerOptions {
  readonly signal?: AbortSignal | undefined;
  /** Leaves every value as text, whatever type parsers are set. */
  readonly asText?: boolean | undefined;
}

/** One connection, which runs one statement at a time and throws the driver's own errors. */
export interface Session {
  /** Where it leads, if that is a replica. */
  readonly replica?: string | undefined;
  /** Runs one of kithgraph's statements. */
  run(statement: Statement, options?: RunOptions): Promise<Row[]>;
  /** Runs one of the caller's, with rows as objects and values parsed as the caller set up. */
  runForCaller(statement: Statement, options?: CallerOptions): Promise<QueryResult<unknown>>;
  /** Absent where the protocol is out of reach, as in a Kysely transaction of the caller's. */
  readonly copy?: ((copy: Copy, signal: AbortSignal | undefined) => Promise<void>) | undefined;
}

/** Something to do on a session, which the signal should stop. */
export type Job<T> = (session: Session, signal: AbortSignal | undefined) => Promise<T>;

/** The use of a session, until it is released. */
export interface Lease {
  readonly session: Session;
  /** @param broken Whether the connection's state is in doubt, so that it must not be reused. */
  release(broken?: boolean): void;
}
