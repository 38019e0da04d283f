import { Kysely, PostgresDialect, sql } from 'kysely';
import pg from 'pg';
import { expect, onTestFinished, test } from 'vitest';
import { keepOnCoordinator, onCitus } from '../../support/citus.js';
import { openGraph, serverUrl } from '../../support/graphs.js';
import { behind, hold, openWatched, withClient } from '../../support/interleaving.js';
import { addLine, countsOf, indexesOf, LARGE } from '../../support/loads.js';
import { refused } from '../../support/refusals.js';
import { schoolModels, Student } from '../../support/school.js';

test('readers and writers of a live graph go on during a load, and see none of it', async () => {
  const graph = await openGraph(schoolModels);
  const students = graph.repository(Student);
  const ada = await students.create({ name: 'Ada' });
  const held = await hold(graph, () =>
    graph.bulk(async (load) => {
      const [first] = await addLine(load, LARGE);
      await load.relationship(ada, 'NEXT', first!);
    }),
  );
  await ada.friends.add(await students.create({ name: 'Bo' }));
  await students.update(ada, { name: 'Ada L', age: 36 });
  await graph.bulk((load) => addLine(load, LARGE));
  expect(await countsOf(graph)).toEqual({ nodes: LARGE + 2, relationships: LARGE });
  await held.commit();
  expect(await countsOf(graph)).toEqual({ nodes: 2 * LARGE + 2, relationships: 2 * LARGE });
});

test('an empty graph that someone is writing to is loaded like a live one', async () => {
  const graph = await openGraph();
  const held = await hold(graph, () => graph.nodes.create(['Early']));
  await graph.bulk((load) => addLine(load, LARGE));
  await held.commit();
  expect(graph.log.some((event) => event.sql.startsWith('drop'))).toBe(false);
  expect(await graph.nodes.count()).toBe(LARGE + 1);
});

test('a load that waited for another into an empty graph finds its keys', async () => {
  const graph = await openWatched();
  const held = await hold(graph, () => graph.bulk((load) => addLine(load, LARGE)));
  const second = () => graph.bulk((load) => load.node('Stop', { n: 5 }, { key: 'n' }));
  expect(await behind(graph, held, second)).toEqual({ nodes: 0, relationships: 0 });
});

test('a unique key that another writer takes first fails the load', async () => {
  const graph = await openWatched(schoolModels);
  const held = await hold(graph, () => graph.repository(Student).create({ name: 'Ada' }));
  const load = () => graph.bulk((it) => it.node(Student, { name: 'Ada' }, { key: 'name' }));
  await refused(behind(graph, held, load), 'UNIQUE_VIOLATION', '"Ada"');
});

test('an end that is relabelled meanwhile is linked under its new labels', async () => {
  const graph = await openWatched(schoolModels);
  const ada = await graph.repository(Student).create({ name: 'Ada' });
  const held = await hold(graph, () => graph.nodes.addLabels(ada, ['Star']));
  await behind(graph, held, () => graph.bulk((load) => load.relationship(ada, 'FRIEND', ada)));
  expect(await ada.friends.pluck('name')).toEqual(['Ada']);
});

test('a signal stops a COPY that is waiting for a lock', async () => {
  const graph = await openWatched(schoolModels);
  await hold(graph, () => graph.repository(Student).create({ name: 'Ada' }));
  const stop = new AbortController();
  const load = () => graph.bulk((it) => it.node(Student, { name: 'Ada' }), { signal: stop.signal });
  await refused(behind(graph, { commit: async () => stop.abort() }, load), 'CANCELLED');
  expect(await graph.nodes.count()).toBe(0);
});

test('indexes and foreign keys of your own survive a load into an empty graph', async () => {
  const graph = await openGraph();
  const { schema } = graph;
  await keepOnCoordinator(graph);
  await withClient((client) =>
    client.query(`create table ${schema}.note (about bigint references ${schema}.node);
      create index plain on ${schema}.node (version);
      create index told on ${schema}.node (labels); comment on index ${schema}.told is 'kept'`),
  );
  const before = await indexesOf(graph);
  await graph.bulk((load) => addLine(load, LARGE));
  expect(graph.log.map((event) => event.sql)).toContain(`drop index ${schema}.plain`);
  expect(await indexesOf(graph)).toEqual(before);
  const comment = sql`select obj_description(${`${schema}.told`}::regclass) as text`;
  expect((await comment.execute(graph.kysely)).rows).toEqual([{ text: 'kept' }]);
});

// Citus cannot change roles within a transaction.
test.skipIf(onCitus)('a role that may only read and write rows can load', async () => {
  const graph = await openGraph();
  const { schema } = graph;
  await withClient(async (client) => {
    await client.query(`begin; create role ${schema}; grant ${schema} to current_user;
      grant usage on schema ${schema} to ${schema};
      grant select, insert, update, delete on all tables in schema ${schema} to ${schema};
      grant usage on all sequences in schema ${schema} to ${schema}; set local role ${schema}`);
    await graph.using(client, async () => {
      await graph.bulk((load) => addLine(load, LARGE));
      expect(await countsOf(graph)).toEqual({ nodes: LARGE, relationships: LARGE - 1 });
    });
  });
});

test('a Kysely transaction, which cannot COPY, takes a load under the same rules', async () => {
  const graph = await openGraph(schoolModels);
  const pool = new pg.Pool({ connectionString: serverUrl });
  const kysely = new Kysely({ dialect: new PostgresDialect({ pool }) });
  onTestFinished(() => kysely.destroy());
  await kysely.transaction().execute((transaction) =>
    graph.using(transaction, async () => {
      await graph.bulk((load) => addLine(load, LARGE));
      const twice = graph.bulk(async (load) => {
        for (const name of ['Ada', 'Ada']) await load.node(Student, { name });
      });
      await refused(twice, 'UNIQUE_VIOLATION', '"Ada"');
    }),
  );
  expect(await countsOf(graph)).toEqual({ nodes: LARGE, relationships: LARGE - 1 });
});
