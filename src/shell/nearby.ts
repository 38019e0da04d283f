import { GraphNode } from '../core/graph-node.js';
import { fansOf, spokesOf, type Spoke } from '../store/incident.js';
import type { Context } from './command.js';
import { findCurrent, nodesById, type Entity } from './place.js';

/** How many neighbours Tab looks at. */
const MOST_OFFERED = 200;

/** The nodes next to a place, some more than once. All are next to the root. */
export async function* nearbyNodes(
  context: Context,
  place: Entity | undefined | null,
  most = Infinity,
): AsyncGenerator<GraphNode> {
  const { graph, signal } = context;
  if (!place) {
    const query = `MATCH (n) RETURN n ${most === Infinity ? '' : `LIMIT ${most}`}`;
    for await (const { n } of graph.stream<{ n: GraphNode }>(query, {}, { signal })) yield n;
  } else if (place instanceof GraphNode) {
    for await (const page of spokesAround(context, place.id, most)) {
      const ids = page.map((spoke) => spoke.far);
      yield* (await nodesById(context, ids)).values();
    }
  } else yield* (await nodesById(context, [place.startId, place.endId])).values();
}

/** Some of the ids and titles that `cd` would take. */
export async function nearbyNames(context: Context): Promise<string[]> {
  const place = await findCurrent(context);
  const names = place && 'type' in place ? ['start', 'end'] : [];
  for await (const node of nearbyNodes(context, place, MOST_OFFERED)) {
    names.push(String(node.id), context.shell.display.titleOf(node) ?? '');
  }
  return names;
}

export async function nearbyIds(context: Context): Promise<string[]> {
  return (await nearbyNames(context)).filter((name) => /^\d+$/.test(name));
}

/** The ids of some of the current node's relationships. */
export async function nearbyRelationships(context: Context): Promise<string[]> {
  const { here } = context.shell;
  const ids: string[] = [];
  if (here?.kind !== 'node') return ids;
  for await (const page of spokesAround(context, here.id, MOST_OFFERED)) {
    ids.push(...page.map((spoke) => String(spoke.id)));
  }
  return ids;
}

async function* spokesAround(
  { graph: { store }, signal }: Context,
  node: number,
  most: number,
): AsyncGenerator<Spoke[]> {
  let left = most;
  for (const fan of await fansOf(store, node, signal)) {
    for await (const page of spokesOf(store, fan, left, signal)) {
      left -= page.length;
      yield page;
    }
  }
}
