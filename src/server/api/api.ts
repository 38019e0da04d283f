import type { Exchange } from '../exchange.js';
import type { Reply } from '../reply.js';
import { CYPHER } from './cypher.js';
import { dispatcher } from './dispatch.js';
import { parseBody } from './fields.js';
import { ROOTS } from './roots.js';

/** A batch wraps a property's value in a list, a job, a body and its `data`, and it has a tag. */
const WRAPPING_LEVELS = 5;

/** The REST API of one server, which keeps its open paged traversals. */
export function createApi(): (exchange: Exchange) => Promise<Reply> {
  const dispatch = dispatcher([...ROOTS, CYPHER]);
  return (exchange) => {
    const { request, path, url, graph } = exchange;
    return dispatch(exchange, {
      method: request.method === 'HEAD' ? 'GET' : request.method,
      path,
      query: url.searchParams,
      body: () => parseBody(exchange.body, graph.store.limits.nesting + WRAPPING_LEVELS),
      inBatch: false,
    });
  };
}
