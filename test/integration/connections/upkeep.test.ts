import { sql } from 'kysely';
import { expect, test } from 'vitest';
import { Account, accountRows, bankModels } from '../../support/bank.js';
import { keepOnCoordinator } from '../../support/citus.js';
import { onServer, openGraph, type TestGraph } from '../../support/graphs.js';

function upkeepIn({ log, schema }: TestGraph): string[] {
  const sent = log.map((event) => event.sql.replace(`"${schema}".`, ''));
  return sent.filter((text) => /^(vacuum|analyze|commit)/.test(text));
}

test('statistics are renewed after the commit that fills a table, not at each write', async () => {
  const graph = await openGraph(bankModels);
  await keepOnCoordinator(graph);
  await graph.migrate({ projections: true });
  graph.log.length = 0;
  await graph.transaction(() => graph.repository(Account).createMany(accountRows(1000)));
  await graph.nodes.create([]);
  expect(upkeepIn(graph)).toEqual(
    onServer
      ? ['commit', 'analyze (skip_locked) "node"']
      : ['commit', 'vacuum (analyze) "node"', 'vacuum "projection_log"'],
  );
  const estimate = sql`select reltuples from pg_class
    where oid = ${`${graph.schema}.node`}::regclass`;
  expect((await estimate.execute(graph.kysely)).rows).toEqual([{ reltuples: 1000 }]);
});
