import type pg from 'pg';
import { messageOf, quote } from '../core/describe.js';
import {
  ConnectionError,
  KithgraphError,
  LimitError,
  NotFoundError,
  QueryError,
  TransactionError,
  UniqueViolationError,
} from '../core/errors.js';
import { connectionLost } from './lost-connection.js';
import { readRefusal } from './refusal.js';

/** What it takes to explain the server's errors in the graph's own terms. */
export interface ErrorContext {
  readonly schema: string;
  /** The rule that an index enforces, if it is one of this graph's. */
  ruleOf(index: string): { description: string; properties: readonly string[] } | undefined;
}

/** Citus passes on a worker's message without its fields. Names there end in a shard's number. */
const SHARD_OBJECT = /\w+_\d{6,}\b/;

/** The SQLSTATE of an error that the server sent, or of the cause of a translated one. */
export function sqlState(error: unknown): string | undefined {
  const original = error instanceof KithgraphError ? error.cause : error;
  const { code, severity } = Object(original) as Partial<pg.DatabaseError>;
  return severity === undefined ? undefined : code;
}

/** Whether an error of the driver means that its connection is gone. */
export function isConnectionLoss(error: unknown): boolean {
  if (error instanceof KithgraphError) return error instanceof ConnectionError;
  const state = sqlState(error);
  if (state === undefined) return !(error instanceof TypeError);
  return (
    /^(08(?!P01)|57P|25P0[34])/.test(state) || (error as pg.DatabaseError).severity === 'FATAL'
  );
}

export function translateError(cause: unknown, context: ErrorContext): KithgraphError {
  if (cause instanceof KithgraphError) return cause;
  if (isConnectionLoss(cause)) return connectionLost(cause);
  const said = messageOf(cause);
  return (
    explain(cause as pg.DatabaseError, context) ??
    new QueryError('QUERY_FAILED', `The database refused a statement: ${said}.`, { cause })
  );
}

function explain(cause: pg.DatabaseError, context: ErrorContext): KithgraphError | undefined {
  const index = cause.constraint ?? SHARD_OBJECT.exec(cause.message)?.[0];
  const rule = context.ruleOf(index ?? '');
  const retry = 'Run the transaction again, or give transaction() the option retries.';
  switch (cause.code) {
    case '23505': {
      const broken = rule?.description ?? `${quote(index ?? 'an index')} is unique`;
      const message = `The write would make a duplicate, but ${broken}.`;
      return new UniqueViolationError(message, { cause, properties: rule?.properties ?? [] });
    }
    case '23503':
      if (!isOfLink(cause, context)) return undefined;
      return new NotFoundError('A node was deleted while it was being linked.', { cause });
    case '22P02':
      return readRefusal(cause);
    case '2201B':
      return new QueryError('INVALID_QUERY', `matches() failed: ${cause.message}.`, { cause });
    case '3F000':
    case '42P01':
      if (!cause.message.includes(context.schema)) return undefined;
      return schemaMissing(context.schema, { cause });
    case '40001': {
      const message = `The transaction collided with another. ${retry}`;
      return new TransactionError('SERIALIZATION_FAILURE', message, { cause });
    }
    case '40P01': {
      const message = `The transaction was in a deadlock with another. ${retry}`;
      return new TransactionError('DEADLOCK', message, { cause });
    }
    case '55P03':
      return new TransactionError('LOCK_UNAVAILABLE', 'Another transaction holds the lock.', {
        cause,
      });
    case '25P01': {
      const message = 'The client is in no transaction. Send BEGIN before using().';
      return new TransactionError('TRANSACTION_REQUIRED', message, { cause });
    }
    case '25P02':
      return failedEarlier(cause);
    case '26000':
    case '42P05': {
      const message =
        `The server lost track of a prepared statement: ${cause.message}. Behind a pooler that ` +
        'cannot keep them, give connect() the option prepare: false.';
      return new QueryError('QUERY_FAILED', message, { cause });
    }
    case '57014':
      return new QueryError('CANCELLED', `The server stopped the call: ${cause.message}.`, {
        cause,
      });
    case '54000':
    case '54001':
    case '54011': {
      const message = cause.message.includes('index row')
        ? `A value is too long for its index, which holds about 2,700 bytes` +
          `${rule ? ` (${rule.description})` : ''}. Shorten it, or index a hash of it.`
        : `The statement is past a limit of Postgres: ${cause.message}.`;
      return new LimitError(message, { cause });
    }
    default:
      return undefined;
  }
}

export function schemaMissing(schema: string, options?: { cause: unknown }): QueryError {
  const message = `The schema ${quote(schema)} holds no graph. Run graph.migrate().`;
  return new QueryError('SCHEMA_MISSING', message, options);
}

function isOfLink({ schema, table, message }: pg.DatabaseError, context: ErrorContext): boolean {
  if (table === undefined) return /\brelationship_(start|end)_\d{6,}\b/.test(message);
  return schema === context.schema && table === 'relationship';
}

/** A lost connection stays that, since no nesting could have saved the transaction from it. */
export function failedEarlier(cause: unknown): KithgraphError {
  if (cause instanceof ConnectionError) return cause;
  const message =
    'An earlier statement of this transaction failed, so it can only roll back. To go on after ' +
    'a failure, nest the call that may fail in a graph.transaction() of its own.';
  return new TransactionError('TRANSACTION_FAILED', message, { cause });
}
