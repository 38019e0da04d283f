import { Duplex } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { EmbeddedBackend } from './embedded-backend.js';

/** AuthenticationOk, then ReadyForQuery. PGlite's one session has already started. */
const WELCOME = Buffer.from([82, 0, 0, 0, 8, 0, 0, 0, 0, 90, 0, 0, 0, 5, 73]);
const TERMINATE = 88;
const CLOSE = 67;
const LONGEST_STRETCH_MS = 10;

/** Stands in for pg's socket, and hands the wire protocol to PGlite in this process. */
export class EmbeddedSocket extends Duplex {
  readonly #backend: EmbeddedBackend;
  #started = false;
  /** A Close gets no answer until the statement after it, so the two are sent together. */
  #held: Buffer[] = [];
  #breathedAt = performance.now();

  constructor(backend: EmbeddedBackend) {
    super();
    this.#backend = backend;
  }

  connect(): this {
    process.nextTick(() => this.emit('connect'));
    return this;
  }

  setNoDelay(): this {
    return this;
  }

  ref(): this {
    return this;
  }

  unref(): this {
    return this;
  }

  override _read(): void {
    // Answers are pushed as their questions are written.
  }

  override _writev(chunks: { chunk: Buffer }[], done: (error?: Error) => void): void {
    const messages = [...this.#held, ...chunks.map(({ chunk }) => chunk)];
    const last = messages.at(-1)?.[0];
    this.#held = this.#started && last === CLOSE ? messages : [];
    if (this.#held.length > 0) done();
    else this.#answer(messages, last).then(() => done(), done);
  }

  async #answer(messages: Buffer[], last: number | undefined): Promise<void> {
    if (!this.#started) {
      this.#started = true;
      await this.#backend.reset();
      this.push(WELCOME);
    } else if (last === TERMINATE) this.push(null);
    else {
      const answer = await this.#backend.answer(Buffer.concat(messages));
      if (performance.now() - this.#breathedAt > LONGEST_STRETCH_MS) await this.#breathe();
      this.push(answer);
    }
  }

  /** PGlite answers with no I/O, so a run of statements would keep timers and signals waiting. */
  async #breathe(): Promise<void> {
    // The first turn may come before the event loop has passed its timers.
    await nextTurn();
    await nextTurn();
    this.#breathedAt = performance.now();
  }
}
