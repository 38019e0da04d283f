import { randomBytes } from 'node:crypto';
import type { QueryResult } from 'kysely';
import { LRUCache } from 'lru-cache';
import pg from 'pg';
import { cancelled, throwIfCancelled } from '../core/arguments.js';
import type { Row } from '../core/records.js';
import { sendCopy, type Copy } from './copy-query.js';
import { lostEarlier } from './lost-connection.js';
import { asTexts, NamedQuery } from './named-query.js';
import type { CallerOptions, RunOptions, Session } from './session.js';
import { onAbort } from './signals.js';
import type { Statement } from './statement.js';

/** Each prepared statement holds its plan in the server's memory, per connection. */
const MOST_PREPARED = 200;
const CANCEL_WAIT_MS = 5000;
const CANCEL_AGAIN_MS = 100;

/** The parts of pg's client that its types leave out. */
interface ClientInternals {
  readonly host: string;
  readonly port: number;
  readonly processID: number;
  readonly secretKey: number;
  readonly connection: Protocol;
  readonly pipeline?: boolean;
  getTransactionStatus?(): string | null;
}

interface Protocol extends NodeJS.EventEmitter {
  readonly parsedStatements: Record<string, string | undefined>;
  readonly submittedNamedStatements?: Record<string, string | undefined>;
  readonly stream: { destroy(error?: Error): void };
  connect(portOrPath: number | string, host?: string): void;
  cancel(processID: number, secretKey: number): void;
  close(target: { type: 'S'; name: string }): void;
}

export interface SessionSettings {
  readonly prepare: boolean;
  /** Whether a running statement can be stopped. The embedded engine's cannot. */
  readonly cancellable: boolean;
  readonly replica?: string | undefined;
}

const asText = (text: string): string => text;
/** A pool that has pg's option `binary` gives even text as bytes. */
const TEXT_TYPES = {
  getTypeParser: (_: number, format?: string) => (format === 'binary' ? String : asText),
} as pg.CustomTypesConfig;

/** Two copies of this package may share a pool, so their statements' names must differ. */
const NAME_PREFIX = `kg${randomBytes(4).toString('hex')}_`;
let namesGiven = 0;

/** By client, since graphs that share a pool share its connections' bound. */
const preparedNames = new WeakMap<pg.ClientBase, LRUCache<string, string>>();

/** A session on a pg client, with named prepared statements. */
export class PgSession implements Session {
  readonly copy: Session['copy'];
  readonly #client: pg.ClientBase;
  readonly #settings: SessionSettings;
  /** pg-native has no connection to write messages of our own to, and a pipeline refuses them. */
  readonly #speaksProtocol: boolean;

  constructor(client: pg.ClientBase, settings: SessionSettings) {
    this.#client = client;
    this.#settings = settings;
    this.#speaksProtocol =
      'connection' in client && !(client as unknown as ClientInternals).pipeline;
    if (this.#speaksProtocol) this.copy = (copy, signal) => this.#copy(copy, signal);
  }

  get replica(): string | undefined {
    return this.#settings.replica;
  }

  run(statement: Statement, options?: RunOptions): Promise<Row[]> {
    const lost = lostEarlier(this.#client);
    if (lost !== undefined) return Promise.reject(lost);
    const prepare = this.#settings.prepare && options?.prepare !== false;
    const signal = options?.signal;
    return signal === undefined
      ? this.#send(statement, prepare)
      : this.#cancellable(signal, () => this.#send(statement, prepare));
  }

  async runForCaller(
    { sql, parameters }: Statement,
    { signal, asText }: CallerOptions = {},
  ): Promise<QueryResult<unknown>> {
    const query = { text: sql, values: [...parameters], ...(asText && { types: TEXT_TYPES }) };
    const send = (): Promise<pg.QueryResult> => this.#client.query(query);
    const result = await (signal === undefined ? send() : this.#cancellable(signal, send));
    // A text of several statements gives a list of results, and so no rows.
    const { command, rowCount, rows = [] } = result;
    const writes = ['INSERT', 'UPDATE', 'DELETE', 'MERGE'].includes(command);
    return writes ? { rows, numAffectedRows: BigInt(rowCount ?? 0) } : { rows };
  }

  #copy(copy: Copy, signal: AbortSignal | undefined): Promise<void> {
    const send = (): Promise<void> => sendCopy(this.#client, copy);
    return signal === undefined ? send() : this.#cancellable(signal, send);
  }

  #send(statement: Statement, prepare: boolean): Promise<Row[]> {
    const { sql: text, parameters } = statement;
    const name = prepare ? this.#nameFor(text) : undefined;
    const texts = prepare && this.#speaksProtocol ? asTexts(parameters) : undefined;
    return new Promise((resolve, reject) => {
      const done = (error: Error | null, rows: Row[] = []): void => {
        if (!error) resolve(rows);
        else if (prepare && this.#recovers(error)) resolve(this.#send(statement, false));
        else reject(error);
      };
      if (name && texts) return void this.#client.query(new NamedQuery(name, text, texts, done));
      const values = parameters as unknown[];
      const query = { name, text, values, rowMode: 'array' as const, types: TEXT_TYPES };
      this.#client.query<(string | null)[]>(query, (error: Error | null, result) =>
        error ? done(error) : done(null, result.rows),
      );
    });
  }

  /**
   * Forgets the prepared statements if the server has, as after the caller's `DISCARD ALL`. Says
   * whether the statement can be sent again, which it can outside a transaction.
   */
  #recovers(error: Error): boolean {
    if ((error as pg.DatabaseError).code !== '26000') return false;
    preparedNames.get(this.#client)?.clear();
    return (this.#client as unknown as ClientInternals).getTransactionStatus?.() === 'I';
  }

  async #cancellable<T>(signal: AbortSignal, send: () => Promise<T>): Promise<T> {
    throwIfCancelled(signal);
    if (!this.#settings.cancellable) return send();
    let running = true;
    let cancelling: Promise<void> | undefined;
    let again: NodeJS.Timeout | undefined;
    let giveUp: NodeJS.Timeout | undefined;
    const cancel = (): void => {
      giveUp ??= setTimeout(() => this.#hangUp(), CANCEL_WAIT_MS);
      // A request that arrives before the statement starts does nothing, so it is repeated.
      cancelling = this.#requestCancel().then(() => {
        if (running) again = setTimeout(cancel, CANCEL_AGAIN_MS);
      });
    };
    const stopListening = onAbort(signal, cancel);
    try {
      return await send();
    } catch (error) {
      throw signal.aborted && (error as pg.DatabaseError).code === '57014'
        ? cancelled(signal)
        : error;
    } finally {
      running = false;
      clearTimeout(again);
      clearTimeout(giveUp);
      stopListening();
      // A request still on its way would stop this connection's next statement instead.
      await cancelling;
    }
  }

  /** The only way left to end a call when the server, or the way to it, has gone silent. */
  #hangUp(): void {
    const { stream } = (this.#client as unknown as ClientInternals).connection;
    stream.destroy(new Error(`a cancelled statement did not stop in ${CANCEL_WAIT_MS} ms`));
  }

  /** Sends the protocol's CancelRequest, which needs no login and no place in the pool. */
  #requestCancel(): Promise<void> {
    const { host, port, processID, secretKey } = this.#client as unknown as ClientInternals;
    const connection = new pg.Connection() as unknown as Protocol;
    return new Promise((resolve) => {
      const finish = (): void => {
        clearTimeout(timer);
        connection.stream.destroy();
        resolve();
      };
      const timer = setTimeout(finish, CANCEL_WAIT_MS);
      connection.on('error', finish).on('end', finish);
      connection.on('connect', () => connection.cancel(processID, secretKey));
      if (host.startsWith('/')) connection.connect(`${host}/.s.PGSQL.${port}`);
      else connection.connect(port, host);
    });
  }

  #nameFor(sql: string): string {
    let names = preparedNames.get(this.#client);
    if (names === undefined) {
      const { connection } = this.#client as unknown as ClientInternals;
      names = new LRUCache({ max: MOST_PREPARED, dispose: (name) => unprepare(connection, name) });
      preparedNames.set(this.#client, names);
    }
    let name = names.get(sql);
    if (name === undefined) names.set(sql, (name = `${NAME_PREFIX}${++namesGiven}`));
    return name;
  }
}

/** The protocol's Close travels with the next statement, and works in a failed transaction too. */
function unprepare(connection: Protocol, name: string): void {
  connection.close({ type: 'S', name });
  Reflect.deleteProperty(connection.parsedStatements, name);
  Reflect.deleteProperty(connection.submittedNamedStatements ?? {}, name);
}
