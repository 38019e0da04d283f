import { sql } from 'kysely';
import { describe, expect, test } from 'vitest';
import { Account, accountRows, sharedBank } from '../../support/bank.js';
import type { TestGraph } from '../../support/graphs.js';
import { failureOf } from '../../support/interleaving.js';

const openBank = sharedBank();

/** More than the first two batches. */
const ROWS = 200;
const oops = new Error('oops');

async function open(poolSize: number) {
  const graph = await openBank({ poolSize });
  const accounts = graph.repository(Account);
  await accounts.createMany(accountRows(ROWS));
  return { graph, accounts };
}

async function openCursors(graph: TestGraph): Promise<number> {
  return (await sql`select from pg_cursors where name <> ''`.execute(graph.kysely)).rows.length;
}

async function drain(stream: AsyncIterable<unknown>): Promise<number> {
  const items = [];
  for await (const item of stream) items.push(item);
  return items.length;
}

describe.each([1, 2])('a stream on a pool of %i', (poolSize) => {
  test('lets calls, transactions and other streams run inside its loop', async () => {
    const { graph, accounts } = await open(poolSize);
    let seen = 0;
    for await (const account of accounts) {
      if (seen++ % 90 !== 0) continue;
      await graph.transaction(() => accounts.update(account, { balance: 1 }));
      await accounts.create({ name: `new ${seen}` });
      for await (const other of accounts) {
        await accounts.get(other.id);
        break;
      }
    }
    expect([seen, await accounts.sum('balance'), await openCursors(graph)]).toEqual([ROWS, 3, 0]);
  });

  test('keeps the writes of its loop after a break or an error', async () => {
    const { graph, accounts } = await open(poolSize);
    for await (const account of accounts) {
      await accounts.update(account, { balance: 1 });
      break;
    }
    const failing = async () => {
      for await (const account of accounts.where({ balance: 0 })) {
        await accounts.update(account, { balance: 2 });
        throw oops;
      }
    };
    await expect(failing()).rejects.toBe(oops);
    expect([await accounts.sum('balance'), await openCursors(graph)]).toEqual([3, 0]);
  });

  test('outlives a failed call in its loop', async () => {
    const { accounts } = await open(poolSize);
    let seen = 0;
    for await (const { name } of accounts) {
      if (seen++ === 0) await expect(accounts.create({ name })).rejects.toThrow(/duplicate/);
    }
    expect(seen).toBe(ROWS);
  });

  test('can be read side by side with more streams than there are connections', async () => {
    const { accounts } = await open(poolSize);
    const streams = [accounts.stream(), accounts.stream(), accounts.stream()];
    for (const stream of streams) await stream.next();
    expect(await Promise.all(streams.map(drain))).toEqual([ROWS - 1, ROWS - 1, ROWS - 1]);
  });

  test('can be finished inside a later transaction, even one that rolls back', async () => {
    const { graph, accounts } = await open(poolSize);
    const stream = accounts.stream();
    await stream.next();
    const work = async () => Promise.reject(await drain(stream));
    expect(await failureOf(graph.transaction(work))).toBe(ROWS - 1);
    expect(await openCursors(graph)).toBe(0);
  });

  test('stops on its signal', async () => {
    const { graph, accounts } = await open(poolSize);
    const stop = new AbortController();
    const stream = accounts.stream({ signal: stop.signal });
    await stream.next();
    stop.abort();
    await expect(drain(stream)).rejects.toMatchObject({ code: 'CANCELLED' });
    expect(await openCursors(graph)).toBe(0);
  });

  test('does not keep the graph from closing when it is forgotten', async () => {
    const { graph, accounts } = await open(poolSize);
    const stream = accounts.stream();
    await stream.next();
    await graph.close();
    await expect(drain(stream)).rejects.toMatchObject({ code: 'CLOSED' });
  });
});

describe('a stream inside a transaction', () => {
  test('sees its writes, and outlives savepoints that roll back in the loop', async () => {
    const { graph, accounts } = await open(1);
    await graph.transaction(async () => {
      await accounts.create({ name: 'new' });
      let seen = 0;
      for await (const { name } of accounts) {
        if (seen++ % 60 === 0) await failureOf(graph.transaction(() => accounts.create({ name })));
      }
      expect(seen).toBe(ROWS + 1);
    });
  });

  test('closes its cursor on a break', async () => {
    const { graph, accounts } = await open(1);
    await graph.transaction(async () => {
      const stream = accounts.stream();
      await stream.next();
      expect(await openCursors(graph)).toBe(1);
      await stream.return(undefined);
      expect(await openCursors(graph)).toBe(0);
    });
  });

  test('throws when it is read on after the transaction', async () => {
    const { graph, accounts } = await open(1);
    const stream = await graph.transaction(async () => {
      const stream = accounts.stream();
      await stream.next();
      return stream;
    });
    await expect(drain(stream)).rejects.toMatchObject({ code: 'TRANSACTION_ENDED' });
  });
});
