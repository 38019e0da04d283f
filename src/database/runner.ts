import type { QueryResult } from 'kysely';
import { throwIfCancelled } from '../core/arguments.js';
import { messageOf } from '../core/describe.js';
import type { Row } from '../core/records.js';
import type { Copy } from './copy-query.js';
import type { CallerOptions, RunOptions, Session } from './session.js';
import { command, type Statement } from './statement.js';
import type { Tracer } from './tracing.js';
import { translateError, type ErrorContext } from './translate-error.js';
import { noteStatement } from './write-watch.js';

/** A statement that has run. */
export interface QueryEvent {
  readonly sql: string;
  /** The values sent with it, which may hold users' data. */
  readonly parameters: readonly unknown[];
  readonly durationMs: number;
  /** What it failed with, if it did. */
  readonly error?: unknown;
  /** The replica that it was sent to, as `host:port/database`. Absent for the primary. */
  readonly replica?: string;
}

/** Runs single statements on a given session, reports them, and types their errors. */
export class Runner {
  readonly #errors: ErrorContext;
  readonly #onQuery: ((event: QueryEvent) => unknown) | undefined;
  readonly #tracer: Tracer | undefined;

  constructor(
    errors: ErrorContext,
    onQuery: ((event: QueryEvent) => unknown) | undefined,
    tracer: Tracer | undefined,
  ) {
    this.#errors = errors;
    this.#onQuery = onQuery;
    this.#tracer = tracer;
  }

  get schema(): string {
    return this.#errors.schema;
  }

  async run(session: Session, statement: Statement, options?: RunOptions): Promise<Row[]> {
    throwIfCancelled(options?.signal);
    try {
      return await this.#observe(statement, () => session.run(statement, options), session);
    } catch (error) {
      throw translateError(error, this.#errors);
    } finally {
      noteStatement(this.#errors.schema, statement.sql);
    }
  }

  async command(session: Session, sql: string, signal?: AbortSignal): Promise<void> {
    await this.run(session, command(sql), { prepare: false, signal });
  }

  /** @param send A session's `copy`. The rows are not reported as parameters. */
  async copy(send: NonNullable<Session['copy']>, copy: Copy, signal?: AbortSignal): Promise<void> {
    throwIfCancelled(signal);
    try {
      await this.#observe(command(copy.sql), () => send(copy, signal));
    } catch (error) {
      throw translateError(error, this.#errors);
    }
  }

  /** The caller's own SQL fails with the driver's own error, as it would without the graph. */
  async runForCaller(
    session: Session,
    statement: Statement,
    options: CallerOptions,
  ): Promise<QueryResult<unknown>> {
    throwIfCancelled(options.signal);
    const send = (): Promise<QueryResult<unknown>> => session.runForCaller(statement, options);
    return this.#observe(statement, send, session).finally(() =>
      noteStatement(this.#errors.schema),
    );
  }

  #observe<T>(statement: Statement, run: () => Promise<T>, session?: Session): Promise<T> {
    const endSpan = this.#tracer?.start(statement.sql);
    if (endSpan === undefined && this.#onQuery === undefined) return run();
    const began = performance.now();
    const report = (failure?: { error: unknown }): void => {
      endSpan?.(failure?.error);
      const where = session?.replica !== undefined && { replica: session.replica };
      this.#tell({ ...statement, durationMs: performance.now() - began, ...failure, ...where });
    };
    return run().then(
      (result) => (report(), result),
      (error: unknown) => {
        report({ error });
        throw error;
      },
    );
  }

  /** A faulty listener must not make a statement that ran look as if it had failed. */
  #tell(event: QueryEvent): void {
    const warn = (error: unknown): void =>
      process.emitWarning(`onQuery threw: ${messageOf(error)}`, 'KithgraphWarning');
    try {
      const result = this.#onQuery?.(event);
      if (result instanceof Promise) result.catch(warn);
    } catch (error) {
      warn(error);
    }
  }
}
