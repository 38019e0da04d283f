import { connect, Estimates, type Graph, type WeightedPath } from 'kithgraph';
import pg from 'pg';
import { memoryRouters, pgRouters, rounded, type Trip } from '../contenders/routers.js';
import { race, seeded, target, type Contender } from '../measure.js';
import { loadRoadGraph } from '../road-graph.js';

/** The cheapest route between two random crossings of Seattle. */
export async function roads(url: string): Promise<void> {
  const data = await loadRoadGraph(url);
  const plain = await connect({ url, schema: 'seattle' });
  const projected = await connect({ url, schema: 'seattle' });
  await projected.project({ types: ['ROAD'], weights: ['length'], nodeProperties: ['x', 'y'] });
  const pool = new pg.Pool({ connectionString: url });
  const { ngraph, graphology } = memoryRouters(data);
  const pgRouting = await pgRouters(pool);

  const answer = (path: WeightedPath | null) => rounded(path?.weight);
  const straight = Estimates.euclidean('x', 'y');
  const aStar = (name: string, { paths }: Graph): Contender<Trip> => ({
    name,
    run: ([a, b]) => paths.aStar(a, b, 'length', straight).both('ROAD').first(),
    answer,
  });
  const ours = {
    aStar: aStar('kithgraph, A*, projection', projected),
    plain: aStar('kithgraph, A*, no projection', plain),
    dijkstra: {
      name: 'kithgraph, Dijkstra, projection',
      run: ([a, b]: Trip) => projected.paths.dijkstra(a, b, 'length').both('ROAD').first(),
      answer,
    },
  };
  const random = seeded(8);
  const crossing = () => data.crossings[Math.floor(random() * data.crossings.length)]![0];
  const timing = await race({
    title: 'Cheapest route, Seattle roads',
    inputs: Array.from({ length: 100 }, (): Trip => [crossing(), crossing()]),
    warmUp: 25,
    contenders: [...Object.values(ours), ngraph, graphology, ...Object.values(pgRouting ?? {})],
  });
  const lead = ({ name }: Contender<Trip>, peer: Contender<Trip>, factor: number) =>
    target(
      `${peer.name} over ${name}`,
      timing(peer.name).median / timing(name).median,
      'at least',
      factor,
    );
  lead(ours.aStar, ngraph, 5);
  lead(ours.dijkstra, graphology, 15);
  if (pgRouting === undefined) console.log('  NOT MEASURED: the server has no pgRouting');
  else {
    lead(ours.dijkstra, pgRouting.dijkstra, 15);
    for (const peer of Object.values(pgRouting)) lead(ours.plain, peer, 1);
  }
  await Promise.all([plain.close(), projected.close(), pool.end()]);
}
