import { CamelCasePlugin, sql } from 'kysely';
import { describe, expect, test } from 'vitest';
import { Account, bankModels, namesIn } from '../../support/bank.js';
import { openGraph } from '../../support/graphs.js';
import { failureOf } from '../../support/interleaving.js';

const oops = new Error('oops');

describe.each([1, 4])('graph.kysely on a pool of %i', (poolSize) => {
  async function open() {
    const graph = await openGraph(bankModels, { poolSize });
    const db = graph.kysely.withSchema(graph.schema);
    await sql`create table ${sql.id(graph.schema, 'audit')} (entry_text text unique)`.execute(db);
    const note = (entry_text: string, on = db) =>
      on.insertInto('audit').values({ entry_text }).executeTakeFirst();
    const both = async (name: string, on = db) => {
      await note(name, on);
      await graph.repository(Account).create({ name });
    };
    const stored = async () => {
      const rows = await db.selectFrom('audit').selectAll().orderBy('entry_text').execute();
      return [rows.map((row) => row.entry_text), await namesIn(graph)];
    };
    return { graph, db, note, both, stored };
  }

  test('commits and rolls back with a transaction of the graph', async () => {
    const { graph, both, stored } = await open();
    await graph.transaction(() => both('kept'));
    await failureOf(graph.transaction(() => both('undone').then(() => Promise.reject(oops))));
    expect(await stored()).toEqual([['kept'], ['kept']]);
  });

  test('opens transactions that the graph joins, and that nest both ways', async () => {
    const { graph, db, both, stored } = await open();
    const failing = (name: string, on = db) => both(name, on).then(() => Promise.reject(oops));
    await db.transaction().execute(async (trx) => {
      await both('a', trx);
      await expect(graph.transaction(() => failing('b', trx))).rejects.toBe(oops);
      await expect(db.transaction().execute((inner) => failing('c', inner))).rejects.toBe(oops);
      await graph.using(trx, () => both('d', trx));
    });
    await expect(db.transaction().execute((trx) => failing('e', trx))).rejects.toBe(oops);
    expect(await stored()).toEqual([
      ['a', 'd'],
      ['a', 'd'],
    ]);
  });

  test('fails with the error of the driver, which taints the transaction', async () => {
    const { graph, note, both, stored } = await open();
    const work = async () => {
      await both('a');
      await expect(note('a')).rejects.toMatchObject({ code: '23505' });
    };
    await expect(graph.transaction(work)).rejects.toMatchObject({ code: 'TRANSACTION_FAILED' });
    expect(await stored()).toEqual([[], []]);
  });

  test('has controlled transactions, whose savepoints lead out of a failure', async () => {
    const { graph, db, note, both, stored } = await open();
    const trx = await db.startTransaction().execute();
    await graph.using(trx, () => both('a', trx));
    const marked = await trx.savepoint('mark').execute();
    await failureOf(note('a', marked));
    await marked.rollbackToSavepoint('mark').execute();
    expect((await note('b', trx)).numInsertedOrUpdatedRows).toBe(1n);
    await trx.commit().execute();
    expect(await stored()).toEqual([['a', 'b'], ['a']]);
  });

  test('runs in the isolation that either side asked for', async () => {
    const { graph, db } = await open();
    const read = async () => (await sql`show transaction_isolation`.execute(db)).rows;
    expect(await graph.transaction(read, { isolation: 'repeatable read' })).toEqual([
      { transaction_isolation: 'repeatable read' },
    ]);
    expect(await db.transaction().setIsolationLevel('serializable').execute(read)).toEqual([
      { transaction_isolation: 'serializable' },
    ]);
  });

  test('streams, and takes plugins that leave the graph alone', async () => {
    const { graph, db, note } = await open();
    for (const text of 'abc') await note(text);
    const camel = db.withPlugin(new CamelCasePlugin());
    for await (const row of camel.selectFrom('audit').selectAll().stream(2)) {
      await graph.nodes.create(['Entry'], { from_row: String(row.entryText) });
    }
    expect((await graph.nodes.findBy('Entry', { from_row: 'c' }))?.properties).toEqual({
      from_row: 'c',
    });
  });
});
