import { TransactionError, UniqueViolationError, ValidationError } from 'kithgraph';
import { describe, expect, test } from 'vitest';
import { Account, Branch, namesIn, sharedBank } from '../../support/bank.js';
import { failureOf, gate } from '../../support/interleaving.js';

const openBank = sharedBank();

const oops = new Error('oops');

async function open() {
  const graph = await openBank({ poolSize: 1 });
  const accounts = graph.repository(Account);
  const add = (name: string) => accounts.create({ name });
  const addAndFail = (name: string) => add(name).then(() => Promise.reject(oops));
  return { graph, accounts, add, addAndFail };
}

describe('a transaction on a pool of one', () => {
  test('is joined by every kind of call, and gives what its function returns', async () => {
    const { graph, accounts, add } = await open();
    const seen = await graph.transaction(async () => {
      const [ada, bob] = await Promise.all([add('ada'), add('bob')]);
      await ada.partners.add(bob);
      await ada.branch.set(await graph.repository(Branch).create({ city: 'Oslo', number: 1 }));
      await accounts.upsertMany([{ name: 'bob', balance: 5 }], { on: ['name'] });
      const path = await ada.partners.shortestPathTo(bob);
      return [await graph.nodes.count(), await ada.partners.pluck('balance'), path?.length];
    });
    expect(seen).toEqual([3, [5], 1]);
    expect(await namesIn(graph)).toEqual(['ada', 'bob']);
  });

  test('rolls back on an error, and throws that very error', async () => {
    const { graph, addAndFail } = await open();
    await expect(graph.transaction(() => addAndFail('ada'))).rejects.toBe(oops);
    expect(await namesIn(graph)).toEqual([]);
  });

  test('takes back what it did to entities when it rolls back', async () => {
    const { graph, accounts, add } = await open();
    const [ada, bob, eve] = [await add('ada'), await add('bob'), accounts.build({ name: 'eve' })];
    ada.balance = 9;
    const work = () => Promise.all([accounts.save(ada), accounts.save(eve), accounts.delete(bob)]);
    await failureOf(graph.transaction(() => graph.transaction(work).then(() => Promise.reject())));
    expect([ada.version, eve.id]).toEqual([1, undefined]);
    await work();
    expect(await accounts.orderBy('name').pluck('balance')).toEqual([9, 0]);
  });

  test('refuses writes when it is read-only, also as a savepoint', async () => {
    const { graph, add } = await open();
    const write = () => failureOf(graph.transaction(() => add('ada'), { readOnly: true }));
    const refusal = { code: 'QUERY_FAILED', message: expect.stringContaining('read-only') };
    expect(await write()).toMatchObject(refusal);
    await graph.transaction(async () => {
      expect(await write()).toMatchObject(refusal);
      await graph.transaction(() => namesIn(graph), { readOnly: true });
      await add('bob');
    });
    expect(await namesIn(graph)).toEqual(['bob']);
  });

  test('refuses wrong options before it begins', async () => {
    const { graph } = await open();
    const wrong = [{ isolation: 'x; commit' }, { retries: -1 }, { readOnly: 'no' }, { retry: 1 }];
    for (const options of wrong) {
      await expect(graph.transaction(() => 1, options as never)).rejects.toThrow(ValidationError);
    }
    await expect(graph.transaction(Promise.resolve() as never)).rejects.toThrow(/a function/);
    expect(graph.log).toEqual([]);
  });
});

describe('a nested transaction', () => {
  test('rolls back alone, with what is nested in it', async () => {
    const { graph, add, addAndFail } = await open();
    await graph.transaction(async () => {
      await add('a');
      const inner = () => graph.transaction(() => add('b')).then(() => addAndFail('c'));
      await expect(graph.transaction(inner)).rejects.toBe(oops);
      await add('d');
    });
    expect(await namesIn(graph)).toEqual(['a', 'd']);
  });

  test('takes turns with its siblings and with plain calls', async () => {
    const { graph, add, addAndFail } = await open();
    await graph.transaction(() =>
      Promise.allSettled([
        graph.transaction(() => add('a1').then(() => add('a2'))),
        graph.transaction(() => add('b1').then(() => addAndFail('b2'))),
        add('c1').then(() => add('c2')),
        graph.transaction(() => add('d1').then(() => addAndFail('d2'))),
      ]),
    );
    expect(await namesIn(graph)).toEqual(['a1', 'a2', 'c1', 'c2']);
  });

  test('cannot change the isolation', async () => {
    const { graph } = await open();
    const serializable = () => graph.transaction(() => 1, { isolation: 'serializable' });
    await expect(graph.transaction(serializable)).rejects.toMatchObject({
      code: 'INVALID_TRANSACTION',
    });
    expect(await graph.transaction(serializable, { isolation: 'serializable' })).toBe(1);
  });
});

describe('after a failed statement', () => {
  test('later calls and the commit throw, and say to nest', async () => {
    const { graph, accounts, add } = await open();
    const later: unknown[] = [];
    const commit = await failureOf(
      graph.transaction(async () => {
        await add('ada');
        await failureOf(add('ada'));
        later.push(await failureOf(accounts.count()), await failureOf(graph.transaction(() => 1)));
      }),
    );
    expect(later).toHaveLength(2);
    for (const error of [...later, commit]) {
      expect(error).toBeInstanceOf(TransactionError);
      expect(error).toMatchObject({
        code: 'TRANSACTION_FAILED',
        message: expect.stringContaining('nest'),
        cause: expect.any(UniqueViolationError),
      });
    }
    expect(await namesIn(graph)).toEqual([]);
  });

  test('the same holds for a call of several statements', async () => {
    const { graph, accounts } = await open();
    const rows = ['a', 'b'].map((name) => ({ name, email: 'same' }));
    const work = () => failureOf(accounts.upsertMany(rows, { on: ['name'] }));
    await expect(graph.transaction(work)).rejects.toMatchObject({ code: 'TRANSACTION_FAILED' });
  });

  test('the transaction goes on if the failure was nested, or sent no statement', async () => {
    const { graph, add } = await open();
    await graph.transaction(async () => {
      await add('ada');
      await expect(graph.transaction(() => add('ada'))).rejects.toThrow(UniqueViolationError);
      await expect(add(7 as never)).rejects.toThrow(ValidationError);
      await add('bob');
    });
    expect(await namesIn(graph)).toEqual(['ada', 'bob']);
  });
});

describe('work that outlives its transaction', () => {
  test('runs outside it after a commit, and not in the next one on that connection', async () => {
    const { graph, add, addAndFail } = await open();
    const [timer, fired] = [gate(), gate()];
    let late!: Promise<unknown>;
    await graph.transaction(() => {
      late = timer.opened.then(() => (fired.open(), add('late')));
    });
    const next = () => (timer.open(), fired.opened.then(() => addAndFail('next')));
    await expect(graph.transaction(next)).rejects.toBe(oops);
    await late;
    expect(await namesIn(graph)).toEqual(['late']);
  });

  test('throws after a rollback', async () => {
    const { graph, add, addAndFail } = await open();
    const timer = gate();
    let late!: Promise<unknown>;
    await failureOf(
      graph.transaction(() => {
        late = failureOf(timer.opened.then(() => add('late')));
        return addAndFail('ada');
      }),
    );
    timer.open();
    expect(await late).toMatchObject({ code: 'TRANSACTION_ENDED' });
    expect(await namesIn(graph)).toEqual([]);
  });

  test('joins the outer transaction after a savepoint', async () => {
    const { graph, add } = await open();
    const timer = gate();
    const outer = graph.transaction(async () => {
      const [late] = await graph.transaction(() => [timer.opened.then(() => add('late'))]);
      timer.open();
      await late;
      throw oops;
    });
    await expect(outer).rejects.toBe(oops);
    expect(await namesIn(graph)).toEqual([]);
  });

  test('leaves nothing behind when one branch of Promise.all fails', async () => {
    const { graph, add, addAndFail } = await open();
    let slow!: Promise<unknown>;
    const work = () => {
      slow = (async () => {
        for (const name of 'abcdef') await add(name);
      })();
      return Promise.all([slow, addAndFail('x')]);
    };
    await expect(graph.transaction(work)).rejects.toBe(oops);
    expect(await failureOf(slow)).toMatchObject({ code: 'TRANSACTION_ENDED' });
    expect(await namesIn(graph)).toEqual([]);
  });
});

describe('afterCommit', () => {
  test('runs in order after the outermost commit, but not for a part that was undone', async () => {
    const { graph, add } = await open();
    const ran: string[] = [];
    const note = (name: string) => graph.afterCommit(() => add(name).then(() => ran.push(name)));
    await graph.transaction(async () => {
      await note('first');
      await graph.transaction(() => note('kept'));
      await failureOf(graph.transaction(() => note('undone').then(() => Promise.reject(oops))));
      expect(ran).toEqual([]);
    });
    await note('outside');
    expect(ran).toEqual(['first', 'kept', 'outside']);
  });

  test('runs the rest when one throws, and says that the commit held', async () => {
    const { graph, add } = await open();
    const work = async () => {
      await add('ada');
      await graph.afterCommit(() => Promise.reject(oops));
      await graph.afterCommit(() => add('bob'));
    };
    await expect(graph.transaction(work, { retries: 2 })).rejects.toMatchObject({
      code: 'AFTER_COMMIT_FAILED',
      cause: oops,
    });
    expect(await namesIn(graph)).toEqual(['ada', 'bob']);
  });
});
