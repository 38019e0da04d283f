import type pg from 'pg';
import type { Row } from '../core/records.js';

/** What pg's connection knows, and its types leave out. The client fills it in. */
interface Parsing extends pg.Connection {
  readonly parsedStatements: Readonly<Record<string, string | undefined>>;
}

/** The values as the protocol's text, or `undefined` if one needs pg's own conversion. */
export function asTexts(values: readonly unknown[]): (string | null)[] | undefined {
  const texts: (string | null)[] = [];
  for (const value of values) {
    if (typeof value === 'string') texts.push(value);
    else if (typeof value === 'number' || typeof value === 'boolean') texts.push(String(value));
    else if (value === null || value === undefined) texts.push(null);
    else return undefined;
  }
  return texts;
}

/**
 * A prepared statement whose rows stay text. pg's own query has the server describe the columns
 * each time, and sets up a parser for each, which is a tenth of the cost of a short read.
 */
export class NamedQuery implements pg.Submittable {
  readonly #rows: Row[] = [];

  /** @param callback The client wraps it, to end its timer for `query_timeout`. */
  constructor(
    readonly name: string,
    readonly text: string,
    readonly values: (string | null)[],
    public callback: (error: Error | null, rows?: Row[]) => void,
  ) {}

  submit(connection: pg.Connection): void {
    const { name, text, values } = this;
    connection.stream.cork();
    if ((connection as Parsing).parsedStatements[name] === undefined) {
      connection.parse({ name, text, types: [] }, true);
    }
    connection.bind({ statement: name, values }, true);
    connection.execute(null, true);
    connection.sync();
    connection.stream.uncork();
  }

  handleDataRow({ fields }: { fields: Row }): void {
    this.#rows.push(fields);
  }

  handleCommandComplete(): void {
    // The commit of a statement outside a transaction may still fail.
  }

  handleReadyForQuery(): void {
    this.callback(null, this.#rows);
  }

  handleError(error: Error): void {
    this.callback(error);
  }
}
