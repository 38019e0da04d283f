import type { PGlite } from '@electric-sql/pglite';

/** ReadyForQuery without its status, with which every whole answer ends. */
const READY = Buffer.from([90, 0, 0, 0, 5]);
const IDLE = 73;
const LOOK_AT_LOG_MS = 1000;

const CHECKPOINT_IF_DUE = `do $$ begin
  if pg_current_wal_lsn() - (pg_control_checkpoint()).redo_lsn > 64 * 1024 * 1024 then checkpoint;
  end if; end $$`;

/** PGlite's one session, with the upkeep that a server's other processes would do. */
export class EmbeddedBackend {
  readonly #database: PGlite;
  #lookedAt = performance.now();
  #crashed = false;

  constructor(database: PGlite) {
    this.#database = database;
  }

  /** Ends what a client that the pool threw away has left, perhaps mid-transaction. */
  async reset(): Promise<void> {
    await this.#exchange(simpleQuery('rollback'));
    await this.#exchange(simpleQuery('discard all'));
  }

  async answer(messages: Buffer): Promise<Buffer> {
    const answer = await this.#exchange(messages);
    // PGlite has no checkpointer, so its write-ahead log would grow until it is closed.
    if (answer.at(-1) === IDLE && performance.now() - this.#lookedAt > LOOK_AT_LOG_MS) {
      await this.#exchange(simpleQuery(CHECKPOINT_IF_DUE));
      this.#lookedAt = performance.now();
    }
    return answer;
  }

  /** After a crash nothing more is written, and the next start recovers from the log. */
  async close(): Promise<void> {
    if (!this.#crashed) await this.#database.close();
  }

  async #exchange(messages: Buffer): Promise<Buffer> {
    if (this.#crashed) throw crash();
    const parts: Buffer[] = [];
    // `execProtocolRaw` would also parse each answer, and keep all of them for ever.
    const onRawData = (bytes: Uint8Array): unknown => parts.push(Buffer.from(bytes));
    await this.#database.execProtocolRawStream(messages, { onRawData });
    const answer = Buffer.concat(parts);
    // PGlite hides a trap, such as a stack overflow. Its next statement would commit half of this.
    this.#crashed = !answer.subarray(-6, -1).equals(READY);
    if (this.#crashed) throw crash();
    return answer;
  }
}

function simpleQuery(text: string): Buffer {
  const message = Buffer.from(`Q....${text}\0`);
  message.writeInt32BE(message.length - 1, 1);
  return message;
}

function crash(): Error {
  return new Error('the embedded engine has crashed, so close the graph and connect again');
}
