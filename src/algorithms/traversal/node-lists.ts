import { originOf } from '../../core/origin.js';
import { idOf, type Reference } from '../../core/reference.js';

/** A node, an entity or an id, or an array of them. */
export type Nodes = Reference | readonly Reference[];

/** @param graph Without it, each node may be of any graph. */
export function idsOf(nodes: readonly Nodes[], graph: object | undefined, call: string): number[] {
  return nodes.flat().map((node) => idOf(node, 'node', graph ?? originOf(node)?.graph ?? {}, call));
}
