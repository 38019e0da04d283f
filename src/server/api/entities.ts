import { Evaluators } from '../../algorithms/traversal/evaluators.js';
import { quote } from '../../core/describe.js';
import type { GraphNode } from '../../core/graph-node.js';
import type { GraphRelationship } from '../../core/graph-relationship.js';
import { TABLES, type Table } from '../../core/records.js';
import type { UntypedGraph } from '../../graph.js';
import { deleteUnlinked } from '../../store/delete-nodes.js';
import { notFound } from '../../store/read-records.js';
import { HttpError, missing, withStatus } from '../http-error.js';
import { created, NO_CONTENT, ok } from '../reply.js';
import { Field } from './fields.js';
import { DATA, titleOf, type Call, type Operation } from './operation.js';
import { propertiesToWrite } from './property-values.js';
import { LINK, listOf, named, objectOf, TEXT } from './schemas.js';

export type Entity = GraphNode | GraphRelationship;

const NEW_RELATIONSHIP = objectOf({ to: LINK, type: TEXT }, { data: named('Properties') });

export function tableOf(
  graph: UntypedGraph,
  table: Table,
): UntypedGraph['nodes' | 'relationships'] {
  return table === 'node' ? graph.nodes : graph.relationships;
}

/** The id in the call's path. */
export function idIn(call: Call, table: Table, part = 'id'): number {
  const id = call.part(part);
  if (/^\d+$/.test(id) && Number.isSafeInteger(Number(id))) return Number(id);
  throw missing(`There is no ${table} with the id ${quote(id)}.`);
}

/** The node or relationship that the call's path names. */
export function entityIn(call: Call, table: Table): Promise<Entity> {
  return tableOf(call.graph, table).get(idIn(call, table), { signal: call.signal });
}

export const ENTITIES: readonly Operation[] = [
  {
    method: 'POST',
    path: `${DATA}/node`,
    name: 'createNode',
    summary: 'Create a node',
    transaction: 'write',
    body: named('Properties'),
    answers: { 201: ['The node', named('Node')] },
    async run({ graph, shapes, body }) {
      const node = await graph.nodes.create([], propertiesToWrite(new Field(body()), graph));
      return created(shapes.entity(node), shapes.url('node', node.id));
    },
  },
  ...TABLES.map((table): Operation => ({
    method: 'GET',
    path: `${DATA}/${table}/{id}`,
    name: `get${titleOf(table)}`,
    summary: `Read a ${table}`,
    transaction: 'own',
    answers: { 200: [`The ${table}`, named(titleOf(table))] },
    run: async (call) => ok(call.shapes.entity(await entityIn(call, table))),
  })),
  {
    method: 'DELETE',
    path: `${DATA}/node/{id}`,
    name: 'deleteNode',
    summary: 'Delete a node that has no relationships',
    transaction: 'write',
    answers: { 204: 'It is deleted', 409: 'It still has relationships' },
    async run(call) {
      const id = idIn(call, 'node');
      const { count, linked } = await deleteUnlinked(call.graph.store, [id]);
      if (count > 0) return NO_CONTENT;
      if (linked.size === 0) throw notFound('node', id);
      const message = `The node ${id} still has relationships. Delete those first.`;
      throw new HttpError(409, 'DELETE_RESTRICTED', message);
    },
  },
  {
    method: 'DELETE',
    path: `${DATA}/relationship/{id}`,
    name: 'deleteRelationship',
    summary: 'Delete a relationship',
    transaction: 'write',
    answers: { 204: 'It is deleted' },
    async run(call) {
      await call.graph.relationships.delete(idIn(call, 'relationship'));
      return NO_CONTENT;
    },
  },
  {
    method: 'POST',
    path: `${DATA}/node/{id}/relationships`,
    name: 'createRelationship',
    summary: 'Create a relationship from a node',
    transaction: 'write',
    body: NEW_RELATIONSHIP,
    answers: {
      201: ['The relationship', named('Relationship')],
      400: 'The end does not exist, or the body is at fault',
    },
    async run(call) {
      const { graph, shapes } = call;
      const start = await entityIn(call, 'node');
      const field = new Field(call.body()).fields(NEW_RELATIONSHIP);
      const properties = propertiesToWrite(field('data'), graph);
      const made = await graph.relationships
        .create(start, field('type').text(), field('to').id(), properties)
        .catch(withStatus(400, 'NOT_FOUND'));
      return created(shapes.entity(made), shapes.url('relationship', made.id));
    },
  },
  listRelationships(false),
  listRelationships(true),
  {
    method: 'GET',
    path: `${DATA}/relationship/types`,
    name: 'listRelationshipTypes',
    summary: 'List the types that are in use',
    transaction: 'own',
    answers: { 200: ['Their names', listOf(TEXT)] },
    async run({ graph, shapes, exchange }) {
      const { rows } = await graph.query('CALL db.relationshipTypes()', {}, exchange.queryOptions);
      return ok(shapes.list(rows, (row) => JSON.stringify(row.relationshipType)));
    },
  },
];

/** The method of a traversal or a finder that follows each direction. */
export const FOLLOW = { all: 'both', in: 'incoming', out: 'outgoing' } as const;
export const DIRECTIONS = ['all', 'in', 'out'] as const;

function listRelationships(typed: boolean): Operation {
  return {
    method: 'GET',
    path: `${DATA}/node/{id}/relationships/{direction}${typed ? '/{types}' : ''}`,
    name: typed ? 'listTypedRelationships' : 'listRelationships',
    summary: `List a node's relationships${typed ? ' of some types' : ''}`,
    transaction: 'own',
    answers: { 200: ['The relationships', listOf(named('Relationship'))] },
    async run(call) {
      const { graph, shapes, signal, exchange } = call;
      const direction = new Field(call.part('direction'), 'The direction').choice(DIRECTIONS);
      // Clients send the & between types plain or encoded.
      const types = typed ? call.part('types').split('&') : [];
      const traversal = graph.traversal().uniqueness('RELATIONSHIP_GLOBAL');
      const found = await traversal[FOLLOW[direction]](...types)
        .evaluator(Evaluators.toDepth(1))
        .traverse(idIn(call, 'node'))
        .relationships()
        .limit(exchange.settings.limits.results + 1)
        .toArray({ signal });
      return ok(shapes.list(found, (it) => shapes.entity(it)));
    },
  };
}
