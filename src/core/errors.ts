/** The root of every error that kithgraph throws. */
export class KithgraphError extends Error {
  /** Names the cause, and stays the same from release to release, as the message may not. */
  readonly code: string;

  constructor(code: string, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.name = new.target.name;
    this.code = code;
  }
}

/** A node or relationship that the call needs does not exist. */
export class NotFoundError extends KithgraphError {
  declare readonly code: 'NOT_FOUND';

  constructor(message: string, options?: { cause?: unknown }) {
    super('NOT_FOUND', message, options);
  }
}

/** One property that was refused, and why. */
export interface ValidationIssue {
  /** The property's name, with a dotted path where the fault lies inside a value object. */
  readonly property: string;
  readonly message: string;
}

/** A value, a filter or an argument was refused. Nothing was written. */
export class ValidationError extends KithgraphError {
  declare readonly code:
    | 'INVALID_VALUE'
    | 'INVALID_FILTER'
    | 'INVALID_ARGUMENT'
    | 'UNSAVED_ENTITY'
    | 'DELETED_ENTITY'
    | 'FOREIGN_ENTITY'
    | 'DELETE_RESTRICTED'
    | 'BAD_ROW'
    | 'BAD_FILE'
    | 'AMBIGUOUS_INPUT';

  /** Every property at fault. Empty when the fault is not in a property. */
  readonly issues: readonly ValidationIssue[];

  constructor(
    code: ValidationError['code'],
    message: string,
    options?: { cause?: unknown; issues?: readonly ValidationIssue[] },
  ) {
    super(code, message, options);
    this.issues = options?.issues ?? [];
  }
}

/** A file cannot be imported as it is. The graph is as it was. */
export class ImportError extends ValidationError {
  declare readonly code: 'BAD_ROW' | 'BAD_FILE' | 'AMBIGUOUS_INPUT';

  /** The file's path, or the name of a stream. */
  readonly file: string;
  /** The line at fault, from 1, if it is one line. */
  readonly line: number | undefined;
  /** The header or number of the column at fault, if it is one column. */
  readonly column: string | undefined;

  constructor(
    code: ImportError['code'],
    message: string,
    options: {
      file: string;
      line?: number | undefined;
      column?: string | undefined;
      cause?: unknown;
    },
  ) {
    super(code, message, options.cause === undefined ? undefined : { cause: options.cause });
    this.file = options.file;
    this.line = options.line;
    this.column = options.column;
  }
}

/** The target of an export cannot be written. A file that was there is as it was. */
export class ExportError extends KithgraphError {
  declare readonly code: 'WRITE_FAILED';

  constructor(message: string, options?: { cause?: unknown }) {
    super('WRITE_FAILED', message, options);
  }
}

/** A write would break a unique key, a has-one or a unique association. */
export class UniqueViolationError extends KithgraphError {
  declare readonly code: 'UNIQUE_VIOLATION';

  /** The properties of the key. Empty for a rule on links. */
  readonly properties: readonly string[];

  constructor(message: string, options?: { cause?: unknown; properties?: readonly string[] }) {
    super('UNIQUE_VIOLATION', message, options);
    this.properties = options?.properties ?? [];
  }
}

/** Someone else changed a versioned entity after it was read. Reload it and try again. */
export class StaleEntityError extends KithgraphError {
  declare readonly code: 'STALE_ENTITY';

  constructor(message: string) {
    super('STALE_ENTITY', message);
  }
}

/** The models are declared wrongly, or do not declare what the call relies on. */
export class ModelError extends KithgraphError {
  declare readonly code: 'INVALID_MODEL';

  constructor(message: string, options?: { cause?: unknown }) {
    super('INVALID_MODEL', message, options);
  }
}

/** A query cannot be run as written, or the database refused it. */
export class QueryError extends KithgraphError {
  declare readonly code:
    | 'INVALID_QUERY'
    | 'NOT_LOADED'
    | 'INVALID_COST'
    | 'SCHEMA_MISSING'
    | 'SCHEMA_CONFLICT'
    | 'FORMAT_TOO_NEW'
    | 'MIGRATION_FAILED'
    | 'UNSUPPORTED'
    | 'CANCELLED'
    | 'QUERY_FAILED';

  constructor(code: QueryError['code'], message: string, options?: { cause?: unknown }) {
    super(code, message, options);
  }
}

/**
 * A fault in a Cypher query. It is coded `INVALID_QUERY` if it was found before anything ran, and
 * `QUERY_FAILED` if it lies in the values that the query met.
 */
export class CypherError extends QueryError {
  declare readonly code: 'INVALID_QUERY' | 'QUERY_FAILED';

  /** openCypher's name for the class of the fault, such as `SyntaxError` or `TypeError`. */
  readonly kind: string;
  /** openCypher's name for the cause, such as `UndefinedVariable`, or else `Unsupported`. */
  readonly detail: string;
  /** The line at fault, from 1, if the fault is in one place. */
  readonly line: number | undefined;
  /** The character of that line, from 1. */
  readonly column: number | undefined;

  constructor(
    code: CypherError['code'],
    message: string,
    options: { kind: string; detail: string; line?: number; column?: number },
  ) {
    super(code, message);
    this.kind = options.kind;
    this.detail = options.detail;
    this.line = options.line;
    this.column = options.column;
  }
}

/** The text of a search is not in Lucene's syntax. */
export class SearchSyntaxError extends QueryError {
  declare readonly code: 'INVALID_QUERY';

  /** Where in the text it goes wrong, as an index from 0. */
  readonly position: number;
  /** What could have come there. */
  readonly expected: string;

  constructor(message: string, options: { position: number; expected: string }) {
    super('INVALID_QUERY', message);
    this.position = options.position;
    this.expected = options.expected;
  }
}

/** A named index cannot be used in this way. */
export class IndexError extends KithgraphError {
  declare readonly code: 'INDEX_CONFLICT' | 'INDEX_DELETED' | 'INDEX_READ_ONLY' | 'PROVIDER_FAILED';

  constructor(code: IndexError['code'], message: string, options?: { cause?: unknown }) {
    super(code, message, options);
  }
}

/** The work or the input is past a stated limit. */
export class LimitError extends KithgraphError {
  declare readonly code: 'LIMIT_EXCEEDED';

  constructor(message: string, options?: { cause?: unknown }) {
    super('LIMIT_EXCEEDED', message, options);
  }
}

/** The database cannot be reached, or the connection to it was lost. */
export class ConnectionError extends KithgraphError {
  declare readonly code:
    | 'INVALID_URL'
    | 'CONNECTION_FAILED'
    | 'CONNECTION_LOST'
    | 'COMMIT_UNKNOWN'
    | 'POOL_TIMEOUT'
    | 'DIRECTORY_LOCKED'
    | 'CLOSED';

  constructor(code: ConnectionError['code'], message: string, options?: { cause?: unknown }) {
    super(code, message, options);
  }
}

/** The transaction cannot go on, or the call needs one. */
export class TransactionError extends KithgraphError {
  declare readonly code:
    | 'TRANSACTION_FAILED'
    | 'TRANSACTION_ENDED'
    | 'TRANSACTION_REQUIRED'
    | 'INVALID_TRANSACTION'
    | 'SERIALIZATION_FAILURE'
    | 'DEADLOCK'
    | 'LOCK_UNAVAILABLE'
    | 'AFTER_COMMIT_FAILED';

  constructor(code: TransactionError['code'], message: string, options?: { cause?: unknown }) {
    super(code, message, options);
  }
}
