import { quote } from '../../core/describe.js';
import { ownersOf, TABLES, type Table } from '../../core/records.js';
import { splitStored } from '../../core/values/decode.js';
import { lockRecords } from '../../store/lock-records.js';
import { notFound } from '../../store/read-records.js';
import { badRequest, missing, type HttpError } from '../http-error.js';
import { NO_CONTENT, ok, type Reply } from '../reply.js';
import { entityIn, idIn, tableOf } from './entities.js';
import { Field, type JsonObject } from './fields.js';
import { DATA, titleOf, type Call, type Operation } from './operation.js';
import { changeTo } from './property-values.js';
import { named } from './schemas.js';

const NOTHING: JsonObject = new Map();

export const PROPERTIES: readonly Operation[] = TABLES.flatMap((table) => [
  ...ofAll(table),
  ...ofOne(table),
]);

function ofAll(table: Table): Operation[] {
  const path = `${DATA}/${table}/{id}/properties`;
  const name = `${titleOf(table)}Properties`;
  return [
    {
      method: 'GET',
      path,
      name: `get${name}`,
      summary: `Read a ${table}'s properties`,
      transaction: 'own',
      answers: { 200: ['The properties', named('Properties')], 204: 'It has none' },
      async run(call) {
        const text = await storedProperties(call, table);
        return text === '{}' ? NO_CONTENT : ok(text);
      },
    },
    {
      method: 'PUT',
      path,
      name: `replace${name}`,
      summary: `Replace all of a ${table}'s properties`,
      transaction: 'write',
      body: named('Properties'),
      answers: { 204: 'They are replaced' },
      run(call) {
        const body = new Field(call.body());
        if (!body.given) throw body.mustBe('an object');
        return change(call, table, body.object(), 'others');
      },
    },
    {
      method: 'DELETE',
      path,
      name: `delete${name}`,
      summary: `Remove all of a ${table}'s properties`,
      transaction: 'write',
      answers: { 204: 'They are removed' },
      run: (call) => change(call, table, NOTHING, 'others'),
    },
  ];
}

function ofOne(table: Table): Operation[] {
  const path = `${DATA}/${table}/{id}/properties/{key}`;
  const name = `${titleOf(table)}Property`;
  const absent = `There is no such ${table} or property`;
  return [
    {
      method: 'GET',
      path,
      name: `get${name}`,
      summary: `Read one property of a ${table}`,
      transaction: 'own',
      answers: { 200: ['Its value', named('Value')], 404: absent },
      async run(call) {
        const text = splitStored(await storedProperties(call, table)).get(call.part('key'));
        if (text === undefined) throw noProperty(table, call.part('key'));
        return ok(text);
      },
    },
    {
      method: 'PUT',
      path,
      name: `set${name}`,
      summary: `Set one property of a ${table}`,
      transaction: 'write',
      body: named('Value'),
      answers: { 204: 'It is set' },
      run(call) {
        const value = call.body();
        if (value === undefined) throw badRequest('The body is missing, and must be a value.');
        return change(call, table, new Map([[call.part('key'), value]]), []);
      },
    },
    {
      method: 'DELETE',
      path,
      name: `delete${name}`,
      summary: `Remove one property of a ${table}`,
      transaction: 'write',
      answers: { 204: 'It is removed', 404: absent },
      run: (call) => change(call, table, NOTHING, [call.part('key')]),
    },
  ];
}

async function storedProperties(call: Call, table: Table): Promise<string> {
  return call.shapes.record(await entityIn(call, table)).properties;
}

/**
 * Locks first, so that of two replacements at once one wins whole.
 *
 * @param remove Keys that must be there, or all that were not sent but declared timestamps.
 */
async function change(
  call: Call,
  table: Table,
  sent: JsonObject,
  remove: readonly string[] | 'others',
): Promise<Reply> {
  const { graph } = call;
  const id = idIn(call, table);
  const record = (await lockRecords(graph.store, table, [id])).get(id);
  if (record === undefined) throw notFound(table, id);
  const stored = splitStored(record.properties);
  const stamps = graph.store.rules.timestamps(table, ownersOf(record)).map(({ key }) => key);
  const isOther = (key: string): boolean => !sent.has(key) && !stamps.includes(key);
  const removed = remove === 'others' ? [...stored.keys()].filter(isOther) : remove;
  for (const key of removed) if (!stored.has(key)) throw noProperty(table, key);
  await tableOf(graph, table).update(id, changeTo(sent, stored, removed, graph));
  return NO_CONTENT;
}

function noProperty(table: Table, key: string): HttpError {
  return missing(`The ${table} has no property ${quote(key)}.`);
}
