import { TABLES, type Table } from '../../core/records.js';
import { badRequest, withStatus } from '../http-error.js';
import { created, NO_CONTENT, type Reply } from '../reply.js';
import { idIn, tableOf, type Entity } from './entities.js';
import { Field } from './fields.js';
import { indexUrl, openIndex, type Index } from './indexes.js';
import { DATA, titleOf, type Call, type Operation } from './operation.js';
import { propertiesToWrite } from './property-values.js';
import { LINK, links, named, objectOf, oneOf, TEXT, type ObjectSchema } from './schemas.js';

type Fields = (name: string) => Field;

/** What a body may have in the place of `uri`, to make a new entity. */
const MAKINGS = {
  node: { properties: named('Properties') },
  relationship: { properties: named('Properties'), type: TEXT, ...links('start', 'end') },
};

/** The status for an entity that was there first, by the mode of uniqueness. */
const FOUND = new Map([
  ['get_or_create', 200],
  ['create_or_fail', 409],
]);

export const INDEX_WRITES: readonly Operation[] = TABLES.flatMap((table): Operation[] => [
  {
    method: 'POST',
    path: `${DATA}/index/${table}/{name}`,
    name: `index${titleOf(table)}`,
    summary: `Add a ${table} to an index, or with uniqueness also create it`,
    transaction: 'write',
    query: { uniqueness: oneOf(...FOUND.keys()), unique: TEXT },
    body: entrySchema(table),
    answers: {
      200: ['With get_or_create, the one that was there', named(titleOf(table))],
      201: ['It is indexed', named(titleOf(table))],
      405: 'The index is automatic',
      409: [
        'With create_or_fail, the one that was there',
        { anyOf: [named(titleOf(table)), named('Error')] },
      ],
      500: `The ${table} at uri does not exist`,
    },
    run: (call) => add(call, table),
  },
  removal(table, 'Entries', ['keyOrId']),
  removal(table, 'KeyEntries', ['key', 'valueOrId']),
  removal(table, 'Entry', ['key', 'value', 'id']),
]);

function entrySchema(table: Table): ObjectSchema {
  const value = { type: ['string', 'number', 'boolean'] };
  return objectOf({ key: TEXT, value }, { uri: LINK, ...MAKINGS[table] });
}

async function add(call: Call, table: Table): Promise<Reply> {
  const { graph, shapes, query } = call;
  const field = new Field(call.body()).fields(entrySchema(table));
  const [key, value] = [field('key').asText(), field('value').asText()];
  const found = FOUND.get(query.get('uniqueness') ?? (query.has('unique') ? 'get_or_create' : ''));
  const mixed = Object.keys(MAKINGS[table]).find((name) => field(name).given);
  if (field('uri').given && mixed !== undefined) {
    throw badRequest(`The body has both uri and ${mixed}. Index a ${table}, or create one.`);
  }
  const index = await openIndex(graph, table, call.part('name'));
  const outcome =
    found !== undefined && !field('uri').given
      ? await index.getOrCreate(key, value, maker(call, table, field))
      : await addExisting(call, index, field, found !== undefined);
  const indexed = indexUrl(shapes, index, key, value, outcome.entity.id);
  const body = shapes.entity(outcome.entity, { indexed });
  return outcome.created || found === undefined ? created(body, indexed) : { status: found, body };
}

async function addExisting(
  { graph }: Call,
  index: Index,
  field: Fields,
  unique: boolean,
): Promise<{ entity: Entity; created: boolean }> {
  const [key, value] = [field('key').asText(), field('value').asText()];
  const entity = await tableOf(graph, index.kind)
    .get(field('uri').id())
    .catch(withStatus(500, 'NOT_FOUND'));
  if (!unique) await index.add(entity, key, value);
  const holder = unique ? await index.putIfAbsent(entity, key, value) : null;
  return { entity: holder ?? entity, created: holder === null };
}

/** Checks the body at once, so that a fault in it shows whether or not anything is made. */
function maker({ graph }: Call, table: Table, field: Fields): () => Promise<Entity> {
  const pair = new Map([[field('key').asText(), field('value').value ?? null]]);
  const properties = propertiesToWrite(field('properties').given ?? new Field(pair), graph);
  if (table === 'node') return () => graph.nodes.create([], properties);
  const [start, type, end] = [field('start').id(), field('type').text(), field('end').id()];
  return () =>
    graph.relationships.create(start, type, end, properties).catch(withStatus(400, 'NOT_FOUND'));
}

/** @param parts Those of the path after the index's name: a key and a value if any, and an id. */
function removal(table: Table, name: string, parts: readonly string[]): Operation {
  const scope = ['altogether', 'under a key', 'under a key and a value'][parts.length - 1] ?? '';
  return {
    method: 'DELETE',
    path: `${DATA}/index/${table}/{name}/${parts.map((part) => `{${part}}`).join('/')}`,
    name: `remove${titleOf(table)}${name}`,
    summary: `Take a ${table} out of an index, ${scope}`,
    transaction: 'write',
    answers: {
      204: 'There is no such entry any more',
      404: `The ${table} does not exist`,
      405: 'The index is automatic',
    },
    async run(call) {
      const { graph, part } = call;
      const entity = await tableOf(graph, table).get(idIn(call, table, parts.at(-1)));
      const [key, value] = parts.slice(0, -1).map(part);
      await (await graph.indexes.find(table, part('name')))?.remove(entity, key, value);
      return NO_CONTENT;
    },
  };
}
