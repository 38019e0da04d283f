import { readFileSync } from 'node:fs';
import { dataPath } from '../conformance/data.js';
import { loadOnce } from './load-once.js';

type Triple = [number, number, number];

export interface RoadGraph {
  /** Id, x and y. */
  readonly crossings: Triple[];
  /** Two ids and a length. Every road goes both ways. */
  readonly roads: Triple[];
}

/** Stores Seattle's roads twice: in the schema `seattle`, and in `road` as pgRouting takes them. */
export async function loadRoadGraph(url: string): Promise<RoadGraph> {
  const [crossings, roads] = [read('seattle-nodes.csv'), read('seattle-edges.csv')];
  const columns = (rows: Triple[]) => [0, 1, 2].map((at) => rows.map((row) => row[at]));
  await loadOnce(url, 'seattle', [], async (client) => {
    await client.query(
      `insert into seattle.node (id, labels, properties)
      select id, ':Crossing:', jsonb_build_object('x', x, 'y', y)
      from unnest($1::int[], $2::float8[], $3::float8[]) c(id, x, y)`,
      columns(crossings),
    );
    await client.query(
      `insert into seattle.relationship (type, start_id, end_id, start_labels, end_labels, properties)
      select 'ROAD', a, b, ':Crossing:', ':Crossing:', jsonb_build_object('length', length)
      from unnest($1::int[], $2::int[], $3::float8[]) r(a, b, length)`,
      columns(roads),
    );
    await client.query(`create table road as
      select r.id, start_id as source, end_id as target, (r.properties -> 'length')::float8 as cost,
        (a.properties -> 'x')::float8 as x1, (a.properties -> 'y')::float8 as y1,
        (b.properties -> 'x')::float8 as x2, (b.properties -> 'y')::float8 as y2
      from seattle.relationship r
      join seattle.node a on a.id = start_id join seattle.node b on b.id = end_id order by r.id`);
  });
  return { crossings, roads };
}

function read(name: string): Triple[] {
  const lines = readFileSync(dataPath('seattle-roads', name), 'utf8').trim().split('\n');
  return lines.slice(1).map((line) => line.split(',').map(Number) as Triple);
}
