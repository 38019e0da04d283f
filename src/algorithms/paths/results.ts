import { GraphNode } from '../../core/graph-node.js';
import { GraphRelationship } from '../../core/graph-relationship.js';
import type { ElementIds, GraphView, Records } from '../../core/graph-source.js';
import { makePath, type Path } from '../../core/path.js';
import { weightOf, type Route } from './route.js';

/** A path as ids. */
export interface Trace extends ElementIds {
  /** Absent unless the finder adds up costs. */
  readonly weight: number | undefined;
}

/** Some paths, and the ids of all that is on them. */
export interface Traces extends ElementIds {
  readonly traces: readonly Trace[];
}

export function traceOf(view: GraphView, route: Route, weighted: boolean): Trace {
  return {
    nodes: route.nodes.map((node) => view.idOf(node)),
    relationships: route.relationships,
    weight: weighted ? weightOf(route) : undefined,
  };
}

export function gather(traces: readonly Trace[]): Traces {
  const [nodes, relationships] = [new Set<number>(), new Set<number>()];
  for (const trace of traces) {
    for (const id of trace.nodes) nodes.add(id);
    for (const id of trace.relationships) relationships.add(id);
  }
  return { traces, nodes: [...nodes], relationships: [...relationships] };
}

/** Paths that share their nodes and relationships. One with a row that has gone is left out. */
export function pathsOf(graph: object, traces: readonly Trace[], records: Records): Path[] {
  const nodes = new Map<number, GraphNode>();
  const relationships = new Map<number, GraphRelationship>();
  for (const [id, row] of records.nodes) nodes.set(id, new GraphNode(graph, row));
  for (const [id, row] of records.relationships) {
    relationships.set(id, new GraphRelationship(graph, row));
  }
  return traces
    .filter((trace) => trace.nodes.every((id) => nodes.has(id)))
    .filter((trace) => trace.relationships.every((id) => relationships.has(id)))
    .map((trace) => {
      const path = makePath(
        trace.nodes.map((id) => nodes.get(id)!),
        trace.relationships.map((id) => relationships.get(id)!),
      );
      return trace.weight === undefined ? path : Object.assign(path, { weight: trace.weight });
    });
}
