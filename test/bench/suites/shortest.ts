import { connect, type Graph, type Path } from 'kithgraph';
import pg from 'pg';
import { openKuzu } from '../contenders/kuzu.js';
import { race, seeded, target, type Contender } from '../measure.js';
import { loadSocialGraph, PEOPLE } from '../social-graph.js';

const [PROJECTED, PLAIN] = ['kithgraph, projection', 'kithgraph, no projection'];
const [CTE, KUZU] = ['one-way recursive CTE', 'Kuzu'];
const TARGETS = [
  [PLAIN, CTE, 30],
  [PLAIN, KUZU, 5],
  [PROJECTED, CTE, 200],
  [PROJECTED, KUZU, 30],
] as const;

type Pair = readonly [number, number];

/** One row for each level, so that no node is entered twice. It gives only the length. */
const BREADTH_FIRST = `with recursive level(hops, frontier, seen) as (
    select 0, array[$1::int], array[$1::int]
    union all
    select hops + 1, next, seen || next from level, lateral (select array(
      select end_id from knows where start_id = any(frontier) except select unnest(seen)) as next
      offset 0) step
    where cardinality(frontier) > 0 and $2 <> all(frontier))
  select hops from level where $2 = any(frontier)`;

/** A shortest path between two random people. */
export async function shortest(url: string): Promise<void> {
  await loadSocialGraph(url);
  const [plain, projected] = [await connect({ url }), await connect({ url })];
  await projected.project({ types: ['KNOWS'] });
  const pool = new pg.Pool({ connectionString: url, options: '-c jit=off' });
  const kuzu = await openKuzu();
  const random = seeded(5);
  const person = () => 1 + Math.floor(random() * PEOPLE);
  const pair = (): Pair => [person(), person()];
  const ours = (name: string, graph: Graph) => ({
    name,
    run: ([a, b]: Pair) => graph.paths.shortest(a, b).outgoing('KNOWS').first(),
    answer: (path: Path | null) => path?.length ?? null,
  });
  const contenders: Contender<Pair>[] = [
    ours(PROJECTED, projected),
    ours(PLAIN, plain),
    {
      name: CTE,
      run: async (values) =>
        (await pool.query({ name: 'bfs', text: BREADTH_FIRST, values: [...values] })).rows[0]
          ?.hops ?? null,
    },
    { name: KUZU, run: ([a, b]) => kuzu.hops(a, b) },
  ];
  // After a peer's long turn the processor's caches are cold, which a short call feels most.
  for (const turn of [1, 40]) {
    const timing = await race({
      title: `Shortest path, social graph, in turns of ${turn}`,
      inputs: Array.from({ length: 180 }, pair),
      warmUp: 20,
      practice: pair,
      turn,
      contenders,
    });
    for (const [name, peer, factor] of TARGETS) {
      target(`${peer} over ${name}`, timing(peer).median / timing(name).median, 'at least', factor);
    }
  }
  await Promise.all([plain.close(), projected.close(), pool.end(), kuzu.close()]);
}
