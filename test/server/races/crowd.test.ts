import { increment, type RepositoryFor } from 'kithgraph';
import { sql } from 'kysely';
import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { Account, accountRows, bankModels, Branch, Card, Mandate } from '../../support/bank.js';
import { connectBare, discard, type TestGraph } from '../../support/graphs.js';
import { gate } from '../../support/interleaving.js';

const CROWD = 20;
let graph: TestGraph;
let accounts: RepositoryFor<Account>;

beforeAll(async () => {
  graph = await connectBare({ models: bankModels, poolSize: CROWD });
  accounts = graph.repository(Account);
  await graph.migrate();
});
beforeEach(async () => {
  await sql`delete from ${sql.id(graph.schema, 'node')}`.execute(graph.kysely);
});
afterAll(() => discard(graph));

/** Runs `work` in 20 transactions, once each of them has its connection. */
async function crowd<T>(work: (at: number) => Promise<T>) {
  const start = gate();
  let ready = 0;
  const settled = await Promise.allSettled(
    Array.from({ length: CROWD }, (_, at) =>
      graph.transaction(async () => {
        if (++ready === CROWD) start.open();
        await start.opened;
        return work(at);
      }),
    ),
  );
  return {
    results: settled.flatMap((it) => (it.status === 'fulfilled' ? [it.value] : [])),
    codes: settled.flatMap((it) => (it.status === 'rejected' ? [it.reason.code] : [])),
  };
}

const allButOne = (code: string) => Array<string>(CROWD - 1).fill(code);
const rotated = <T>(items: T[], by: number) => [...items.slice(by), ...items.slice(0, by)];

describe('20 connections at once', () => {
  test('create one node for a unique property, and one for a composite key', async () => {
    const single = await crowd(() => accounts.create({ name: 'ada' }));
    const pair = await crowd(() => graph.repository(Branch).create({ city: 'Oslo', number: 1 }));
    expect(single.codes).toEqual(allButOne('UNIQUE_VIOLATION'));
    expect(pair.codes).toEqual(allButOne('UNIQUE_VIOLATION'));
    expect(await graph.nodes.count()).toBe(2);
  });

  test('find or create one node, though they agree on a second key too', async () => {
    const { results, codes } = await crowd(() =>
      accounts.findOrCreate({ name: 'ada' }, { email: 'a@x' }),
    );
    expect(codes).toEqual([]);
    expect(new Set(results.map(({ entity }) => entity.id)).size).toBe(1);
    expect(results.filter(({ created }) => created)).toHaveLength(1);
  });

  test('find or create one node outside transactions, by a composite key', async () => {
    const call = () => graph.repository(Branch).findOrCreate({ city: 'Oslo', number: 1 });
    const results = await Promise.all(Array.from({ length: CROWD }, call));
    expect(new Set(results.map(({ entity }) => entity.id)).size).toBe(1);
    expect(results.filter(({ created }) => created)).toHaveLength(1);
  });

  test('upsert overlapping batches in different orders', async () => {
    const rows = accountRows(40);
    await accounts.createMany(rows.filter((_, at) => at % 3 === 0).reverse());
    const { results, codes } = await crowd((at) => {
      const batch = rotated(rows, at * 2).slice(0, 25);
      const values = batch.map(({ name }) => ({ name, email: name, balance: at }));
      return accounts.upsertMany(at % 2 ? values : values.reverse(), { on: ['name'] });
    });
    expect(codes).toEqual([]);
    expect(new Set(results.flat().map(({ id }) => id)).size).toBe(40);
    expect(await accounts.count()).toBe(40);
  });

  test('leave one link of a has-one', async () => {
    const ada = await accounts.create({ name: 'ada' });
    const rows = Array.from({ length: CROWD }, (_, number) => ({ city: 'Oslo', number }));
    const branches = await graph.repository(Branch).createMany(rows);
    const { codes } = await crowd<unknown>((at) =>
      at % 2 ? ada.branch.set(branches[at]!) : branches[at]!.accounts.add(ada),
    );
    expect([codes, await graph.relationships.count()]).toEqual([[], 1]);
  });

  test('shuffle one-to-one links, and leave each node at most one', async () => {
    const owners = await accounts.createMany(accountRows(4));
    const cards = await graph.repository(Card).createMany([{}, {}, {}]);
    for (let round = 0; round < 3; round++) {
      const { codes } = await crowd((at) => {
        const [owner, card] = [owners[at % 4]!, cards[at % 3]!];
        return at < CROWD / 2 ? owner.card.set(card) : card.account.set(owner);
      });
      expect(codes).toEqual([]);
    }
    expect(await accounts.card.count()).toBe(await accounts.card.count({ distinct: true }));
  });

  test('make one unique link from both of its sides', async () => {
    const pair = await accounts.createMany(accountRows(2));
    const { results, codes } = await crowd((at) => pair[at % 2]!.partners.add(pair[1 - (at % 2)]!));
    expect([codes, new Set(results.map(({ id }) => id)).size]).toEqual([[], 1]);
  });

  test('upsert batches of unique relationships in different orders', async () => {
    const nodes = await accounts.createMany(accountRows(5));
    const pairs = nodes.flatMap((from) => nodes.map((to) => [from, to] as const));
    const { codes } = await crowd((amount) =>
      graph
        .repository(Mandate)
        .upsertMany(rotated(pairs, amount).map((ends) => [...ends, { amount }] as const)),
    );
    expect([codes, await graph.relationships.count()]).toEqual([[], 25]);
  });

  test('save one version once', async () => {
    const { id } = await accounts.create({ name: 'ada' });
    const copies = await Promise.all(Array.from({ length: CROWD }, () => accounts.get(id)));
    const { codes } = await crowd((at) =>
      accounts.save(Object.assign(copies[at]!, { balance: at + 1 })),
    );
    expect(codes).toEqual(allButOne('STALE_ENTITY'));
  });

  test('lose no update under a row lock or by increment', async () => {
    const { id } = await accounts.create({ name: 'ada' });
    await crowd(async (at) => {
      if (at % 2) return accounts.update(id, { balance: increment(1) });
      const account = await accounts.get(id, { lock: 'update' });
      account.balance++;
      return accounts.save(account);
    });
    expect((await accounts.get(id)).balance).toBe(CROWD);
  });

  test('bring in new labels in different orders', async () => {
    const { codes } = await crowd(async (at) => {
      for (const label of rotated([...'ABCDE'], at % 5)) await graph.nodes.create([label]);
    });
    expect([codes, await graph.nodes.count('A')]).toEqual([[], CROWD]);
  });
});
