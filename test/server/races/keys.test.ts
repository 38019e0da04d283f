import { increment, UniqueViolationError } from 'kithgraph';
import { describe, expect, test } from 'vitest';
import { Account, accountRows, Branch, namesIn, sharedBank } from '../../support/bank.js';
import { behind, hold, untilBlocked } from '../../support/interleaving.js';

const openBank = sharedBank();

async function open() {
  const graph = await openBank();
  return { graph, accounts: graph.repository(Account), branches: graph.repository(Branch) };
}

describe('while a rival has not committed the same key', () => {
  test('create waits, and then names the property', async () => {
    const { graph, accounts } = await open();
    const create = () => accounts.create({ name: 'ada' });
    await expect(behind(graph, await hold(graph, create), create)).rejects.toMatchObject({
      code: 'UNIQUE_VIOLATION',
      properties: ['name'],
      message: expect.stringContaining('Account.name'),
    });
  });

  test('create succeeds if the rival rolls back', async () => {
    const { graph, accounts } = await open();
    const create = () => accounts.create({ name: 'ada' });
    await behind(graph, { commit: (await hold(graph, create)).rollBack }, create);
    expect(await namesIn(graph)).toEqual(['ada']);
  });

  test('a batch that meets a composite key writes nothing', async () => {
    const { graph, branches } = await open();
    const rival = await hold(graph, () => branches.create({ city: 'Oslo', number: 2 }));
    const rows = [1, 2, 3].map((number) => ({ city: 'Oslo', number }));
    await expect(behind(graph, rival, () => branches.createMany(rows))).rejects.toMatchObject({
      properties: ['city', 'number'],
    });
    expect(await branches.pluck('number')).toEqual([2]);
  });

  test('an update to that key, or a label that brings the rule, is refused', async () => {
    const { graph, accounts } = await open();
    const bob = await accounts.create({ name: 'bob' });
    const bare = await graph.nodes.create([], { name: 'eve' });
    const calls = {
      ada: () => accounts.update(bob, { name: 'ada' }),
      eve: () => graph.nodes.addLabels(bare, ['Account']),
    };
    for (const [name, call] of Object.entries(calls)) {
      const rival = await hold(graph, () => accounts.create({ name }));
      await expect(behind<unknown>(graph, rival, call)).rejects.toThrow(UniqueViolationError);
    }
  });

  test("findOrCreate gives the rival's node, and its own transaction goes on", async () => {
    const { graph, accounts } = await open();
    const call = (balance: number) => accounts.findOrCreate({ name: 'ada' }, { balance });
    const rival = await hold(graph, () => call(1));
    const found = await behind(graph, rival, () => graph.transaction(() => call(2)));
    expect(found).toMatchObject({
      created: false,
      entity: { id: rival.result.entity.id, balance: 1 },
    });
  });

  test('findOrCreate in a snapshot that hides the rival is retried', async () => {
    const { graph, accounts } = await open();
    const call = () => accounts.findOrCreate({ name: 'ada' });
    const options = { isolation: 'repeatable read', retries: 1 } as const;
    const rival = await hold(graph, call);
    const found = await behind(graph, rival, () => graph.transaction(call, options));
    expect(found.created).toBe(false);
  });

  test("upsertMany merges into the rival's row", async () => {
    const { graph, accounts } = await open();
    const rival = await hold(graph, () => accounts.create({ name: 'ada', email: 'a@x' }));
    const upsert = () => accounts.upsertMany([{ name: 'ada', balance: 5 }], { on: ['name'] });
    expect(await behind(graph, rival, upsert)).toMatchObject([
      { id: rival.result.id, email: 'a@x', balance: 5 },
    ]);
  });
});

test('upsertMany inserts a row that is deleted after it was met', async () => {
  const { graph, accounts } = await open();
  const old = await accounts.create({ name: 'ada' });
  const rival = await hold(
    graph,
    () => accounts.get(old.id, { lock: 'update' }),
    () => accounts.delete(old),
  );
  const upsert = () => accounts.upsertMany([{ name: 'ada', balance: 5 }], { on: ['name'] });
  const [stored] = await behind(graph, rival, upsert);
  expect(await accounts.toArray()).toMatchObject([{ id: stored!.id, balance: 5 }]);
  expect(stored!.id).not.toBe(old.id);
});

describe('batches in opposite orders, which both stop at a row in the middle', () => {
  const rows = accountRows(5);
  const orders = [rows, rows.toReversed()];

  async function meet(existing: boolean, batch: (it: Opened, at: number) => Promise<unknown>) {
    const opened = await open();
    const { graph, accounts } = opened;
    if (existing) await accounts.createMany(rows);
    const middle = await hold(graph, async () =>
      existing ? accounts.findBy(rows[2]!, { lock: 'update' }) : accounts.create(rows[2]!),
    );
    const both = Promise.allSettled([batch(opened, 0), batch(opened, 1)]);
    await untilBlocked(graph, 2);
    await middle.rollBack();
    return (await both).map((it) => (it.status === 'rejected' ? it.reason.code : 'done')).sort();
  }
  type Opened = Awaited<ReturnType<typeof open>>;

  test('do not deadlock in createMany', async () => {
    const outcomes = await meet(false, ({ accounts }, at) => accounts.createMany(orders[at]!));
    expect(outcomes).toEqual(['UNIQUE_VIOLATION', 'done']);
  });

  test.each([false, true])('do not deadlock in upsertMany (rows exist: %s)', async (existing) => {
    const outcomes = await meet(existing, ({ accounts }, at) =>
      accounts.upsertMany(
        orders[at]!.map((row) => ({ ...row, balance: at + 1 })),
        { on: ['name'] },
      ),
    );
    expect(outcomes).toEqual(['done', 'done']);
  });

  test('do not deadlock in updateAll and deleteAll', async () => {
    const outcomes = await meet(true, ({ accounts }, at) =>
      at === 0
        ? accounts
            .orderBy('name')
            .limit(5)
            .updateAll({ balance: increment(1) })
        : accounts.orderBy('name', 'desc').limit(5).deleteAll(),
    );
    expect(outcomes).toEqual(['done', 'done']);
  });
});

test('two writers bring in new labels and types without waiting for each other', async () => {
  const { graph } = await open();
  const bring = async (labels: string[]) => {
    const node = await graph.nodes.create(labels);
    await graph.relationships.create(node, 'NEW', node);
  };
  const first = await hold(graph, () => bring(['Red', 'Green']));
  await graph.transaction(() => bring(['Green', 'Red']));
  await first.commit();
  expect([await graph.nodes.count('Red'), await graph.relationships.count('NEW')]).toEqual([2, 2]);
});
