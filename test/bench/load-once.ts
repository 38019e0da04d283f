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
    // Loading is not what is measured here, so foreign keys are not checked row by row.
    await client.query('begin; set local session_replication_role = replica');
    await fill(client);
    await client.query('commit');
    await client.query('vacuum analyze');
    await client.query('checkpoint');
  } finally {
    await client.end();
  }
}
