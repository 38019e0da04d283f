import { invalidArgument } from '../core/arguments.js';
import { NotFoundError } from '../core/errors.js';
import { GraphNode } from '../core/graph-node.js';
import type { GraphRelationship } from '../core/graph-relationship.js';
import type { Table } from '../core/records.js';
import type { UntypedGraph } from '../graph.js';
import { findRecords } from '../store/read-records.js';
import type { Context } from './command.js';

export type Entity = GraphNode | GraphRelationship;

/** Somewhere that the shell stands or stood. Only the id is kept, so nothing shown is stale. */
export interface Spot {
  readonly kind: Table;
  readonly id: number;
}

export function spotOf(entity: Entity): Spot {
  return { kind: entity instanceof GraphNode ? 'node' : 'relationship', id: entity.id };
}

export function tableOf(graph: UntypedGraph, kind: Table): UntypedGraph['nodes' | 'relationships'] {
  return kind === 'node' ? graph.nodes : graph.relationships;
}

/** What the shell stands on, or `null` at the root or if it is gone. */
export async function findCurrent({ shell: { here }, graph }: Context): Promise<Entity | null> {
  return here ? tableOf(graph, here.kind).find(here.id) : null;
}

export async function current(context: Context): Promise<Entity> {
  const { here } = context.shell;
  if (!here) throw invalidArgument('This is the root. Go to a node first, with cd ID.');
  const entity = await findCurrent(context);
  if (entity) return entity;
  throw new NotFoundError(`The current ${here.kind}, ${here.id}, is gone. Leave it with cd.`);
}

export async function currentNode(context: Context): Promise<GraphNode> {
  const entity = await current(context);
  if (entity instanceof GraphNode) return entity;
  throw invalidArgument('This is a relationship. Go to a node first, with cd start or cd end.');
}

/** Those of the nodes that exist, read in one statement. */
export async function nodesById(
  { graph: { store }, signal }: Context,
  ids: readonly number[],
): Promise<Map<number, GraphNode>> {
  const records = await findRecords(store, 'node', [...new Set(ids)], signal);
  return new Map(Array.from(records, ([id, record]) => [id, new GraphNode(store, record)]));
}
