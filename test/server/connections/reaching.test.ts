import { once } from 'node:events';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import { inspect } from 'node:util';
import { connect, ConnectionError, ValidationError, type ConnectOptions } from 'kithgraph';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { newSchemaName, serverUrl } from '../../support/graphs.js';
import {
  dropConnections,
  failureOf,
  hold,
  openWatched,
  untilBlocked,
} from '../../support/interleaving.js';

const PASSWORD = 'hunter2secret';

/** Something on loopback that is not Postgres. */
async function listen(onSocket: (socket: Socket) => void) {
  const server = createServer((socket) => onSocket(socket.on('error', () => undefined)));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const close = () => void server.close();
  onTestFinished(close);
  return { place: `127.0.0.1:${(server.address() as AddressInfo).port}`, close };
}

/** The message of the error, which must hold the password nowhere. */
async function refusal(options: ConnectOptions, code: string): Promise<string> {
  const error = await failureOf(connect(options));
  expect(error).toBeInstanceOf(ConnectionError);
  expect(error).toMatchObject({ code });
  expect(inspect(error, { depth: null, showHidden: true })).not.toContain(PASSWORD);
  return (error as Error).message;
}

describe('the url', () => {
  test('is postgres://, postgresql:// or, left out, DATABASE_URL', async () => {
    const graph = await openWatched();
    await graph.nodes.create([]);
    vi.stubEnv('DATABASE_URL', serverUrl);
    onTestFinished(() => void vi.unstubAllEnvs());
    for (const url of [undefined, serverUrl.replace(/^\w+/, 'postgresql')]) {
      const other = await connect({ url, schema: graph.schema });
      expect(await other.nodes.count().finally(() => other.close())).toBe(1);
    }
  });

  test('is refused, and not repeated, when it cannot be read', async () => {
    const { place } = await listen((socket) => socket.destroy());
    const urls = [
      '',
      'file:',
      `mysql://app:${PASSWORD}@${place}/shop`,
      `postgres://app:${PASSWORD}@${place}00000/shop`,
      // The password has an unescaped sign, so the user and the start of it read as a host.
      ...[...'/?#'].map((sign) => `postgres://${place}${sign}${PASSWORD}@${place}/shop`),
      new URL(`postgres://app:${PASSWORD}@${place}/shop`) as never,
    ];
    for (const url of urls) expect(await refusal({ url }, 'INVALID_URL')).toContain('file:DIR');
  });

  test('goes with a whole poolSize, and not with a pool', async () => {
    for (const options of [{ poolSize: 0 }, { poolSize: '5' }, { pool: {} }]) {
      await expect(connect({ url: serverUrl, ...options } as never)).rejects.toThrow(
        ValidationError,
      );
    }
  });
});

describe('a server that cannot be reached is named, without the password,', () => {
  test('when it is stopped', async () => {
    const { place, close } = await listen(() => undefined);
    close();
    const url = `postgres://app:${PASSWORD}@${place}/shop`;
    expect(await refusal({ url }, 'CONNECTION_FAILED')).toContain(`${place}/shop`);
  });

  test('when it hangs up', async () => {
    const { place } = await listen((socket) => socket.destroy());
    const url = `postgres://app@${place}/shop?password=${PASSWORD}`;
    expect(await refusal({ url }, 'CONNECTION_FAILED')).toContain(`${place}/shop`);
  });

  test('when it never answers', async () => {
    const { place } = await listen((socket) => socket.resume());
    const options = {
      url: `postgres://app:${PASSWORD}@${place}/shop`,
      limits: { connectionWaitMs: 50 },
    };
    expect(await refusal(options, 'CONNECTION_FAILED')).toContain('timeout');
  });

  test('when it refuses the login', async () => {
    const url = Object.assign(new URL(serverUrl), {
      username: newSchemaName(),
      password: PASSWORD,
    });
    expect(await refusal({ url: url.href }, 'CONNECTION_FAILED')).toContain(url.username);
  });
});

test('a graph that is printed shows no password', async () => {
  const url = new URL(serverUrl);
  url.password ||= PASSWORD;
  const graph = await openWatched([], { url: url.href });
  const node = await graph.nodes.create([]);
  expect(inspect([graph, node], { depth: null, showHidden: true })).not.toContain(
    `:${url.password}@`,
  );
});

test('a pool that stays full ends in an error that says so', async () => {
  const graph = await openWatched([], { poolSize: 1, limits: { connectionWaitMs: 1000 } });
  await hold(graph, () => graph.nodes.count());
  await expect(graph.nodes.count()).rejects.toMatchObject({
    code: 'POOL_TIMEOUT',
    message: expect.stringContaining('poolSize'),
  });
});

describe('a lost connection', () => {
  test('is replaced unnoticed if it was idle', async () => {
    const graph = await openWatched();
    await dropConnections(graph);
    expect(await graph.nodes.count()).toBe(0);
  });

  test('fails its statement and its transaction, and the graph goes on', async () => {
    const graph = await openWatched();
    const node = await graph.nodes.create([]);
    const held = await hold(
      graph,
      () => graph.nodes.update(node, { a: 1 }),
      () => graph.nodes.count(),
    );
    const waiting = failureOf(graph.transaction(() => graph.nodes.update(node, { a: 2 })));
    await untilBlocked(graph);
    await dropConnections(graph);
    expect(await waiting).toBeInstanceOf(ConnectionError);
    await expect(held.commit()).rejects.toMatchObject({ code: 'CONNECTION_LOST' });
    expect((await graph.nodes.get(node.id)).properties).toEqual({});
  });

  test('before the commit is known to have stored nothing, and says why it was lost', async () => {
    const graph = await openWatched();
    let attempts = 0;
    const work = () => (attempts++, dropConnections(graph));
    await expect(graph.transaction(work, { retries: 2 })).rejects.toMatchObject({
      code: 'CONNECTION_LOST',
      cause: { code: '57P01' },
    });
    expect(attempts).toBe(1);
  });
});
