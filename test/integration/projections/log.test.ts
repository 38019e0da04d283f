import { expect, test, vi } from 'vitest';
import { keepOnCoordinator } from '../../support/citus.js';
import { openGraph, type TestGraph } from '../../support/graphs.js';
import { collectWarnings, projected, psqlOf } from '../../support/projected.js';

async function triggerCount(graph: TestGraph) {
  const rows = await psqlOf(graph)(`select tgname from pg_trigger
    where not tgisinternal and tgrelid in ('@node'::regclass, '@relationship'::regclass)`);
  return rows.length;
}

test('a graph has no triggers until the first projection, and only `false` drops them', async () => {
  const graph = await openGraph();
  await keepOnCoordinator(graph);
  await graph.analytics.pageRank();
  expect(await triggerCount(graph)).toBe(0);
  await (await graph.project()).drop();
  await graph.migrate({ drop: true });
  const plan = await graph.migrate({ projections: false, dryRun: true });
  expect(String(plan)).toContain('drop trigger');
  expect(await triggerCount(graph)).toBe(8);
  await graph.migrate({ projections: false });
  expect(await triggerCount(graph)).toBe(0);
  expect((await graph.migrate({ projections: true })).changes).toHaveLength(1);
  expect((await graph.migrate({ projections: true })).changes).toEqual([]);
  expect(await triggerCount(graph)).toBe(8);
});

test('the log stays bounded, and a projection that it has passed by loads anew', async () => {
  const { graph, cheapest, psql, projection } = await projected('a-1->b');
  await psql(`update @relationship set properties = '{"cost": 2}'`);
  await psql(
    `do $$ begin for n in 1..25000 loop insert into @node default values; end loop; end $$`,
  );
  const [log] = await psql('select count(*)::int as entries from @projection_log');
  expect(log!.entries).toBeLessThan(21_000);
  expect(await cheapest('a', 'b')).toBe('a b for 2');
  expect(projection.stats).toMatchObject({ loads: 2, nodes: await graph.nodes.count() });
});

test('pruning what a projection has seen costs it nothing', async () => {
  const { cheapest, psql, projection } = await projected('a-1->b');
  // Stands for the entries of 20,000 writes of long ago, and brings the next pruning near.
  await psql(`insert into @projection_log (xid, kind, ids)
    select 1, 'node', '{1}' from generate_series(1, 20478)`);
  await psql(`update @relationship set properties = '{"cost": 2}'`);
  expect(await psql(`select kind from @projection_log where kind = 'pruned'`)).toHaveLength(1);
  expect(await cheapest('a', 'b')).toBe('a b for 2');
  expect(projection.stats.loads).toBe(1);
});

test('an emptied log, as after a crash, makes it load anew', async () => {
  const { cheapest, psql, projection } = await projected('a-1->b');
  await psql(`update @relationship set properties = '{"cost": 2}'`);
  await psql('truncate @projection_log');
  expect(await cheapest('a', 'b')).toBe('a b for 2');
  expect(await cheapest('a', 'b')).toBe('a b for 2');
  expect(projection.stats).toMatchObject({ active: true, loads: 2 });
});

test('a write made while a trigger was off is not missed', async () => {
  const { cheapest, psql, projection } = await projected('a-1->b');
  await psql('alter table @relationship disable trigger projection_log_update');
  await psql(`update @relationship set properties = '{"cost": 2}'`);
  await psql('alter table @relationship enable always trigger projection_log_update');
  expect(await cheapest('a', 'b')).toBe('a b for 2');
  expect(projection.stats).toMatchObject({ active: true, loads: 2 });
});

test.each([
  [
    'a trigger is off',
    (graph: TestGraph) => psqlOf(graph)('alter table @relationship disable trigger user'),
  ],
  ['the log is dropped', (graph: TestGraph) => graph.migrate({ projections: false })],
])('when %s it ends with a warning, and project() mends that', async (_, damage) => {
  const warnings = collectWarnings();
  const { graph, cheapest, psql, projection } = await projected('a-1->b');
  await damage(graph);
  await psql(`update @relationship set properties = '{"cost": 2}'`);
  expect(await cheapest('a', 'b')).toBe('a b for 2');
  expect(projection.stats.active).toBe(false);
  await vi.waitFor(() => expect(warnings).toEqual([expect.stringContaining('has ended')]));

  const next = await graph.project({ weights: ['cost'] });
  await psql(`update @relationship set properties = '{"cost": 3}'`);
  expect(await cheapest('a', 'b')).toBe('a b for 3');
  expect(next.stats).toMatchObject({ searches: 1, catchUps: 1 });
});
