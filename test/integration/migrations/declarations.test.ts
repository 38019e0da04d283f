import { UniqueViolationError, ValidationError } from 'kithgraph';
import { sql } from 'kysely';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Account, bankModels } from '../../support/bank.js';
import { onCitus } from '../../support/citus.js';
import { connectBare, discard, openGraph, statementsOf } from '../../support/graphs.js';
import { failureOf } from '../../support/interleaving.js';
import { indexesOf, Plain, reopen, Strict } from '../../support/releases.js';

async function unmigrated() {
  const graph = await connectBare({ models: bankModels });
  onTestFinished(() => discard(graph));
  return graph;
}

describe('migrate()', () => {
  test('only reads when there is nothing to do', async () => {
    const graph = await openGraph(bankModels);
    const sent = await statementsOf(graph, async () => {
      expect(String(await graph.migrate({ drop: true }))).toBe('-- nothing to do');
    });
    expect(sent.filter((text) => !/^(select|begin.*read only|commit)/.test(text))).toEqual([]);
    expect(sent.join()).not.toContain('advisory');
  });

  // Citus needs a new schema committed ahead of its tables.
  test.skipIf(onCitus)(
    'prints its plan without running it, as a script that does the same',
    async () => {
      const graph = await unmigrated();
      const plan = await graph.migrate({ dryRun: true });
      expect(plan.changes.map((it) => it.description)).toContain('add: Account.name is unique');
      expect(await indexesOf(graph)).toEqual([]);
      await sql.raw(String(plan)).execute(graph.kysely);
      expect((await graph.migrate()).changes).toEqual([]);
      await graph.repository(Account).create({ name: 'ada' });
      await expect(graph.nodes.create(['Account'], { name: 'ada' })).rejects.toThrow(/unique/);
    },
  );

  test('adds only what a newer model declares', async () => {
    const plan = await (await reopen(await openGraph([Plain]), [Strict])).migrate();
    expect(plan.changes.map((it) => it.description)).toEqual([
      'add: User.email is unique',
      'add: each User has one outgoing REPORTS_TO',
    ]);
  });

  test('keeps what is no longer declared until it is asked to drop it', async () => {
    const graph = await reopen(await openGraph([Strict]), [Plain]);
    const create = () => graph.repository(Plain).create({ email: 'a@x' });
    await create();
    const kept = await graph.migrate();
    expect([kept.changes.length, kept.undeclared.length]).toEqual([0, 2]);
    await expect(create()).rejects.toThrow(/User.email is unique/);
    expect((await graph.migrate({ drop: true })).changes).toHaveLength(2);
    await create();
    expect(await indexesOf(graph)).toEqual(await indexesOf(await openGraph([Plain])));
  });

  test('rebuilds an index that was dropped by hand', async () => {
    const graph = await openGraph([Strict]);
    const before = await indexesOf(graph);
    const name = before.find((it) => it.startsWith('unique_'))!;
    await sql`drop index ${sql.id(graph.schema, name)}`.execute(graph.kysely);
    expect((await graph.migrate()).changes).toHaveLength(1);
    expect(await indexesOf(graph)).toEqual(before);
  });

  test('leaves the tables and indexes of others alone, even when it drops', async () => {
    const graph = await unmigrated();
    const [own, node] = [sql.id(graph.schema, 'own'), sql.id(graph.schema, 'node')];
    await sql`create schema ${sql.id(graph.schema)}`.execute(graph.kysely);
    await sql`create table ${own} (id integer primary key)`.execute(graph.kysely);
    await graph.migrate();
    await sql`create index unique_mine on ${node} (version)`.execute(graph.kysely);
    await (await reopen(graph, [])).migrate({ drop: true });
    expect(await indexesOf(graph)).toEqual(expect.arrayContaining(['own_pkey', 'unique_mine']));
  });

  test('refuses a schema in which one of its names is taken', async () => {
    const graph = await unmigrated();
    await sql`create schema ${sql.id(graph.schema)}`.execute(graph.kysely);
    await sql`create table ${sql.id(graph.schema, 'node')} ()`.execute(graph.kysely);
    await expect(graph.migrate()).rejects.toMatchObject({
      code: 'SCHEMA_CONFLICT',
      message: expect.stringContaining('"node"'),
    });
  });

  test('rolls back with a transaction around it', async () => {
    const graph = await unmigrated();
    await failureOf(graph.transaction(() => graph.migrate().then(() => Promise.reject())));
    expect(await indexesOf(graph)).toEqual([]);
  });

  test('refuses wrong options', async () => {
    const graph = await unmigrated();
    const wrong = [
      { drop: 'false' },
      { dryrun: true },
      { migrations: [] },
      { migrations: { a: 1 } },
    ];
    for (const options of wrong) {
      await expect(graph.migrate(options as never)).rejects.toThrow(ValidationError);
    }
  });
});

const CONCURRENTLY = onCitus ? [false] : [false, true];

describe.each(CONCURRENTLY)('a rule that the data breaks (concurrently: %s)', (concurrently) => {
  test('is reported with duplicates, and leaves nothing of itself', async () => {
    const old = await openGraph([Plain]);
    const emails = ['a@x', 'b@x', 'a@x', null, null, 'c@x', 'c@x'];
    await old.repository(Plain).createMany(emails.map((email) => ({ email })));
    const [before, graph] = [await indexesOf(old), await reopen(old, [Strict])];
    const error = await failureOf(graph.migrate({ concurrently }));
    expect(error).toBeInstanceOf(UniqueViolationError);
    expect(error).toMatchObject({
      properties: ['email'],
      message: expect.stringContaining('nodes 1, 3 share "a@x"; nodes 6, 7 share "c@x".'),
    });
    expect(await indexesOf(graph)).toEqual(before);
    for (const id of [3, 7]) await graph.nodes.delete(id);
    expect((await graph.migrate({ concurrently })).changes).toHaveLength(2);
  });

  test('names the relationships that break a has-one', async () => {
    const old = await openGraph([Plain]);
    const [ada, ...bosses] = await old.repository(Plain).createMany([{}, {}, {}]);
    await ada!.boss.set(bosses);
    await expect((await reopen(old, [Strict])).migrate({ concurrently })).rejects.toThrow(
      'relationships 1, 2 share node 1',
    );
  });
});

test('a stored value too long for a new index is reported with the rule', async () => {
  const old = await openGraph([Plain]);
  const email = Array.from({ length: 3000 }, (_, at) => Math.sin(at).toString(36).slice(3)).join(
    '',
  );
  await old.repository(Plain).create({ email });
  await expect((await reopen(old, [Strict])).migrate()).rejects.toMatchObject({
    code: 'LIMIT_EXCEEDED',
    message: expect.stringContaining('User.email'),
  });
});
