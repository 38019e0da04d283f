import type { Connections, Lender } from './connections.js';
import { closed } from './lost-connection.js';
import { Mutex } from './mutex.js';
import type { Lease } from './session.js';

const MOST_CHARACTERS = 64 * 1024 * 1024;
/** What a row, and a value that is no text, are taken to weigh. */
const OVERHEAD = 32;

/**
 * A stream behind a pooler. A cursor that outlived its transaction would be left in a session that
 * others then get. So when a call finds the pool full, the stream reads its remaining rows into
 * memory and ends its transaction. If they are too many, it keeps the connection.
 */
export class PooledStream<R> implements Lender {
  readonly #source: AsyncGenerator<R[]>;
  readonly #endTransaction: () => Promise<void>;
  readonly #withdraw: () => void;
  readonly #turn = new Mutex();
  readonly #ahead: { readonly rows: R[]; readonly weight: number }[] = [];
  #weight = 0;
  #failure: { readonly error: unknown } | undefined;
  #ended = false;

  constructor(connections: Connections, source: AsyncGenerator<R[]>, end: () => Promise<void>) {
    this.#source = source;
    this.#endTransaction = end;
    this.#withdraw = connections.offer(this);
  }

  async *batches(): AsyncGenerator<R[]> {
    try {
      for (;;) {
        if (this.#ahead.length === 0) await this.#readWhile(() => this.#ahead.length === 0);
        const batch = this.#ahead.shift();
        if (batch === undefined) break;
        this.#weight -= batch.weight;
        yield batch.rows;
      }
      if (this.#failure !== undefined) throw this.#failure.error;
    } finally {
      await this.#turn.run(() => this.#end());
    }
  }

  /** Lends nothing. The connection goes back to the pool, where the borrower waits as well. */
  lend(isWaiting: () => boolean): Promise<Lease> {
    void this.#readWhile(() => isWaiting() && this.#weight < MOST_CHARACTERS);
    return Promise.reject(new Error('A stream behind a pooler lends no connection.'));
  }

  abandon(): Promise<void> {
    return this.#turn.run(async () => {
      if (!this.#ended) this.#failure ??= { error: closed() };
      await this.#end();
    });
  }

  async #readWhile(isWanted: () => boolean): Promise<void> {
    const step = async (): Promise<boolean> => {
      if (this.#ended || !isWanted()) return false;
      try {
        const next = await this.#source.next();
        if (next.done) await this.#end();
        else this.#keep(next.value);
      } catch (error) {
        this.#failure = { error };
        await this.#end();
      }
      return true;
    };
    while (await this.#turn.run(step));
  }

  #keep(rows: R[]): void {
    let weight = 0;
    for (const row of rows) {
      for (const value of Object.values(row as object)) {
        weight += OVERHEAD + (typeof value === 'string' ? value.length : 0);
      }
    }
    this.#weight += weight;
    this.#ahead.push({ rows, weight });
  }

  async #end(): Promise<void> {
    if (this.#ended) return;
    this.#ended = true;
    this.#withdraw();
    await this.#source.return(undefined);
    await this.#endTransaction();
  }
}
