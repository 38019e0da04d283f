import pg from 'pg';
import { expect, onTestFinished, test } from 'vitest';
import { newSchemaName, openGraph } from '../support/graphs.js';
import { untilSessions, watchedUrl } from '../support/interleaving.js';
import { leftovers, Member, mixedOperations } from './mixed-operations.js';
import { expectWhole } from './whole.js';

test('mixed operations leave no connection, cursor or prepared statement behind', async () => {
  const schema = newSchemaName();
  const pool = new pg.Pool({ connectionString: watchedUrl(schema), max: 2, idleTimeoutMillis: 0 });
  onTestFinished(() => pool.end());
  let opened = 0;
  pool.on('connect', () => opened++);
  const graph = await openGraph([Member], { pool, schema, onQuery: undefined });
  const operate = await mixedOperations(graph, 3);
  await operate(3000);
  // Enough more texts that each connection has had to let go of some.
  for (let n = 0; n < 250; n++) {
    await Promise.all([graph.nodes.count(`A${n}`), graph.nodes.count(`B${n}`)]);
  }

  expect({ ...(await leftovers(pool)), opened }).toEqual({
    ...{ opened: 2, open: 2, out: 0, waiting: 0 },
    ...{ mostPrepared: 200, cursors: 0, transactions: 0 },
  });
  await untilSessions(graph, 'true', 2);
  await expectWhole(graph);
});
