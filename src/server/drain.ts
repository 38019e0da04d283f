import type { Server, ServerResponse } from 'node:http';
import { Server as NetServer, type Socket } from 'node:net';

/**
 * Watches a server's connections, and gives the function that closes it. Node's own `close()` would
 * cut off an answer that is complete but not yet sent.
 */
export function draining(server: Server): (graceMs?: number) => Promise<void> {
  const unanswered = new Map<Socket, Set<ServerResponse>>();
  server.on('connection', (socket) => {
    unanswered.set(socket, new Set());
    socket.once('close', () => unanswered.delete(socket));
  });
  server.on('request', ({ socket }, response) => {
    const responses = unanswered.get(socket)?.add(response);
    response.once('close', () => {
      responses?.delete(response);
      if (!server.listening && responses?.size === 0) socket.destroySoon();
    });
  });
  return async (graceMs = 0) => {
    const closed = new Promise((done) => NetServer.prototype.close.call(server, done));
    for (const [socket, responses] of unanswered) {
      if (responses.size === 0) socket.destroy();
      for (const response of responses) response.shouldKeepAlive = false;
    }
    const timer = setTimeout(() => server.closeAllConnections(), graceMs);
    await closed;
    clearTimeout(timer);
    // All that is left for it to do is to stop its timer.
    server.close();
  };
}
