import { Socket } from 'node:net';
import { messageOf } from '../../core/describe.js';
import { readText } from '../../core/records.js';
import { Connections } from '../connections.js';
import { openServer, type Engine } from '../engine.js';
import { command } from '../statement.js';
import { SOURCE, type Mark } from './marks.js';

export interface StandbySettings {
  readonly poolSize: number;
  readonly waitMs: number;
  readonly prepare: boolean | undefined;
}

const REPLAYED = `select pg_is_in_recovery()::text, ${SOURCE},
  (pg_last_wal_replay_lsn() - '0/0')::text`;

/** How long a standby is left alone once it is found behind, and once it has failed. */
const REST_MS = { behind: 20, failed: 1000 };
const HEARTBEAT_MS = 1000;
/** Counted in beats, so that a process that was busy does not take that for the server's silence. */
const MOST_SILENT_BEATS = 5;

/** One streaming replica: its connections, and how new it is known to be. */
export class Standby {
  readonly connections: Connections;
  /** It has all that was committed before this time. */
  freshAsOf = -Infinity;
  readonly #reads: Engine;
  /** A connection apart, so that a standby whose pool is full does not look dead. */
  readonly #prober: Connections;
  readonly #sockets = new Set<Socket>();
  #restsUntil = 0;
  #failing = false;
  #closed = false;
  #overdue = false;
  #unanswered = 0;
  #silentBeats = 0;
  #heartbeat: NodeJS.Timeout | undefined;

  constructor(url: string, { poolSize, waitMs, prepare }: StandbySettings) {
    const stream = (): Socket => {
      const socket = new Socket().once('close', () => this.#sockets.delete(socket));
      this.#sockets.add(socket);
      return socket;
    };
    this.#reads = { ...openServer(url, poolSize, waitMs, stream), isReplica: true };
    const probes = openServer(url, 1, waitMs, stream);
    // A standby that starts again may be at an earlier place than it had reached.
    probes.pool.on('remove', () => (this.freshAsOf = -Infinity));
    this.#prober = new Connections(probes, prepare, () => false);
    this.connections = new Connections(this.#reads, prepare, () => false);
  }

  /** Whether asking it now could be of use. */
  get isWorthAsking(): boolean {
    return performance.now() >= this.#restsUntil && !this.#overdue;
  }

  /** Finds out whether it has replayed the log up to a mark. It never throws. */
  async reach(mark: Mark): Promise<void> {
    try {
      const [recovering, source, position] = await this.#probe();
      if (recovering !== 'true') throw new Error('it is no standby');
      if (source !== mark.source) throw new Error("it is no copy of the graph's database");
      this.#failing = false;
      if (BigInt(position) >= mark.position) this.freshAsOf = Math.max(this.freshAsOf, mark.time);
      else this.rest('behind');
    } catch (error) {
      this.fail(messageOf(error));
    }
  }

  rest(why: keyof typeof REST_MS): void {
    this.#restsUntil = performance.now() + REST_MS[why];
  }

  /** Spares later reads the wait that one has had in vain, until the answer comes. */
  overdue(): void {
    this.#overdue = this.#unanswered > 0;
    if (!this.#overdue) this.rest('failed');
  }

  /** Takes it out of use until it has proved itself again, and warns once for each outage. */
  fail(reason: string): void {
    this.freshAsOf = -Infinity;
    this.rest('failed');
    if (this.#failing || this.#closed) return;
    this.#failing = true;
    const message = `The replica ${this.#reads.place} is not used for now: ${reason}`;
    process.emitWarning(message, 'KithgraphWarning');
  }

  /** Listens for its silence while it is in use. A read would wait for a lost host for minutes. */
  watch(): void {
    this.#heartbeat ??= setInterval(() => this.#beat(), HEARTBEAT_MS).unref();
  }

  async close(): Promise<void> {
    await this.connections.close();
    this.#closed = true;
    clearInterval(this.#heartbeat);
    if (this.#unanswered > 0) this.#hangUp();
    await this.#prober.close();
    // A silent server never answers the farewell.
    this.#hangUp();
  }

  async #probe(): Promise<[string, string, string]> {
    this.watch();
    this.#unanswered++;
    try {
      const [row] = await this.#prober.use((session) => session.run(command(REPLAYED)));
      // A stream must know of a pooler before it has taken a connection.
      this.connections.pooled ||= this.#prober.pooled;
      return [readText(row), readText(row, 1), readText(row, 2)];
    } finally {
      this.#unanswered--;
      this.#silentBeats = 0;
      this.#overdue = false;
    }
  }

  #beat(): void {
    const { totalCount, idleCount } = this.#reads.pool;
    if (this.#unanswered > 0) {
      if (++this.#silentBeats < MOST_SILENT_BEATS) return;
      this.fail('it does not answer');
      this.#hangUp();
    } else if (totalCount > idleCount) {
      this.#probe().catch((error: unknown) => this.fail(messageOf(error)));
    } else {
      clearInterval(this.#heartbeat);
      this.#heartbeat = undefined;
    }
  }

  #hangUp(): void {
    for (const socket of this.#sockets) socket.destroy();
  }
}
