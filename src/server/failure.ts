import { CypherError, KithgraphError, ValidationError } from '../core/errors.js';
import { sqlState } from '../database/translate-error.js';
import type { Exchange } from './exchange.js';
import { HttpError, pastLimit, readOnly } from './http-error.js';
import type { Reply } from './reply.js';

/** The codes whose messages speak only of the request. Any other may quote the database. */
const STATUSES: Readonly<Record<string, number>> = {
  INVALID_QUERY: 400,
  INVALID_COST: 400,
  INDEX_CONFLICT: 400,
  SCHEMA_CONFLICT: 400,
  LIMIT_EXCEEDED: 400,
  NOT_FOUND: 404,
  INDEX_DELETED: 404,
  INDEX_READ_ONLY: 405,
  UNIQUE_VIOLATION: 409,
  DELETE_RESTRICTED: 409,
  STALE_ENTITY: 409,
  SERIALIZATION_FAILURE: 409,
  DEADLOCK: 409,
  LOCK_UNAVAILABLE: 409,
};

const UNREACHABLE = 'The database cannot be reached. Try again later.';

const UNAVAILABLE: Readonly<Record<string, string>> = {
  CONNECTION_FAILED: UNREACHABLE,
  CONNECTION_LOST: UNREACHABLE,
  CLOSED: UNREACHABLE,
  POOL_TIMEOUT: 'Every connection to the database is busy. Try again later.',
  CANCELLED: 'The database stopped the request, which is undone.',
  SCHEMA_MISSING: 'The database holds no graph yet. Run kithgraph migrate.',
  COMMIT_UNKNOWN: 'The database was lost during the commit. Read what is stored before a retry.',
};

const READ_ONLY_TRANSACTION = '25006';

/** What the client is told of an error: never a stack, SQL or the database's address. */
export function failureReply(thrown: unknown, exchange: Exchange): Reply {
  const error = explain(thrown, exchange);
  const status = error instanceof HttpError ? error.status : (STATUSES[error.code] ?? 400);
  const headers = error instanceof HttpError ? error.headers : undefined;
  const place = error instanceof CypherError ? { line: error.line, column: error.column } : {};
  return { status, headers, body: JSON.stringify({ ...errorShape(error), ...place }) };
}

export function errorShape({ message, name, code }: KithgraphError): object {
  return { message, exception: name, fullname: `kithgraph.${name}`, stacktrace: [], code };
}

function explain(error: unknown, { settings, outOfTime, signal }: Exchange): KithgraphError {
  if (error instanceof HttpError) return error;
  const known = error instanceof KithgraphError ? error : undefined;
  const code = known?.code ?? 'UNEXPECTED';
  if (code === 'CANCELLED' || code === 'LIMIT_EXCEEDED') {
    if (outOfTime) return pastLimit(settings.limits, 'requestMs');
    // No client reads this, but the log of a service around the handler may.
    if (signal.aborted) return new HttpError(499, 'CANCELLED', 'The client left.');
  }
  if (sqlState(error) === READ_ONLY_TRANSACTION) return readOnly();
  if (error instanceof CypherError || error instanceof ValidationError) return error;
  if (known !== undefined && Object.hasOwn(STATUSES, code)) return known;
  settings.onError(error);
  const unavailable = UNAVAILABLE[code];
  if (unavailable !== undefined) return new HttpError(503, code, unavailable);
  return new HttpError(500, code, "The request failed. The cause is in the server's log.");
}
