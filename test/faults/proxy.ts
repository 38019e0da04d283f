import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';
import { onTestFinished } from 'vitest';

/**
 * - `before`: the connection closes, and the server never gets the request.
 * - `after`: it closes once the server has answered, and the client never gets the answer.
 * - `silence`: it stays open, and passes nothing more.
 */
export type Cut = 'before' | 'after' | 'silence';

/** Query, Sync, CopyDone and CopyFail, after each of which a client waits for an answer. */
const ENDS_REQUEST = /[QScf]/;
/** ReadyForQuery, and CopyInResponse. */
const ENDS_ANSWER = /[ZG]/;

/** Stands on loopback between a graph and a test server, and breaks a chosen request. */
export class Proxy {
  /** The requests since the last `arm()`: one for each statement, and two for a COPY. */
  requests = 0;
  url = '';
  #target: URL;
  #plan: { at: number; cut: Cut } | undefined;
  #settled: Promise<unknown> = Promise.resolve();
  readonly #sockets = new Set<Socket>();

  private constructor(target: string) {
    this.#target = new URL(target);
  }

  /** It closes when the test ends, after what the test opens later. */
  static async to(target: string): Promise<Proxy> {
    const proxy = new Proxy(target);
    const server = createServer((client) => proxy.#serve(client));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => (proxy.#dropAll(), void server.close()));
    const host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
    proxy.url = Object.assign(new URL(target), { host }).href;
    return proxy;
  }

  /** Starts to count requests from 1, and will cut one if it is given. */
  arm(plan?: { at: number; cut: Cut }): void {
    this.requests = 0;
    this.#plan = plan;
  }

  /** Waits until the server has let go of the connection that was cut, and so of its locks. */
  async settled(): Promise<void> {
    await this.#settled;
  }

  /** Drops every connection, and leads new ones to another server, as a failover does. */
  moveTo(target: string): void {
    this.#target = new URL(target);
    this.#dropAll();
  }

  #serve(client: Socket): void {
    const server = connect(Number(this.#target.port || 5432), this.#target.hostname);
    const closed = new Promise((resolve) => server.on('close', resolve));
    let cut: Cut | undefined;
    for (const socket of [client, server]) {
      this.#sockets.add(socket.setNoDelay());
      socket.on('error', () => undefined).on('close', () => this.#sockets.delete(socket));
    }
    client.on('close', () => server.end());
    server.on('close', () => client.end());
    onMessages(client, true, (type, message) => {
      if (ENDS_REQUEST.test(type) && ++this.requests === this.#plan?.at) {
        ({ cut } = this.#plan);
        this.#settled = closed;
      }
      if (cut === 'before') client.destroy();
      else if (cut !== 'silence') server.write(message);
    });
    onMessages(server, false, (type, message) => {
      if (cut === undefined) client.write(message);
      else if (cut === 'after' && ENDS_ANSWER.test(type)) client.destroy();
    });
  }

  #dropAll(): void {
    for (const socket of this.#sockets) socket.destroy();
  }
}

/** @param startsBare Whether the first message has no type, as a client's has not. */
function onMessages(
  socket: Socket,
  startsBare: boolean,
  take: (type: string, message: Buffer) => void,
): void {
  let pending: Buffer = Buffer.alloc(0);
  let typeSize = startsBare ? 0 : 1;
  socket.on('data', (chunk: Buffer) => {
    pending = Buffer.concat([pending, chunk]);
    while (pending.length >= typeSize + 4) {
      const size = typeSize + pending.readInt32BE(typeSize);
      if (pending.length < size) break;
      take(pending.toString('latin1', 0, typeSize), pending.subarray(0, size));
      [pending, typeSize] = [pending.subarray(size), 1];
    }
  });
}
