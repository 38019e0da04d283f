import type { Graph } from 'kithgraph';
import { sql } from 'kysely';

const KINDS = ['nodes', 'relationships', 'labels', 'properties'] as const;

/** All that the kit can observe of a graph. */
export type State = Record<(typeof KINDS)[number], Set<string>>;

/** Reads the tables themselves, so that neither a query nor its own counts are trusted. */
export async function stateOf({ schema, kysely }: Graph): Promise<State> {
  const [node, relationship] = [sql.id(schema, 'node'), sql.id(schema, 'relationship')];
  const { rows } = await sql<{ kind: keyof State; item: string }>`
    select 'nodes' as kind, id::text as item from ${node}
    union all select 'relationships', id::text from ${relationship}
    union all select 'labels', label from ${node}, string_to_table(labels, ':') label
    where label <> ''
    union all select 'properties', concat_ws(' ', 'n', id, key, value)
    from ${node}, jsonb_each(properties)
    union all select 'properties', concat_ws(' ', 'r', id, key, value)
    from ${relationship}, jsonb_each(properties)`.execute(kysely);
  const state = emptyState();
  for (const { kind, item } of rows) state[kind].add(item);
  return state;
}

export function emptyState(): State {
  return { nodes: new Set(), relationships: new Set(), labels: new Set(), properties: new Set() };
}

/** As the kit writes them: `{ '+nodes': 1 }`, with nothing for what is 0. */
export function sideEffects(before: State, after: State): Record<string, number> {
  const missing = (some: Set<string>, from: Set<string>) =>
    [...some].filter((it) => !from.has(it)).length;
  const counts = KINDS.flatMap((kind) => [
    [`+${kind}`, missing(after[kind], before[kind])] as const,
    [`-${kind}`, missing(before[kind], after[kind])] as const,
  ]);
  return Object.fromEntries(counts.filter(([, count]) => count > 0));
}
