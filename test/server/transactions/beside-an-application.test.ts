import { UniqueViolationError, ValidationError } from 'kithgraph';
import { CamelCasePlugin, Kysely, PostgresDialect, sql } from 'kysely';
import pg from 'pg';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Account, accountRows, bankModels, namesIn } from '../../support/bank.js';
import { openGraph, serverUrl } from '../../support/graphs.js';
import { failureOf } from '../../support/interleaving.js';

const oops = new Error('oops');

/** An application with a pool of one, which it shares with a graph, and a table of its own. */
async function open(config: pg.PoolConfig = {}) {
  const pool = new pg.Pool({ connectionString: serverUrl, max: 1, ...config });
  onTestFinished(() => pool.end());
  const graph = await openGraph(bankModels, { pool });
  const table = `${graph.schema}.audit`;
  await pool.query(`create table ${table} (entry text)`);
  const stored = async () => [(await pool.query(`table ${table}`)).rowCount, await namesIn(graph)];
  const accounts = graph.repository(Account);
  return { pool, graph, accounts, note: `insert into ${table} values ('x')`, stored };
}

type Send = (text: string) => Promise<unknown>;
type Handle = Parameters<Awaited<ReturnType<typeof open>>['graph']['using']>[0];
type Opener = (
  pool: pg.Pool,
  work: (handle: Handle, send: Send) => Promise<unknown>,
) => Promise<unknown>;

const openers: Record<string, Opener> = {
  async pg(pool, work) {
    const client = await pool.connect();
    try {
      await client.query('begin');
      await work(client, (text) => client.query(text));
      await client.query('commit');
    } catch (error) {
      await client.query('rollback');
      throw error;
    } finally {
      client.release();
    }
  },
  'Kysely and CamelCasePlugin': (pool, work) =>
    new Kysely({ dialect: new PostgresDialect({ pool }), plugins: [new CamelCasePlugin()] })
      .transaction()
      .execute((trx) => work(trx, (text) => sql.raw(text).execute(trx))),
};

describe.each(Object.entries(openers))('a transaction opened with %s', (_, transact) => {
  test('commits and rolls back the writes of both', async () => {
    const { pool, graph, accounts, note, stored } = await open();
    const write = (name: string, end: () => unknown) =>
      transact(pool, async (handle, send) => {
        await send(note);
        await graph.using(handle, () => accounts.create({ name }));
        await end();
      });
    await write('kept', () => undefined);
    await expect(write('undone', () => Promise.reject(oops))).rejects.toBe(oops);
    expect(await stored()).toEqual([1, ['kept']]);
  });

  test('goes on after a failure inside using(), and siblings take turns', async () => {
    const { pool, graph, accounts, note, stored } = await open();
    await transact(pool, async (handle, send) => {
      const add = (...names: string[]) =>
        graph.using(handle, async () => {
          for (const name of names) await accounts.create({ name });
        });
      const outcomes = await Promise.all([add('a', 'b'), add('c', 'a'), add('d')].map(failureOf));
      expect(outcomes).toEqual([undefined, expect.any(UniqueViolationError), undefined]);
      await send(note);
    });
    expect(await stored()).toEqual([1, ['a', 'b', 'd']]);
  });

  test('carries every kind of call, and leaves stored keys as they are', async () => {
    const { pool, graph, accounts } = await open();
    const properties = { snake_case: { inner_key: 1, innerKey: 2 }, camelCase: 1 };
    await transact(pool, (handle) =>
      graph.using(handle, async () => {
        const [ada, bob] = await accounts.upsertMany(accountRows(100), { on: ['name'] });
        await graph.using(handle, () => ada!.partners.add(bob!));
        expect((await ada!.partners.shortestPathTo(bob!))?.length).toBe(1);
        const names = [];
        for await (const { name } of accounts) names.push(name);
        expect(names).toHaveLength(100);
        const { id } = await graph.nodes.create(['snake_label'], properties);
        expect((await graph.nodes.get(id)).properties).toEqual(properties);
      }),
    );
  });

  test('can be joined by two graphs at once', async () => {
    const { pool, graph, accounts } = await open();
    const other = await openGraph([], { pool });
    const write = (handle: Handle) =>
      graph.using(handle, () =>
        other.using(handle, () =>
          Promise.all([accounts.create({ name: 'a' }), other.nodes.create([])]),
        ),
      );
    await failureOf(transact(pool, (handle) => write(handle).then(() => Promise.reject(oops))));
    await transact(pool, write);
    expect([await graph.nodes.count(), await other.nodes.count()]).toEqual([1, 1]);
  });

  test('is refused once it has ended, and has no afterCommit', async () => {
    const { pool, graph } = await open();
    let ended!: Handle;
    await transact(pool, async (handle) => {
      const late = graph.using((ended = handle), () => graph.afterCommit(() => 1));
      await expect(late).rejects.toMatchObject({ code: 'INVALID_TRANSACTION' });
    });
    await expect(graph.using(ended, () => graph.nodes.create([]))).rejects.toMatchObject({
      name: 'TransactionError',
    });
    expect(await graph.nodes.count()).toBe(0);
  });
});

test('using() refuses a pool, and a Kysely that is no transaction', async () => {
  const { pool, graph } = await open();
  for (const wrong of [pool, graph.kysely, undefined]) {
    await expect(graph.using(wrong as never, () => 1)).rejects.toThrow(ValidationError);
  }
});

test("a caller's pool is neither closed nor set up differently", async () => {
  const { pool, graph } = await open();
  await graph.close();
  const changed = await pool.query(`select name from pg_settings where source = 'session'`);
  expect([changed.rows, pool.listenerCount('error')]).toEqual([[], 0]);
});

test("pg's type parsers are not changed, and not relied on", async () => {
  const { INT8, JSONB, TEXT, BOOL, INT4, VARCHAR } = pg.types.builtins;
  await open();
  expect(pg.types.getTypeParser(INT8)('7')).toBe('7');
  for (const type of [INT8, JSONB, TEXT, BOOL, INT4, VARCHAR]) {
    const usual = pg.types.getTypeParser(type);
    onTestFinished(() => pg.types.setTypeParser(type, usual));
    pg.types.setTypeParser(type, () => 'mangled');
  }
  const { graph, accounts } = await open();
  const step = async () => undefined;
  await graph.migrate({ migrations: { a: step } });
  await graph.migrate({ migrations: { a: step, b: step } });
  await accounts.createMany(accountRows(2));
  expect(await accounts.last()).toMatchObject({ id: 2, name: 'n0001', version: 1 });
  expect([await accounts.count(), await accounts.exists(9)]).toEqual([2, false]);
  expect((await sql`select 1 as n`.execute(graph.kysely)).rows).toEqual([{ n: 'mangled' }]);
});

test('a transaction of one graph does not take in the calls of another', async () => {
  const [east, west] = [await openGraph(), await openGraph()];
  const both = () => Promise.all([east, west].map((it) => it.nodes.create([])));
  await failureOf(east.transaction(() => both().then(() => Promise.reject(oops))));
  expect([await east.nodes.count(), await west.nodes.count()]).toEqual([0, 1]);
});
