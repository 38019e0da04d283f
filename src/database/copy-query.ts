import type pg from 'pg';

/** The messages of COPY, which pg's connection can send and its types leave out. */
interface CopyProtocol extends pg.Connection {
  sendCopyFromChunk(chunk: Buffer): void;
  endCopyFrom(): void;
}

/** One `COPY … FROM STDIN` with all of its rows. */
export interface Copy {
  readonly sql: string;
  /** In COPY's text format. Each part is sent before the next is asked for. */
  readonly data: Iterable<Buffer>;
  /** Sends the rows unasked. PGlite cannot stop in the middle of a statement to wait for them. */
  readonly eager: boolean;
}

export function sendCopy(client: pg.ClientBase, copy: Copy): Promise<void> {
  return new Promise((resolve, reject) => {
    client.query(new CopyQuery(copy, (error) => (error ? reject(error) : resolve())));
  });
}

/**
 * What pg's client calls as the server answers. It does not build on `pg.Query`, which works only
 * with the connections of its own release, while a caller's pool may come from another.
 */
class CopyQuery implements pg.Submittable {
  readonly #copy: Copy;

  /** @param callback The client wraps it, to end its timer for `query_timeout`. */
  constructor(
    copy: Copy,
    public callback: (error?: Error) => void,
  ) {
    this.#copy = copy;
  }

  submit(connection: pg.Connection): void {
    connection.stream.cork();
    connection.query(this.#copy.sql);
    if (this.#copy.eager) this.#sendRows(connection);
    connection.stream.uncork();
  }

  handleCopyInResponse(connection: pg.Connection): void {
    if (!this.#copy.eager) this.#sendRows(connection);
  }

  handleCommandComplete(): void {
    // The commit of a statement outside a transaction may still fail.
  }

  handleReadyForQuery(): void {
    this.callback();
  }

  handleError(error: Error): void {
    this.callback(error);
  }

  #sendRows(connection: pg.Connection): void {
    // Every connection of pg's own client has these.
    const protocol = connection as CopyProtocol;
    for (const part of this.#copy.data) protocol.sendCopyFromChunk(part);
    protocol.endCopyFrom();
  }
}
