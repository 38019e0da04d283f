import { TABLES, type Table } from '../../core/records.js';
import { autoIndexName } from '../../model/declaration.js';
import { inLockedTransaction } from '../../store/schema/migration-lock.js';
import { NO_CONTENT, ok, type Reply } from '../reply.js';
import { Field } from './fields.js';
import { lookUp, search, searching } from './index-reads.js';
import type { Index } from './indexes.js';
import { DATA, titleOf, type Call, type Operation } from './operation.js';
import { FLAG, listOf, named, TEXT } from './schemas.js';

export const AUTO_INDEXES: readonly Operation[] = TABLES.flatMap((table) => [
  ...settings(table, `${DATA}/index/auto/${table}`),
  ...reads(table, `${DATA}/index/auto/${table}`),
]);

function reads(table: Table, path: string): Operation[] {
  const title = titleOf(table);
  const find = ({ graph }: Call): Promise<Index | null> =>
    graph.indexes.find(table, autoIndexName(table));
  return [
    {
      method: 'GET',
      path,
      name: `query${title}AutoIndex`,
      summary: `Search the automatic index of ${table}s`,
      ...searching(table),
      run: async (call) => search(call, await find(call)),
    },
    {
      method: 'GET',
      path: `${path}/{key}/{value}`,
      name: `lookUp${title}sAutomatically`,
      summary: `List the ${table}s that have a value under a followed key`,
      transaction: 'read',
      answers: { 200: [`The ${table}s`, listOf(named(title))] },
      run: async (call) => lookUp(call, await find(call), call.part('value')),
    },
  ];
}

function settings(table: Table, path: string): Operation[] {
  const name = `${titleOf(table)}AutoIndex`;
  const index = `the automatic index of ${table}s`;
  return [
    {
      method: 'GET',
      path: `${path}/status`,
      name: `get${name}Status`,
      summary: `Ask whether ${index} is on`,
      transaction: 'read',
      answers: { 200: ['Whether it is', FLAG] },
      run: async ({ graph }) => ok(String((await graph.indexes.automatic(table)).enabled)),
    },
    {
      method: 'PUT',
      path: `${path}/status`,
      name: `set${name}Status`,
      summary: `Turn ${index} on or off`,
      transaction: 'write',
      body: FLAG,
      answers: { 204: 'It is so' },
      async run({ graph, signal, body }) {
        await graph.indexes.setAutomatic(table, { enabled: new Field(body()).flag(), signal });
        return NO_CONTENT;
      },
    },
    {
      method: 'GET',
      path: `${path}/properties`,
      name: `list${name}Keys`,
      summary: `List the keys that ${index} follows`,
      transaction: 'read',
      answers: { 200: ['The keys', listOf(TEXT)] },
      run: async ({ graph }) => ok(JSON.stringify((await graph.indexes.automatic(table)).keys)),
    },
    {
      method: 'POST',
      path: `${path}/properties`,
      name: `add${name}Key`,
      summary: `Have ${index} follow a key, which is sent bare or as a JSON string`,
      transaction: 'write',
      body: TEXT,
      answers: { 204: 'It follows it' },
      run(call) {
        const bare = !call.inBatch && !call.exchange.body.startsWith('"');
        const key = bare ? call.exchange.body : new Field(call.body()).text();
        return changeKeys(call, table, (keys) => [...keys, key]);
      },
    },
    {
      method: 'DELETE',
      path: `${path}/properties/{key}`,
      name: `remove${name}Key`,
      summary: `Have ${index} no longer follow a key`,
      transaction: 'write',
      answers: { 204: 'It does not follow it' },
      run: (call) =>
        changeKeys(call, table, (keys) => keys.filter((it) => it !== call.part('key'))),
    },
  ];
}

/** Under the lock, so that no change of the keys is lost to another. */
function changeKeys(
  { graph: { store, indexes }, signal }: Call,
  table: Table,
  change: (keys: string[]) => string[],
): Promise<Reply> {
  return inLockedTransaction(store, signal, async () => {
    const { enabled, keys } = await indexes.automatic(table);
    await indexes.setAutomatic(table, { enabled, keys: change(keys), signal });
    return NO_CONTENT;
  });
}
