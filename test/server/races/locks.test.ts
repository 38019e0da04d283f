import { gte, increment, StaleEntityError, type TransactionOptions } from 'kithgraph';
import { sql } from 'kysely';
import { describe, expect, test } from 'vitest';
import { Account, accountRows, bankModels, sharedBank } from '../../support/bank.js';
import { onCitus } from '../../support/citus.js';
import { behind, failureOf, gate, hold } from '../../support/interleaving.js';
import { reopen } from '../../support/releases.js';

const openBank = sharedBank();

async function open() {
  const graph = await openBank();
  const accounts = graph.repository(Account);
  const [ada, bob] = await accounts.createMany(accountRows(2).map((it) => ({ ...it, balance: 1 })));
  return { graph, accounts, ada: ada!, bob: bob! };
}

describe('optimistic locking', () => {
  test.each(['save', 'update', 'delete'] as const)('stops a %s that waited', async (method) => {
    const { graph, accounts, ada } = await open();
    const rival = await hold(graph, () => accounts.update(ada.id, { balance: 7 }));
    ada.balance = 2;
    const calls = {
      save: () => accounts.save(ada),
      update: () => accounts.update(ada.id, { balance: 2 }, { version: ada.version }),
      delete: () => accounts.delete(ada),
    };
    await expect(behind<unknown>(graph, rival, calls[method])).rejects.toThrow(StaleEntityError);
    expect(await accounts.get(ada.id)).toMatchObject({ balance: 7, version: 2 });
  });
});

describe('a write that waited for a row', () => {
  test('keeps what the rival wrote to other properties', async () => {
    const { graph, accounts, ada } = await open();
    const rival = await hold(graph, () => accounts.update(ada.id, { email: 'a@x', balance: 5 }));
    const updated = await behind(graph, rival, () =>
      accounts.update(ada.id, { balance: increment(1) }),
    );
    expect(updated).toMatchObject({ email: 'a@x', balance: 6 });
  });

  test('tests its filter again', async () => {
    const { graph, accounts, ada, bob } = await open();
    const funded = ({ name }: Account) => accounts.where({ name, balance: gte(1) });
    const spend = (it: Account) => () => funded(it).updateAll({ balance: increment(-1) });
    expect(await behind(graph, await hold(graph, spend(ada)), spend(ada))).toBe(0);
    expect(await behind(graph, await hold(graph, spend(bob)), () => funded(bob).deleteAll())).toBe(
      0,
    );
    expect(await accounts.pluck('balance')).toEqual([0, 0]);
  });
});

describe('a row lock', () => {
  test('makes a second reader wait, and gives it the new values', async () => {
    const { graph, accounts, ada } = await open();
    const lock = () => accounts.get(ada.id, { lock: 'update' });
    const rival = await hold(graph, lock, () => accounts.update(ada.id, { balance: 7 }));
    expect((await accounts.get(ada.id)).balance).toBe(1);
    expect((await behind(graph, rival, () => graph.transaction(lock))).balance).toBe(7);
  });

  test('by filter passes on to the next match when the first no longer is one', async () => {
    const { graph, accounts, ada, bob } = await open();
    const rival = await hold(graph, () => accounts.update(ada.id, { balance: 0 }));
    const claim = () =>
      graph.transaction(() => accounts.findBy({ balance: 1 }, { lock: 'update' }));
    expect((await behind(graph, rival, claim))?.id).toBe(bob.id);
  });

  test('that is shared admits other readers, and holds writers back', async () => {
    const { graph, accounts, ada } = await open();
    const share = () => accounts.reload(ada, { lock: 'share' });
    const rival = await hold(graph, share);
    await graph.transaction(share);
    expect((await behind(graph, rival, () => accounts.update(ada, { balance: 3 }))).balance).toBe(
      3,
    );
  });

  test('lets others link to the node', async () => {
    const { graph, accounts, ada, bob } = await open();
    await hold(graph, () => accounts.get(ada.id, { lock: 'update' }));
    expect((await graph.relationships.create(bob, 'KNOWS', ada)).endId).toBe(ada.id);
  });

  // By default, Citus does not pass SET LOCAL on to its workers.
  test.skipIf(onCitus)("gives up at the server's lock_timeout", async () => {
    const { graph, accounts, ada } = await open();
    const lock = () => accounts.get(ada.id, { lock: 'update' });
    await hold(graph, lock);
    const impatient = () => sql`set local lock_timeout = 1`.execute(graph.kysely).then(lock);
    await expect(graph.transaction(impatient)).rejects.toMatchObject({ code: 'LOCK_UNAVAILABLE' });
  });

  test('needs a transaction', async () => {
    const { accounts, ada } = await open();
    await expect(accounts.get(ada.id, { lock: 'update' })).rejects.toMatchObject({
      code: 'TRANSACTION_REQUIRED',
    });
  });
});

describe('two transactions that collide', () => {
  type Step = (
    it: Awaited<ReturnType<typeof open>>,
    own: Account,
    other: Account,
  ) => Promise<unknown>;

  /** Both take their first step before either takes its second. */
  async function collide(first: Step, second: Step, options: TransactionOptions) {
    const opened = await open();
    const { graph, accounts, ada, bob } = opened;
    const gates = [gate(), gate()];
    let callbacks = 0;
    const run = (own: Account, other: Account, at: number) =>
      graph.transaction(async () => {
        await graph.afterCommit(() => callbacks++);
        await first(opened, own, other);
        gates[at]!.open();
        await gates[1 - at]!.opened;
        await second(opened, own, other);
      }, options);
    const errors = await Promise.all([run(ada, bob, 0), run(bob, ada, 1)].map(failureOf));
    const codes = errors.flatMap((error) => (error ? [(error as { code: string }).code] : []));
    return { codes, callbacks, total: await accounts.sum('balance') };
  }

  const credit: Step = ({ accounts }, it) => accounts.update(it.id, { balance: increment(1) });
  const creditOther: Step = (opened, own, other) => credit(opened, other, own);
  const readAll: Step = ({ accounts }) => accounts.sum('balance');

  test('in a deadlock lose one of them', async () => {
    const outcome = await collide(credit, creditOther, {});
    expect(outcome).toEqual({ codes: ['DEADLOCK'], callbacks: 1, total: 4 });
  });

  test('in a deadlock both succeed with retries', async () => {
    const outcome = await collide(credit, creditOther, { retries: 5 });
    expect(outcome).toEqual({ codes: [], callbacks: 2, total: 6 });
  });

  test('retry from the outermost, when the deadlock is nested or swallowed', async () => {
    const nested: Step = (...args) => args[0].graph.transaction(() => creditOther(...args));
    const swallowed: Step = (...args) => failureOf(creditOther(...args));
    for (const step of [nested, swallowed]) {
      expect(await collide(credit, step, { retries: 5 })).toMatchObject({ codes: [], total: 6 });
    }
  });

  // Citus reports a conflict that a worker finds at the commit as an error of no particular kind.
  test.skipIf(onCitus)('in a write skew lose one of them under serializable', async () => {
    const outcome = await collide(readAll, credit, { isolation: 'serializable' });
    expect(outcome).toEqual({ codes: ['SERIALIZATION_FAILURE'], callbacks: 1, total: 3 });
  });

  test.skipIf(onCitus)('in a write skew both succeed with retries', async () => {
    const outcome = await collide(readAll, credit, { isolation: 'serializable', retries: 20 });
    expect(outcome).toEqual({ codes: [], callbacks: 2, total: 4 });
  });
});

test('retries end at the number given, and are not spent on other errors', async () => {
  const { graph, accounts, ada } = await open();
  const outside = await reopen(graph, bankModels);
  let attempts = 0;
  const overtaken = async () => {
    attempts++;
    await accounts.count();
    await outside.repository(Account).update(ada.id, { balance: increment(1) });
    await accounts.update(ada.id, { balance: 0 });
  };
  const options = { isolation: 'repeatable read', retries: 2 } as const;
  await expect(graph.transaction(overtaken, options)).rejects.toThrow(/retries/);
  expect(attempts).toBe(3);
  const duplicate = () => (attempts++, accounts.create({ name: ada.name }));
  await expect(graph.transaction(duplicate, options)).rejects.toThrow(/duplicate/);
  expect(attempts).toBe(4);
});
