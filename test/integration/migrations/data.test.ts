import type { Graph, Migration, MigrationTools } from 'kithgraph';
import { sql } from 'kysely';
import { describe, expect, onTestFinished, test } from 'vitest';
import { connectBare, discard, openGraph } from '../../support/graphs.js';
import { failureOf } from '../../support/interleaving.js';
import { Plain, reopen, Strict } from '../../support/releases.js';

/** Migrations that each create a node labelled with their name. */
function marking(...names: string[]): Record<string, Migration<Graph>> {
  return Object.fromEntries(names.map((name) => [name, ({ graph }) => graph.nodes.create([name])]));
}

async function marks(graph: Graph): Promise<string> {
  const query = sql<{
    labels: string;
  }>`select labels from ${sql.id(graph.schema, 'node')} order by id`;
  return (await query.execute(graph.kysely)).rows.map((row) => row.labels.slice(1, -1)).join();
}

/** Runs one migration, and gives what it returned. */
async function migrateBy<T>(graph: Graph, step: (tools: MigrationTools) => Promise<T>): Promise<T> {
  let result!: T;
  await graph.migrate({ migrations: { only: async (tools) => (result = await step(tools)) } });
  return result;
}

describe('data migrations', () => {
  test('run in the order of their names, each once, also on a new schema', async () => {
    const graph: Graph = await connectBare({ poolSize: 1 });
    onTestFinished(() => discard(graph as never));
    const first = await graph.migrate({ migrations: marking('b', 'a', 'Z') });
    const migrations = marking('b', 'a', 'Z', 'c');
    const planned = await graph.migrate({ migrations, dryRun: true });
    expect([first.migrations, planned.migrations]).toEqual([['Z', 'a', 'b'], ['c']]);
    expect(await marks(graph)).toBe('Z,a,b');
    await graph.migrate({ migrations });
    await graph.migrate({ migrations });
    expect(await marks(graph)).toBe('Z,a,b,c');
  });

  test('are all undone when one fails, and run again the next time', async () => {
    const graph: Graph = await openGraph();
    const broken: Migration = ({ kysely }) => sql`select 1 / 0`.execute(kysely);
    await expect(
      graph.migrate({ migrations: { ...marking('a'), b: broken } }),
    ).rejects.toMatchObject({
      code: 'MIGRATION_FAILED',
      message: expect.stringMatching(/"b".*division by zero/),
      cause: { code: '22012' },
    });
    expect(await marks(graph)).toBe('');
    await graph.migrate({ migrations: marking('a', 'b') });
    expect(await marks(graph)).toBe('a,b');
  });

  test.each([false, true])('refuse one out of place (dryRun: %s)', async (dryRun) => {
    const graph: Graph = await openGraph();
    await graph.migrate({ migrations: marking('a', 'c') });
    const migrate = (...names: string[]) =>
      graph.migrate({ migrations: marking(...names), dryRun });
    await expect(migrate('a', 'b', 'c')).rejects.toThrow(/"b" cannot run: "c" has run already/);
    await expect(migrate('c', 'd')).rejects.toThrow(/"a" has run, and is not among/);
    expect(await marks(graph)).toBe('a,c');
  });

  test('let an older release start beside a newer one', async () => {
    const graph: Graph = await openGraph();
    await graph.migrate({ migrations: marking('a', 'b') });
    expect((await graph.migrate({ migrations: marking('a') })).migrations).toEqual([]);
  });

  test('clear the way for a unique rule, and may use its key before it is built', async () => {
    const old = await openGraph([Plain]);
    await old.repository(Plain).createMany(['a', 'a', 'b'].map((email) => ({ email })));
    const graph = await reopen(old, [Strict]);
    const users = graph.repository(Strict);
    await migrateBy(graph, async () => {
      await users.delete(2);
      await users.upsertMany([{ email: 'b' }, { email: 'c' }], { on: ['email'] });
    });
    expect(await users.orderBy('email').pluck('email')).toEqual(['a', 'b', 'c']);
    await expect(users.create({ email: 'a' })).rejects.toThrow(/unique/);
  });
});

describe('the helpers', () => {
  test('rename a label on nodes and on the ends of their relationships', async () => {
    const graph = await openGraph([Plain]);
    const old = "Per%s:o_n'";
    const [ada, bob] = [
      await graph.nodes.create([old, 'Z']),
      await graph.nodes.create([old, 'User']),
    ];
    const other = await graph.nodes.create([`${old}s`]);
    await graph.relationships.create(ada, 'REPORTS_TO', bob);
    expect(await migrateBy(graph, (tools) => tools.renameLabel(old, 'User'))).toBe(2);
    const labels = [ada, bob, other].map(async ({ id }) => (await graph.nodes.get(id)).labels);
    expect(await Promise.all(labels)).toEqual([['User', 'Z'], ['User'], [`${old}s`]]);
    expect(await graph.repository(Plain).boss.count()).toBe(1);
  });

  test('add a label, and rename a type', async () => {
    const graph = await openGraph();
    const node = await graph.nodes.create(['Cat']);
    for (const type of ['OLD', 'OLDER']) await graph.relationships.create(node, type, node);
    const counts = await migrateBy(graph, async ({ addLabel, renameType }) => [
      await addLabel('Cat', 'Animal'),
      await renameType('OLD', 'NEW'),
    ]);
    expect(counts).toEqual([1, 1]);
    expect((await graph.nodes.get(node.id)).labels).toEqual(['Animal', 'Cat']);
    expect((await graph.relationships.get(1)).type).toBe('NEW');
  });

  test('rename a property of one label or type, with its value as it was', async () => {
    const graph = await openGraph();
    const old = 2n ** 70n;
    const [cat, dog] = [
      await graph.nodes.create(['Cat'], { old }),
      await graph.nodes.create(['Dog'], { old }),
    ];
    await graph.nodes.create(['Cat']);
    const link = await graph.relationships.create(cat, 'SEES', dog, { old: new Date(0) });
    const counts = await migrateBy(graph, async ({ renameProperty }) => [
      await renameProperty({ label: 'Cat' }, 'old', 'n"ew'),
      await renameProperty({ type: 'SEES' }, 'old', 'new'),
    ]);
    expect(counts).toEqual([1, 1]);
    expect((await graph.nodes.get(cat.id)).properties).toEqual({ 'n"ew': old });
    expect((await graph.nodes.get(dog.id)).properties).toEqual({ old });
    expect((await graph.relationships.get(link.id)).properties).toEqual({ new: new Date(0) });
  });

  test('refuse to overwrite a value', async () => {
    const graph = await openGraph();
    await graph.nodes.create(['Cat'], { a: 1, b: 2 });
    const rename = migrateBy(graph, (tools) => tools.renameProperty({ label: 'Cat' }, 'a', 'b'));
    expect(String(await failureOf(rename))).toContain('node 1 has b as well');
    expect((await graph.nodes.get(1)).properties).toEqual({ a: 1, b: 2 });
  });
});
