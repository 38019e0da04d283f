import pg from 'pg';

/** The messages of COPY, which pg's connection can send and its types leave out. */
interface CopyProtocol {
  sendCopyFromChunk(chunk: Buffer): void;
  endCopyFrom(): void;
}

/** One `COPY … FROM STDIN` with all of its rows. */
export interface Copy {
  readonly sql: string;
  /** In COPY's text format. */
  readonly data: Buffer;
  /** Sends the rows unasked. PGlite cannot stop in the middle of a statement to wait for them. */
  readonly eager: boolean;
}

export function sendCopy(client: pg.ClientBase, { sql, data, eager }: Copy): Promise<void> {
  return new Promise((resolve, reject) => {
    const query = new pg.Query(sql, (error) => (error ? reject(error) : resolve()));
    const ask = query.submit.bind(query);
    const sendRows = (connection: unknown): void => {
      // Every connection of pg's own client has these.
      const protocol = connection as CopyProtocol;
      protocol.sendCopyFromChunk(data);
      protocol.endCopyFrom();
    };
    const submit = (connection: pg.Connection): void => {
      connection.stream.cork();
      ask(connection);
      if (eager) sendRows(connection);
      connection.stream.uncork();
    };
    const handleCopyInResponse = eager ? (): void => undefined : sendRows;
    client.query(Object.assign(query, { submit, handleCopyInResponse }));
  });
}
