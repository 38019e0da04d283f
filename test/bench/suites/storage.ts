import { connect } from 'kithgraph';
import pg from 'pg';
import { insertPeople, KNOWN_BY_EACH, PEOPLE, Person } from '../social-graph.js';

const SCHEMA = 'weighed';
const ROWS = { node: PEOPLE, relationship: PEOPLE * KNOWN_BY_EACH };

/** What the social graph takes on disk: with indexes that grew row by row, and built at once. */
export async function storage(url: string): Promise<void> {
  const graph = await connect({ url, schema: SCHEMA, models: [Person] });
  await graph.migrate().finally(() => graph.close());
  const client = new pg.Client(url);
  await client.connect();
  try {
    // Loading is not what is measured here, so foreign keys are not checked row by row.
    await client.query('set session_replication_role = replica');
    await insertPeople(client, SCHEMA, PEOPLE);
    await client.query(`vacuum ${SCHEMA}.node, ${SCHEMA}.relationship`);
    await weigh(client, 'Bytes for each row, as the indexes grew');
    await client.query(`reindex schema ${SCHEMA}`);
    await weigh(client, 'Bytes for each row, with the indexes built at once');
  } finally {
    await client.query(`drop schema ${SCHEMA} cascade`);
    await client.end();
  }
}

async function weigh(client: pg.Client, title: string): Promise<void> {
  console.log(`\n${title}`);
  for (const [table, count] of Object.entries(ROWS)) {
    const { rows } = await client.query<{ part: string; bytes: number }>(
      `select relname as part, pg_table_size(oid)::float8 / $2 as bytes from pg_class
      where oid = $1::regclass or oid in (select indexrelid from pg_index where indrelid = $1::regclass)
      order by oid`,
      [`${SCHEMA}.${table}`, count],
    );
    const total = rows.reduce((sum, { bytes }) => sum + bytes, 0);
    for (const { part, bytes } of [...rows, { part: `a ${table} in all`, bytes: total }]) {
      console.log(`  ${part.padEnd(40)}${bytes.toFixed(0).padStart(8)}`);
    }
  }
}
