import { once } from 'node:events';
import { createServer } from 'node:http';
import { isIP, isIPv6, type AddressInfo } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import { invalidArgument } from '../core/arguments.js';
import { messageOf, quote } from '../core/describe.js';
import { ConnectionError } from '../core/errors.js';
import type { UntypedGraph } from '../graph.js';
import { draining } from './drain.js';
import { isLoopback } from './guards.js';
import { settingsOf, type HandlerOptions, type Settings } from './options.js';
import { createService } from './service.js';

export interface ListenOptions extends HandlerOptions {
  /** 127.0.0.1 by default. */
  readonly host?: string | undefined;
  /** With 0, any that is free. */
  readonly port: number;
  /** Lets Hono put its faster `Request` and `Response` in the place of the global ones. */
  readonly ownsProcess?: boolean | undefined;
}

export interface Listening {
  /** The root, with a slash at its end. */
  readonly url: string;
  /** Takes no more requests, and waits for those under way. After `graceMs` it cancels them. */
  close(graceMs?: number): Promise<void>;
}

interface Plan {
  readonly host: string;
  readonly port: number;
  readonly ownsProcess: boolean;
  readonly settings: Settings;
}

/** Checks all that can be checked with no graph and no socket. */
export function planListening(options: ListenOptions): Plan {
  const { host = '127.0.0.1', port, ownsProcess = false, hosts = [], ...others } = options;
  if (!isLoopback(host) && others.token === undefined) {
    throw invalidArgument(
      `Other machines could reach ${quote(host)}, so serving it needs a token. Set ` +
        'KITHGRAPH_TOKEN, or give --token-file.',
    );
  }
  const settings = settingsOf({ ...others, hosts: isIP(host) ? hosts : [...hosts, host] });
  return { host, port, ownsProcess, settings };
}

/** Serves a graph on a socket of its own. */
export async function listen(graph: UntypedGraph, options: ListenOptions): Promise<Listening> {
  const { host, port, ownsProcess, settings } = planListening(options);
  const service = createService(graph, settings);
  const listener = getRequestListener(
    (request, { outgoing }) => {
      // To read the request's own signal would build a whole Request, which costs more than a GET.
      const stop = new AbortController();
      outgoing.once('close', () => outgoing.writableEnded || stop.abort());
      return service(request, stop);
    },
    { overrideGlobalObjects: ownsProcess },
  );
  const server = createServer();
  const close = draining(server);
  server.on('request', (incoming, outgoing) => void listener(incoming, outgoing));
  await once(server.listen(port, host), 'listening').catch((cause: unknown) => {
    const message = `The server cannot listen: ${messageOf(cause)}. Choose another host or port.`;
    throw new ConnectionError('CONNECTION_FAILED', message, { cause });
  });
  server.on('error', settings.onError);

  // A server on a port has an address, and not the name of a pipe.
  const bound = (server.address() as AddressInfo).port;
  const url = `http://${isIPv6(host) ? `[${host}]` : host}:${bound}${settings.basePath}/`;
  return { url, close };
}
