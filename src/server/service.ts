import { Hono } from 'hono';
import type { UntypedGraph } from '../graph.js';
import { createApi } from './api/api.js';
import { Exchange } from './exchange.js';
import { explorerRoutes } from './explorer/routes.js';
import { failureReply } from './failure.js';
import { checkAccess } from './guards.js';
import type { Settings } from './options.js';
import { readBody } from './read-body.js';
import { toResponse } from './reply.js';

/** Answers a request. The caller aborts `stop` if the client leaves. */
export type Service = (request: Request, stop: AbortController) => Promise<Response>;

/** Node fires a longer timer at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** Puts the guards, the limits on body and time, and the telling of errors around all routes. */
export function createService(graph: UntypedGraph, settings: Settings): Service {
  const api = createApi(settings.limits);
  // Routes see the very path that the guards judged.
  const app = new Hono<{ Bindings: Exchange }>({
    getPath: (_, options) => options?.env?.path ?? '/',
  });
  app.route('/', explorerRoutes());
  app.all('*', async ({ env }) => toResponse(await api(env)));
  app.onError((error, { env }) => toResponse(failureReply(error, env)));

  const time = Math.min(settings.limits.requestMs, LONGEST_TIMER_MS);
  return async (request, stop) => {
    const exchange = new Exchange(graph, settings, request, stop.signal);
    const timer = setTimeout(() => stop.abort(), time);
    try {
      checkAccess(exchange);
      if (request.method !== 'GET' && request.method !== 'HEAD') {
        exchange.body = await readBody(exchange);
      } else if (exchange.url.pathname === settings.basePath) {
        // The page's own URLs are relative to the root.
        return toResponse({ status: 308, headers: { location: `${exchange.root}/` } });
      }
      return await app.fetch(request, exchange);
    } catch (error) {
      return toResponse(failureReply(error, exchange));
    } finally {
      clearTimeout(timer);
    }
  };
}
