import type pg from 'pg';
import { messageOf } from '../core/describe.js';
import { ConnectionError } from '../core/errors.js';
import { mayWrite } from './statement-kind.js';

/** Why each dead client died. pg tells that once, and later only that it is "not queryable". */
const deaths = new WeakMap<pg.ClientBase, Error>();
const unsent = new WeakSet<ConnectionError>();

function noteDeath(this: pg.ClientBase, error: Error): void {
  if (!deaths.has(this)) deaths.set(this, error);
}

/** With no listener, the death of a connection in use would end the process. */
export function watchForDeath(client: pg.ClientBase): void {
  if (!client.listeners('error').includes(noteDeath)) client.on('error', noteDeath);
}

/** The error for a statement that is not even sent, if its client is known to be dead. */
export function lostEarlier(client: pg.ClientBase): ConnectionError | undefined {
  const cause = deaths.get(client);
  if (cause === undefined) return undefined;
  const error = connectionLost(cause);
  unsent.add(error);
  return error;
}

export function connectionLost(cause: unknown): ConnectionError {
  const message = `The connection to the database was lost: ${messageOf(cause)}.`;
  return new ConnectionError('CONNECTION_LOST', message, { cause });
}

/**
 * The error of a statement after which the server would have committed: `commit` itself, or one
 * outside a transaction. A lost answer leaves a write in doubt, and a read does not matter.
 */
export function inDoubt(error: unknown, sql: string): unknown {
  const wasSent = error instanceof ConnectionError && !unsent.has(error);
  if (!wasSent || !mayWrite(sql)) return error;
  const message =
    'The connection was lost during the commit, which may or may not have happened. ' +
    'Read what is stored before trying again.';
  return new ConnectionError('COMMIT_UNKNOWN', message, { cause: error.cause });
}

export function closed(): ConnectionError {
  return new ConnectionError('CLOSED', 'This graph is closed. Call connect() for a new one.');
}
