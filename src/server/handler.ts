import { invalidArgument } from '../core/arguments.js';
import { describe } from '../core/describe.js';
import { onAbort } from '../database/signals.js';
import { UntypedGraph } from '../graph.js';
import { settingsOf, type HandlerOptions } from './options.js';
import { createService } from './service.js';

/** Answers every request, also one that fails. The request's signal cancels its work. */
export type Handler = (request: Request) => Promise<Response>;

/**
 * The REST API and the explorer of a graph, as a fetch handler. Whoever can reach the service that
 * mounts it can read and write the whole graph, unless it has a `token` or that service checks.
 */
export function createHandler<G, Tables>(
  graph: G & UntypedGraph<Tables>,
  options?: HandlerOptions<G>,
): Handler {
  if (!(graph instanceof UntypedGraph)) {
    throw invalidArgument(`createHandler() needs a connected graph, not ${describe(graph)}.`);
  }
  // The server names none of the user's tables.
  const service = createService(graph as UntypedGraph, settingsOf(options));
  return async (request) => {
    const stop = new AbortController();
    if (request.signal.aborted) stop.abort();
    const stopListening = onAbort(request.signal, () => stop.abort());
    return service(request, stop).finally(stopListening);
  };
}
