import fc from 'fast-check';
import { sql } from 'kysely';
import { expect, test } from 'vitest';
import { keepOnCoordinator } from '../../support/citus.js';
import { openGraph } from '../../support/graphs.js';
import {
  applyWrite,
  randomWays,
  randomWrite,
  seenBy,
  wholeSeenBy,
} from '../../support/random-writes.js';

test('a projection shows what the database does after every write, without loading anew', async () => {
  const graph = await openGraph();
  await keepOnCoordinator(graph);
  const projection = await graph.project({ weights: ['cost'], nodeProperties: ['x'] });
  const steps = fc.sample(fc.tuple(randomWrite, randomWays), { seed: 7, numRuns: 150 });
  let most = 0;
  for (const [write, ways] of steps) {
    await applyWrite(graph, write);
    const { rows } = await sql<{ id: string }>`select id::text
      from ${sql.id(graph.schema, 'node')}`.execute(graph.kysely);
    const ids = rows.map(({ id }) => Number(id));
    const see = async () => [await seenBy(graph, ids, ways), await wholeSeenBy(graph, ways)];
    expect(await see()).toEqual(await graph.transaction(see));
    most = Math.max(most, projection.stats.relationships);
  }
  expect(most).toBeGreaterThan(15);
  expect(projection.stats).toMatchObject({
    loads: 1,
    searches: 2 * steps.length,
    nodes: await graph.nodes.count(),
    relationships: await graph.relationships.count(),
  });
});
