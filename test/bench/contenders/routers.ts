import { MultiUndirectedGraph } from 'graphology';
import { dijkstra } from 'graphology-shortest-path';
import createGraph from 'ngraph.graph';
import { nba } from 'ngraph.path';
import type pg from 'pg';
import type { Contender } from '../measure.js';
import type { RoadGraph } from '../road-graph.js';

export type Trip = readonly [from: number, to: number];

/** Sums that were added up in another order differ in their last digits. */
export const rounded = (weight: number | null | undefined) => weight?.toFixed(3) ?? null;

/** The two that hold the graph in memory, and give the nodes of a route. */
export function memoryRouters({ crossings, roads }: RoadGraph) {
  const lengths = new Map<string, number>();
  for (const [a, b, length] of roads) {
    for (const key of [`${a} ${b}`, `${b} ${a}`]) {
      lengths.set(key, Math.min(length, lengths.get(key) ?? Infinity));
    }
  }
  const weigh = (ids: unknown[] | null) =>
    rounded(
      ids?.length
        ? ids.slice(1).reduce<number>((sum, id, at) => sum + lengths.get(`${ids[at]} ${id}`)!, 0)
        : null,
    );

  const forNgraph = createGraph<{ x: number; y: number }, number>({ multigraph: true });
  const forGraphology = new MultiUndirectedGraph();
  for (const [id, x, y] of crossings) {
    forNgraph.addNode(id, { x, y });
    forGraphology.addNode(id);
  }
  for (const [a, b, length] of roads) {
    forNgraph.addLink(a, b, length);
    forGraphology.addEdge(a, b, { length });
  }
  const finder = nba(forNgraph, {
    distance: (_from, _to, link) => link.data,
    heuristic: ({ data: a }, { data: b }) => Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2),
  });
  return {
    ngraph: {
      name: 'ngraph.path, NBA*',
      run: ([a, b]: Trip) => finder.find(a, b),
      answer: (nodes: { id: number }[]) => weigh(nodes.map(({ id }) => id)),
    },
    graphology: {
      name: 'graphology, Dijkstra',
      run: ([a, b]: Trip) => dijkstra.bidirectional(forGraphology, a, b, 'length'),
      answer: weigh,
    },
  } satisfies Record<string, Contender<Trip>>;
}

/** `undefined` if the server has no pgRouting. */
export async function pgRouters(pool: pg.Pool) {
  const offered = await pool.query(`select from pg_available_extensions where name = 'pgrouting'`);
  if (offered.rowCount === 0) return undefined;
  await pool.query('create extension if not exists pgrouting cascade');
  const router = (name: string, call: string, columns: string, options = ''): Contender<Trip> => {
    const text = `select node, edge, agg_cost from ${call}(
      'select id, source, target, cost${columns} from road', $1::bigint, $2::bigint, directed => false${options})`;
    return {
      name,
      run: async (trip) => (await pool.query({ name, text, values: [...trip] })).rows,
      answer: (rows: { agg_cost: number }[]) => rounded(rows.at(-1)?.agg_cost),
    };
  };
  return {
    dijkstra: router('pgRouting, Dijkstra', 'pgr_dijkstra', ''),
    aStar: router('pgRouting, A*', 'pgr_astar', ', x1, y1, x2, y2', ', heuristic => 4'),
  };
}
