import type { Exchange } from '../exchange.js';
import type { ServerLimits } from '../limits.js';
import type { Reply } from '../reply.js';
import { AUTO_INDEXES } from './auto-indexes.js';
import { batch } from './batch.js';
import { CYPHER } from './cypher.js';
import { dispatcher } from './dispatch.js';
import { ENTITIES } from './entities.js';
import { EXTENSIONS } from './extensions.js';
import { parseBody } from './fields.js';
import { INDEX_READS } from './index-reads.js';
import { INDEX_WRITES } from './index-writes.js';
import { INDEXES } from './indexes.js';
import { Leases } from './leases.js';
import { openApi } from './openapi.js';
import type { Dispatch } from './operation.js';
import { pagedTraverse } from './paged-traverse.js';
import { PATHS } from './paths.js';
import { PROPERTIES } from './properties.js';
import { ROOTS } from './roots.js';
import { TRAVERSE } from './traverse.js';

/** A batch wraps a property's value in a list, a job, a body and its `data`, and it has a tag. */
const WRAPPING_LEVELS = 5;

/** The REST API of one server, which keeps its open paged traversals. */
export function createApi(limits: ServerLimits): (exchange: Exchange) => Promise<Reply> {
  const operations = [
    ...ROOTS,
    ...ENTITIES,
    ...PROPERTIES,
    ...INDEXES,
    ...INDEX_READS,
    ...INDEX_WRITES,
    ...AUTO_INDEXES,
    TRAVERSE,
    ...pagedTraverse(new Leases(limits)),
    ...PATHS,
    batch((exchange, job) => dispatch(exchange, job)),
    CYPHER,
    ...EXTENSIONS,
  ];
  const dispatch: Dispatch = dispatcher([...operations, openApi(operations)]);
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
