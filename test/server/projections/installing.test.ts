import { expect, onTestFinished, test } from 'vitest';
import { keepOnCoordinator } from '../../support/citus.js';
import { draw } from '../../support/drawn-graphs.js';
import { connectBare, openGraph, serverUrl } from '../../support/graphs.js';
import { behind, hold, openWatched, withClient } from '../../support/interleaving.js';
import { refused } from '../../support/refusals.js';

test('a role with no DDL rights projects once the owner has prepared for it', async () => {
  const owner = await openGraph();
  await keepOnCoordinator(owner);
  const { schema } = owner;
  const role = `${schema}_app`;
  const administer = (text: string) => withClient(async (it) => void (await it.query(text)));
  await administer(`create role ${role}; grant ${role} to current_user;
    grant usage on schema ${schema} to ${role};
    grant select, insert, update, delete on all tables in schema ${schema} to ${role};
    grant usage on all sequences in schema ${schema} to ${role}`);
  onTestFinished(() => administer(`drop owned by ${role}; drop role ${role}`));
  const url = new URL(serverUrl);
  url.searchParams.set('options', `-c role=${role}`);
  const graph = await connectBare({ url: url.href, schema });
  onTestFinished(() => graph.close());

  await refused(graph.project(), 'MIGRATION_FAILED', 'migrate({ projections: true })');
  await owner.migrate({ projections: true });
  const projection = await graph.project();
  const { nodes } = await draw(graph, 'a->b');
  expect(await graph.paths.shortest(nodes.a!, nodes.b!).first()).toMatchObject({ length: 1 });
  expect(projection.stats.searches).toBe(1);
});

test('several processes may make their first projection at once', async () => {
  const first = await openGraph();
  await keepOnCoordinator(first);
  const others = await Promise.all([1, 2, 3].map(() => connectBare({ schema: first.schema })));
  for (const graph of others) onTestFinished(() => graph.close());
  const projections = await Promise.all(others.map((graph) => graph.project()));
  const { nodes } = await draw(first, 'a->b');
  for (const graph of others) await graph.paths.shortest(nodes.a!.id, nodes.b!.id).first();
  expect(projections.map(({ stats }) => stats.relationships)).toEqual([1, 1, 1]);
});

test('a write that began before the triggers were there is in the projection', async () => {
  const graph = await openWatched();
  await keepOnCoordinator(graph);
  const writer = await hold(graph, () => draw(graph, 'a->b'));
  const projection = await behind(graph, writer, () => graph.project());
  expect(projection.stats).toMatchObject({ nodes: 2, relationships: 1 });
});

test('the first projection gives up behind a writer that never ends', async () => {
  const graph = await openGraph();
  await keepOnCoordinator(graph);
  const writer = await hold(graph, () => draw(graph, 'a'));
  await refused(graph.project(), 'LOCK_UNAVAILABLE', 'did not end in time');
  await writer.commit();
  expect((await graph.project()).stats.nodes).toBe(1);
});
