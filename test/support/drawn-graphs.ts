import type {
  ConnectOptions,
  Graph,
  GraphNode,
  GraphRelationship,
  Path,
  Projection,
  ProjectionOptions,
} from 'kithgraph';
import { sql } from 'kysely';
import { afterAll, beforeAll } from 'vitest';
import { keepOnCoordinator } from './citus.js';
import { connectBare, discard, type TestGraph } from './graphs.js';

/** Where searches read the graph from. Use it as `describe.each(SOURCES)('from the %s', …)`. */
export const SOURCES = ['database', 'projection'] as const;

export interface Searched {
  readonly graph: TestGraph;
  /** Absent where the source is the database. */
  readonly projection: Projection | undefined;
  /** Deletes every node and relationship. */
  clear(): Promise<void>;
}

/** One graph for all the tests of a suite, with a projection if that is the source. */
export function graphWithSource(
  source: (typeof SOURCES)[number],
  projected: ProjectionOptions = { weights: ['cost'], nodeProperties: ['x', 'y'] },
  options: ConnectOptions = {},
): Searched {
  const searched = {
    async clear() {
      const { schema, kysely } = searched.graph;
      await sql`delete from ${sql.id(schema, 'node')}`.execute(kysely);
    },
  } as { -readonly [K in keyof Searched]: Searched[K] };
  beforeAll(async () => {
    searched.graph = await connectBare(options);
    await searched.graph.migrate();
    if (source !== 'projection') return;
    await keepOnCoordinator(searched.graph);
    searched.projection = await searched.graph.project(projected);
  });
  afterAll(() => discard(searched.graph));
  return searched;
}

type Values = Record<string, unknown>;
export type Edge = readonly [from: string, type: string, to: string, properties?: Values];

export interface Drawn {
  /** The nodes by name. */
  readonly nodes: Record<string, GraphNode>;
  readonly relationships: GraphRelationship[];
}

/** Stores a small graph. Each node has its name as the property `name`. */
export async function store(
  graph: Graph,
  properties: Record<string, Values>,
  edges: readonly Edge[],
): Promise<Drawn> {
  const nodes: Record<string, GraphNode> = {};
  const ends = edges.flatMap(([from, , to]) => [from, to]);
  for (const name of new Set([...Object.keys(properties), ...ends])) {
    nodes[name] = await graph.nodes.create([], { name, ...properties[name] });
  }
  const relationships = [];
  for (const [from, type, to, values = {}] of edges) {
    relationships.push(
      await graph.relationships.create(nodes[from]!, type, nodes[to]!, values as never),
    );
  }
  return { nodes, relationships };
}

/**
 * Stores a graph that is drawn as text, as in `a->b->c, a-KNOWS->c, c-2.5->d, d-ROAD:3->a, lone`.
 * The type is `TO` unless named, and a number is the property `cost`.
 */
export function draw(
  graph: Graph,
  drawing: string,
  properties: Record<string, Values> = {},
): Promise<Drawn> {
  const [nodes, edges] = [{} as Record<string, Values>, [] as Edge[]];
  for (const walk of drawing.split(',')) {
    const parts = walk.trim().split(/(?:-([\w.:]+))?->/);
    for (let at = 0; at < parts.length; at += 2) {
      nodes[parts[at]!] = properties[parts[at]!] ?? {};
      if (at === 0) continue;
      const [, type = 'TO', cost] = /^([A-Z]\w*)?:?([\d.]+)?$/.exec(parts[at - 1] ?? '')!;
      edges.push([parts[at - 2]!, type, parts[at]!, cost === undefined ? {} : { cost: +cost }]);
    }
  }
  return store(graph, nodes, edges);
}

/** A path as the names of its nodes, as in `a b c`. */
export function names(path: Path): string {
  return path.nodes.map((node) => node.properties.name).join(' ');
}

/**
 * Stores a large graph in two statements. Its nodes are numbered from 0, as the property `n`.
 *
 * @returns The id of each node.
 */
export async function storeLarge(
  { schema, kysely }: Graph,
  size: number,
  edges: readonly (readonly [from: number, to: number, cost?: number])[],
): Promise<number[]> {
  const { rows } = await sql<{ id: string }>`insert into ${sql.id(schema, 'node')} (properties)
    select jsonb_build_object('n', n) from generate_series(0, ${size - 1}::int) n
    returning id::text`.execute(kysely);
  const ids = rows.map(({ id }) => Number(id));
  await sql`insert into ${sql.id(schema, 'relationship')}
      (type, start_id, end_id, start_labels, end_labels, properties)
    select 'TO', a, b, ':', ':', jsonb_build_object('cost', cost) from unnest(
      ${edges.map(([from]) => ids[from])}::bigint[], ${edges.map(([, to]) => ids[to])}::bigint[],
      ${edges.map(([, , cost = 1]) => cost)}::float8[]) edge(a, b, cost)`.execute(kysely);
  return ids;
}
