import { Writable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { sql } from 'kysely';
import pg from 'pg';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Account, accountRows, bankModels, Branch, namesIn } from '../support/bank.js';
import { draw, names } from '../support/drawn-graphs.js';
import type { TestGraph } from '../support/graphs.js';
import { gate } from '../support/interleaving.js';
import { refused } from '../support/refusals.js';
import { Replicated, routed, untilReplicaServes } from './support/replicated.js';
import { caughtUp, onPortOf, until } from './support/servers.js';

const cluster = new Replicated();

const link = (start: number, type: string, end: number) =>
  `insert into @relationship (type, start_id, start_labels, end_id, end_labels)
  select '${type}', a.id, a.labels, b.id, b.labels from @node a, @node b
  where a.id = ${start} and b.id = ${end}`;

async function openBank(poolSize = 10) {
  const graph = await cluster.open({ models: bankModels, poolSize });
  const accounts = graph.repository(Account);
  const ada = await accounts.create({ name: 'ada' });
  await untilReplicaServes(graph);
  return { graph, accounts, ada };
}

describe('inside onReplica()', () => {
  test('every kind of read goes to the standby, and none outside it does', async () => {
    const { graph, accounts, ada } = await openBank();
    const { nodes } = await draw(graph, 'a->b->c');
    const index = await graph.indexes.forNodes('names');
    await index.add(nodes.a!, 'name', 'a');
    await untilReplicaServes(graph);
    const sink = () => new Writable({ write: (_chunk, _encoding, done) => done() });
    const reads: Record<string, () => Promise<unknown>> = {
      get: async () => (await accounts.get(ada.id)).name,
      filter: () => accounts.where({ name: 'update' }).count(),
      preload: async () => (await accounts.with('partners').toArray()).length,
      hop: () => ada.partners.count(),
      stream: async () => (await accounts.stream().next()).value?.name,
      cypher: () => graph.query('MATCH (a)-->(b) RETURN b.name ORDER BY b.name'),
      'cypher in parts': () =>
        graph.query(
          'MATCH (a) WITH collect(a) AS all UNWIND all AS a MATCH (a)-->(b) RETURN count(b)',
        ),
      index: async () => (await index.get('name', 'a')).length,
      search: async () => (await index.query('name:a*')).length,
      check: () => graph.check(),
      finder: async () => names((await graph.paths.shortest(nodes.a!, nodes.c!).first())!),
      traversal: async () => (await graph.traversal().traverse(nodes.a!).toArray()).map(names),
      analysis: () => graph.analytics.pageRank(),
      export: () => graph.export(sink(), { format: 'jsonl' }),
      transaction: () => graph.transaction(() => accounts.count(), { readOnly: true }),
    };
    for (const [name, read] of Object.entries(reads)) {
      graph.log.length = 0;
      const expected = await read();
      expect(graph.log.filter((event) => 'replica' in event)).toEqual([]);
      expect([name, await routed(graph, read)]).toEqual([name, [expected, ['replica']]]);
    }
    const { port } = new URL(cluster.standby.url);
    expect(graph.log[0]?.replica).toBe(`127.0.0.1:${port}/tests`);
  });

  test('writes, locks, other transactions and own SQL go to the primary', async () => {
    const { graph, accounts, ada } = await openBank();
    const calls = [
      () => accounts.create({ name: 'bob' }),
      () => accounts.update(ada, { balance: 1 }),
      () => graph.transaction(() => accounts.count()),
      () =>
        graph.transaction(() => accounts.count(), { readOnly: true, isolation: 'serializable' }),
      () => graph.bulk((load) => load.node(Branch, { city: 'Cork', number: 1 })),
      () => sql`select 1`.execute(graph.kysely),
      () => graph.migrate(),
    ];
    for (const call of calls) {
      await untilReplicaServes(graph);
      expect((await routed<unknown>(graph, call))[1]).toEqual(['primary']);
      expect(graph.log.filter(({ error }) => error)).toEqual([]);
    }
    expect([await namesIn(graph), await accounts.sum('balance')]).toEqual([['ada', 'bob'], 1]);
  });

  test('own SQL reads the standby in a read-only transaction, which refuses a write', async () => {
    const { graph, accounts } = await openBank();
    const readOnly = <T>(work: () => Promise<T>) =>
      graph.onReplica(() => graph.transaction(work, { readOnly: true }));
    const { rows } = await readOnly(() => sql`select pg_is_in_recovery()`.execute(graph.kysely));
    expect(rows).toEqual([{ pg_is_in_recovery: true }]);
    const write = readOnly(() => accounts.create({ name: 'bob' }));
    await refused(write, 'QUERY_FAILED', 'read-only transaction');
  });

  test('an open transaction keeps its reads', async () => {
    const { graph, accounts } = await openBank();
    await graph.transaction(async () => {
      await accounts.create({ name: 'bob' });
      expect(await routed(graph, () => namesIn(graph))).toEqual([['ada', 'bob'], ['primary']]);
    });
  });

  test('reads of one tick are not joined with those made outside it', async () => {
    const { graph, accounts, ada } = await openBank();
    const bob = await accounts.create({ name: 'bob' });
    await untilReplicaServes(graph);
    await cluster.pause();
    await cluster.psql(graph, link(ada.id, 'PARTNER', bob.id));
    const [inside, outside] = [() => graph.onReplica(count), () => count()];
    const count = async () => (await ada.partners.toArray()).length;
    expect(await Promise.all([inside(), outside()])).toEqual([0, 1]);
    expect(await Promise.all([outside(), inside()])).toEqual([1, 0]);
  });

  test('work that outlives the call reads the primary', async () => {
    const { graph, accounts } = await openBank();
    const later = gate();
    const [{ count }] = await routed(graph, async () => ({
      count: later.opened.then(() => accounts.count()),
    }));
    later.open();
    expect([await count, graph.log.map((it) => it.replica)]).toEqual([1, [undefined]]);
  });

  test('a loop over a stream can read and write, on pools of 1', async () => {
    const { graph, accounts } = await openBank(1);
    await accounts.createMany(accountRows(199));
    await untilReplicaServes(graph);
    let seen = 0;
    await graph.onReplica(async () => {
      for await (const account of accounts) {
        if (seen++ % 50 !== 0) continue;
        await accounts.count();
        await accounts.update(account, { balance: 1 });
        expect((await accounts.get(account.id)).balance).toBe(1);
      }
    });
    const fetches = graph.log.filter((event) => event.sql.startsWith('fetch'));
    expect([seen, fetches.map((it) => 'replica' in it)]).toEqual([200, [true, true, true]]);
  });

  test('a projection is checked on the primary, and later reads are no older', async () => {
    const graph = await cluster.open();
    const { nodes } = await draw(graph, 'a->b->c');
    const projection = await graph.onReplica(() => graph.project());
    await untilReplicaServes(graph);
    await cluster.pause();
    await cluster.psql(graph, link(nodes.a!.id, 'TO', nodes.c!.id));
    const searches = [
      async () => (await graph.paths.shortest(nodes.a!, nodes.c!).first())?.length,
      async () => (await graph.traversal().breadthFirst().traverse(nodes.a!).toArray())[2]?.length,
      async () => (await graph.analytics.distances(nodes.a!)).get(nodes.c!.id),
    ];
    expect(await routed(graph, () => graph.relationships.count())).toEqual([2, ['replica']]);
    for (const search of searches) {
      const work = async () => [await search(), await graph.relationships.count()];
      expect(await routed(graph, work)).toEqual([[1, 3], ['primary']]);
    }
    expect(projection.stats).toMatchObject({ searches: 3, loads: 1 });
  });

  test('the cache of an index is never filled from a standby', async () => {
    const graph = await cluster.open();
    const [node, index] = [await graph.nodes.create([]), await graph.indexes.forNodes('names')];
    await index.add(node, 'name', 'a');
    await index.setCacheCapacity('name', 10);
    await untilReplicaServes(graph);
    await cluster.pause();
    await cluster.psql(graph, `update @node set properties = '{"n": 1}'`);
    const read = async () => (await index.get('name', 'a'))[0]?.properties;
    expect(await routed(graph, read)).toEqual([{ n: 1 }, ['primary']]);
    expect(await read()).toEqual({ n: 1 });
  });

  test('standbys take turns by call, and one call keeps to one', async () => {
    const standbys = [cluster.standby, await cluster.spare()];
    const graph = await cluster.open({ replicas: standbys.map((it) => onPortOf(it, cluster.url)) });
    const served = new Set<string | undefined>();
    await until('both standbys served', async () => {
      await routed(graph, () => Promise.all([1, 2, 3].map(() => graph.nodes.count())));
      const used = new Set(graph.log.flatMap((it) => it.replica ?? []));
      expect(used.size).toBeLessThan(2);
      used.forEach((it) => served.add(it));
      return served.size === 2;
    });
  });

  test('a call that was made just before close() finishes', async () => {
    const { graph, accounts } = await openBank();
    await accounts.create({ name: 'bob' });
    const count = graph.onReplica(() => accounts.count());
    await graph.close();
    expect(await count).toBe(2);
    await refused(
      graph.onReplica(() => accounts.count()),
      'CLOSED',
    );
  });
});

describe('a process reads its own writes', () => {
  const insert = ({ schema }: TestGraph) =>
    sql`insert into ${sql.id(schema, 'node')} default values`;
  const writes: Record<string, (graph: TestGraph) => Promise<unknown>> = {
    'a call': (graph) => graph.nodes.create([]),
    'a transaction': (graph) => graph.transaction(() => graph.nodes.create([])),
    'another graph of the process': async ({ schema }) =>
      (await cluster.open({ schema, replicas: [] })).nodes.create([]),
    'a Cypher query': (graph) => graph.query('CREATE ()'),
    'a load': (graph) => graph.bulk((load) => load.node([], {})),
    'its own SQL': (graph) => insert(graph).execute(graph.kysely),
    'a Kysely transaction': (graph) =>
      graph.kysely.transaction().execute((it) => insert(graph).execute(it)),
    'an asynchronous commit': (graph) =>
      graph.transaction(async () => {
        await sql`set local synchronous_commit = off`.execute(graph.kysely);
        await graph.nodes.create([]);
      }),
  };

  test.each(Object.keys(writes))(
    'made by %s, from the primary until a standby has them',
    async (how) => {
      const graph = await cluster.open();
      await untilReplicaServes(graph);
      const resume = await cluster.pause();
      await writes[how]!(graph);
      expect(await routed(graph, () => graph.nodes.count())).toEqual([1, ['primary']]);
      await resume();
      await untilReplicaServes(graph);
      expect(await routed(graph, () => graph.nodes.count())).toEqual([1, ['replica']]);
    },
  );

  test("made in the caller's transaction, which commits unseen", async () => {
    const graph = await cluster.open();
    const client = new pg.Client(cluster.url);
    await client.connect();
    onTestFinished(() => client.end());
    await client.query('begin');
    await graph.using(client, () => graph.nodes.create([]));
    await untilReplicaServes(graph);
    const resume = await cluster.pause();
    await client.query('commit');
    expect(await routed(graph, () => graph.nodes.count())).toEqual([1, ['primary']]);

    // Once that transaction is known to have ended, reads no longer ask the primary each time.
    await resume();
    await untilReplicaServes(graph);
    await cluster.pause();
    await cluster.psql(graph, 'insert into @node default values');
    expect(await routed(graph, () => graph.nodes.count())).toEqual([1, ['replica']]);
  });

  test('made inside the call', async () => {
    const graph = await cluster.open();
    await untilReplicaServes(graph);
    await cluster.pause();
    const work = async () => {
      const before = await graph.nodes.count();
      await graph.nodes.create([]);
      return [before, await graph.nodes.count()];
    };
    expect(await routed(graph, work)).toEqual([
      [0, 1],
      ['replica', 'primary'],
    ]);
  });

  test('made by many callers at once', async () => {
    const graph = await cluster.open();
    const caller = async () => {
      const node = await graph.nodes.create([], { n: 0 });
      for (let n = 1; n <= 60; n++) {
        await graph.nodes.update(node, { n });
        await sleep(n % 7);
        expect((await graph.onReplica(() => graph.nodes.get(node.id))).properties).toEqual({ n });
      }
    };
    await Promise.all(Array.from({ length: 4 }, caller));
    expect(graph.log.some(({ replica }) => replica)).toBe(true);
  });
});

describe("others' writes", () => {
  test('may be missed within the lag allowed, and are seen past it', async () => {
    const lenient = await cluster.open();
    const strict = await cluster.open({ schema: lenient.schema, limits: { replicaLagMs: 300 } });
    await Promise.all([untilReplicaServes(lenient), untilReplicaServes(strict)]);
    await cluster.pause();
    await cluster.psql(lenient, 'insert into @node default values');
    await sleep(310);
    expect(await routed(lenient, () => lenient.nodes.count())).toEqual([0, ['replica']]);
    expect(await routed(strict, () => strict.nodes.count())).toEqual([1, ['primary']]);
  });

  test('from before connect() are always seen', async () => {
    const earlier = await cluster.open();
    await caughtUp(cluster.primary, cluster.standby);
    await cluster.pause();
    await earlier.nodes.create([]);
    const graph = await cluster.open({ schema: earlier.schema });
    expect(await routed(graph, () => graph.nodes.count())).toEqual([1, ['primary']]);
  });
});
