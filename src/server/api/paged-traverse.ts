import type { TraversalPath } from '../../algorithms/expansion.js';
import { GraphNode } from '../../core/graph-node.js';
import { GraphRelationship } from '../../core/graph-relationship.js';
import { makePath } from '../../core/path.js';
import { findRecords } from '../../store/read-records.js';
import { missing, pastLimit } from '../http-error.js';
import { created, ok, type Reply } from '../reply.js';
import { idIn } from './entities.js';
import { Field } from './fields.js';
import type { Lease, Leases } from './leases.js';
import { DATA, type Call, type Operation } from './operation.js';
import { INTEGER } from './schemas.js';
import { TRAVERSAL, walkOf } from './traversal-body.js';
import { resultOf, RESULTS, resultTypeIn, type ResultType } from './traverse.js';

const [PAGE_SIZE, LEASE_SECONDS] = [50, 60];

/**
 * A walk that waited for its client would hold a connection, and the embedded database has just
 * one. So the first request walks to the end and keeps ids, and each page reads its own rows.
 */
export function pagedTraverse(leases: Leases): Operation[] {
  const path = `${DATA}/node/{id}/paged/traverse/{returnType}`;
  const leaseIn = (call: Call): Lease => leases.get(call.part('traverser'), idIn(call, 'node'));
  return [
    {
      method: 'POST',
      path,
      name: 'beginPagedTraversal',
      summary: 'Walk from a node, and read the results in pages',
      transaction: 'read',
      query: {
        pageSize: { ...INTEGER, minimum: 1, default: PAGE_SIZE },
        leaseTime: { ...INTEGER, minimum: 1, default: LEASE_SECONDS, description: 'In seconds' },
      },
      body: TRAVERSAL,
      answers: {
        201: ['The first page. The others are at the Location', RESULTS],
        404: 'The node does not exist, or there is no result',
        429: 'Too many paged traversals are open, or they hold too much',
      },
      run: (call) => begin(call, leases),
    },
    {
      method: 'GET',
      path: `${path}/{traverser}`,
      name: 'readPage',
      summary: 'Read the next page, and renew the lease',
      transaction: 'read',
      answers: { 200: ['The page', RESULTS], 404: 'There is no more, or the lease has run out' },
      run: async (call) => ok(await nextPage(call, leases, leaseIn(call))),
    },
    {
      method: 'DELETE',
      path: `${path}/{traverser}`,
      name: 'endPagedTraversal',
      summary: 'End a paged traversal',
      transaction: 'own',
      answers: { 200: 'It has ended', 404: 'It had ended before' },
      run(call) {
        leases.close(leaseIn(call));
        return { status: 200 };
      },
    },
  ];
}

async function begin(call: Call, leases: Leases): Promise<Reply> {
  const { query, shapes, signal } = call;
  const { limits } = call.exchange.settings;
  const asked = (name: string): number | undefined =>
    new Field(query.get(name), name).given?.integer(1);
  const pageSize = asked('pageSize') ?? Math.min(PAGE_SIZE, limits.results);
  const seconds = asked('leaseTime') ?? Math.min(LEASE_SECONDS, limits.leaseSeconds);
  if (pageSize > limits.results) throw pastLimit(limits, 'results');
  if (seconds > limits.leaseSeconds) throw pastLimit(limits, 'leaseSeconds');
  const [type, startId] = [resultTypeIn(call), idIn(call, 'node')];
  const { traverser } = await walkOf(call);
  const lease = leases.open({ startId, type, pageSize, seconds });
  try {
    for await (const path of traverser.stream({ signal })) leases.add(lease, idsOf(path, type));
    const location = `${shapes.url('node', startId)}/paged/traverse/${type}/${lease.id}`;
    return created(await nextPage(call, leases, lease), location);
  } catch (error) {
    leases.close(lease);
    throw error;
  }
}

/** Those of the result's nodes, and then those of its relationships. */
function idsOf(path: TraversalPath, type: ResultType): number[] {
  if (type === 'node') return [path.end.id];
  if (type === 'relationship') return path.lastRelationship ? [path.lastRelationship.id] : [];
  return [...path.nodes, ...path.relationships].map(({ id }) => id);
}

async function nextPage(call: Call, leases: Leases, lease: Lease): Promise<string> {
  const from = lease.next;
  try {
    while (lease.next < lease.ids.length) {
      const page = await readPage(call, lease.type, leases.take(lease));
      if (page === '[]') continue;
      call.shapes.checked(ok(page));
      if (lease.next === lease.ids.length) leases.close(lease);
      return page;
    }
  } catch (error) {
    // The client may ask again, and must not miss these results.
    lease.next = from;
    throw error;
  }
  leases.close(lease);
  throw missing('The traversal has no more results.');
}

/** Leaves out each result of which a part has been deleted since the walk. */
async function readPage(call: Call, type: ResultType, page: number[][]): Promise<string> {
  const { graph, shapes, signal } = call;
  const { store } = graph;
  const parts = page.map((ids) => {
    const nodes = type === 'relationship' ? 0 : (ids.length + 1) / 2;
    return { node: ids.slice(0, nodes), relationship: ids.slice(nodes) };
  });
  const wanted = (table: 'node' | 'relationship'): number[] => [
    ...new Set(parts.flatMap((part) => part[table])),
  ];
  const nodeRows = await findRecords(store, 'node', wanted('node'), signal);
  const linkRows = await findRecords(store, 'relationship', wanted('relationship'), signal);
  const nodesById = new Map(Array.from(nodeRows, ([id, it]) => [id, new GraphNode(store, it)]));
  const linksById = new Map(
    Array.from(linkRows, ([id, it]) => [id, new GraphRelationship(store, it)]),
  );
  const results = parts.flatMap(({ node, relationship }) => {
    const nodes = node.flatMap((id) => nodesById.get(id) ?? []);
    const links = relationship.flatMap((id) => linksById.get(id) ?? []);
    if (nodes.length < node.length || links.length < relationship.length) return [];
    return [type.endsWith('path') ? makePath(nodes, links) : (nodes[0] ?? links[0])];
  });
  return shapes.list(results, (result) => resultOf(shapes, type, result));
}
