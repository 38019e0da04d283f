import { connect, type ConnectOptions } from 'kithgraph';
import pg from 'pg';

/** Makes and fills a graph, unless an earlier suite or run has. It is left with no triggers. */
export async function loadOnce(
  url: string,
  schema: string,
  models: ConnectOptions['models'],
  fill: (client: pg.Client) => Promise<void>,
): Promise<void> {
  const graph = await connect({ url, schema, models });
  await graph.migrate({ projections: false });
  await graph.close();
  const client = new pg.Client(url);
  await client.connect();
  try {
    if ((await client.query(`select from ${schema}.node limit 1`)).rowCount === 1) return;
    // Loading is not what is measured here, so keys and indexes are not kept up row by row.
    await client.query('begin; set local session_replication_role = replica');
    const indexes = await client.query(
      `select indexname, indexdef from pg_indexes where schemaname = $1
      and indexname in ('relationship_out', 'relationship_in')`,
      [schema],
    );
    for (const { indexname } of indexes.rows)
      await client.query(`drop index ${schema}.${indexname}`);
    await fill(client);
    for (const { indexdef } of indexes.rows) await client.query(indexdef);
    await client.query('commit');
    await client.query('vacuum analyze');
    await client.query('checkpoint');
  } finally {
    await client.end();
  }
}
