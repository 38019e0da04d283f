import fc from 'fast-check';
import { Kysely, PostgresDialect, sql } from 'kysely';
import pg from 'pg';
import { expect, onTestFinished, test } from 'vitest';
import { keepOnCoordinator } from '../../support/citus.js';
import { openGraph, serverUrl, type TestGraph } from '../../support/graphs.js';
import { hold, withClient } from '../../support/interleaving.js';
import { projected, psqlOf } from '../../support/projected.js';
import {
  applyWrite,
  needsOf,
  randomWays,
  randomWrite,
  seenBy,
  shownBy,
} from '../../support/random-writes.js';

/** Another program's connection. It gives up on a lock, since the test is what holds it. */
function openWriter({ schema }: TestGraph) {
  const pool = new pg.Pool({ connectionString: serverUrl, max: 1, lock_timeout: 1 });
  const kysely = new Kysely<never>({ dialect: new PostgresDialect({ pool }) });
  onTestFinished(() => kysely.destroy());
  return { schema, kysely, send: (text: string) => sql.raw(text).execute(kysely) };
}

test('transactions that commit out of order are each seen once they have', async () => {
  const { graph, nodes, cheapest, projection } = await projected('a-9->b');
  const link = (cost: number) => graph.relationships.create(nodes.a!, 'TO', nodes.b!, { cost });
  const early = await hold(graph, () => link(1));
  const undone = await hold(graph, () => link(0));
  await link(5);
  expect(await cheapest('a', 'b')).toBe('a b for 5');
  await undone.rollBack();
  expect(await cheapest('a', 'b')).toBe('a b for 5');
  await early.commit();
  expect(await cheapest('a', 'b')).toBe('a b for 1');
  expect(projection.stats).toMatchObject({ loads: 1, searches: 3, relationships: 3 });
});

test('a late commit whose entry was pruned before any search is seen', async () => {
  const { graph, nodes, cheapest, psql } = await projected('a-9->b');
  const late = await hold(graph, () =>
    graph.relationships.create(nodes.a!, 'TO', nodes.b!, { cost: 1 }),
  );
  await psql(`insert into @projection_log (xid, kind, ids)
    select 1, 'node', '{1}' from generate_series(1, 20477)`);
  expect(await cheapest('a', 'b')).toBe('a b for 9');
  await late.commit();
  await graph.nodes.create([], {});
  expect(await psql(`select from @projection_log where kind = 'relationship'`)).toEqual([]);
  expect(await cheapest('a', 'b')).toBe('a b for 1');
});

test('a session that replicates, and so skips ordinary triggers, is followed too', async () => {
  const { graph, cheapest } = await projected('a-9->b');
  await withClient((client) =>
    client.query(`set session_replication_role = replica;
      update ${graph.schema}.relationship set properties = '{"cost": 1}'`),
  );
  expect(await cheapest('a', 'b')).toBe('a b for 1');
});

test('with interleaved writers, it equals the database after every commit', async () => {
  const graph = await openGraph();
  await keepOnCoordinator(graph);
  const writers = [openWriter(graph), openWriter(graph), openWriter(graph)];
  for (const { send } of writers) await send('begin');
  const projection = await graph.project({ weights: ['cost'], nodeProperties: ['x'] });
  const step = fc.record({
    who: fc.noBias(fc.nat(2)),
    write: randomWrite,
    ways: randomWays,
    then: fc.constantFrom('go on', 'go on', 'commit', 'commit', 'commit', 'rollback'),
  });
  // Searches that stay open over later commits, each with what it must go on showing.
  const open: (() => Promise<void>)[] = [];
  let commits = 0;
  for (const { who, write, ways, then } of fc.sample(step, { seed: 11, numRuns: 300 })) {
    const writer = writers[who]!;
    const blocked = await applyWrite(writer, write).then(
      () => false,
      (error: pg.DatabaseError) => error.code === '55P03' || Promise.reject(error),
    );
    if (!blocked && then === 'go on') continue;
    await writer.send(`${blocked ? 'rollback' : then}; begin`);
    const ids = (await psqlOf(graph)('select id::int from @node')).map(({ id }) => id as number);
    const stored = await graph.transaction(() => seenBy(graph, ids, ways));
    expect(await seenBy(graph, ids, ways)).toEqual(stored);
    if (++commits % 7 > 0) continue;
    const view = await graph.sources.open(needsOf(ids, ways));
    onTestFinished(() => view.close());
    open.push(async () => {
      expect(await shownBy(view, ids, ways)).toEqual(stored);
      await view.close();
    });
    if (commits % 21 === 0) for (const finish of open.splice(0)) await finish();
  }
  expect(projection.stats.loads).toBe(1);
  expect(projection.stats.catchUps).toBeGreaterThan(50);
  expect(projection.stats.searches).toBeGreaterThan(commits);
});

test('searches that race with writers each see one whole state, and none older than before', async () => {
  const { graph, nodes, relationships, psql, projection } = await projected(
    'a-0->b-0->c, x-0->y-0->z',
  );
  const committed = [0, 0];
  const ends = [
    [nodes.a!, nodes.c!],
    [nodes.x!, nodes.z!],
  ] as const;
  const write = async (line: number) => {
    const ids = relationships.slice(2 * line, 2 * line + 2).map(({ id }) => id);
    for (let cost = 1; cost <= 60; cost++) {
      await psql(`update @relationship set properties = '{"cost": ${cost}}' where id in (${ids})`);
      committed[line] = cost;
    }
  };
  const search = async (line: number) => {
    do {
      const [least, [from, to]] = [committed[line]!, ends[line]!];
      const path = await graph.paths.dijkstra(from, to, 'cost').first();
      const [first, second] = path!.relationships.map(
        ({ properties }) => properties.cost as number,
      );
      expect([second, path!.weight]).toEqual([first, 2 * first!]);
      expect(first).toBeGreaterThanOrEqual(least);
    } while (committed[line]! < 60);
  };
  await Promise.all([write(0), write(1), ...[0, 1, 0, 1, 0, 1].map(search)]);
  expect(projection.stats.catchUps).toBeGreaterThan(0);
});
