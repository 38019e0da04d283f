import { SearchSyntaxError } from '../../core/errors.js';
import { TABLES, type Table } from '../../core/records.js';
import { HttpError, missing } from '../http-error.js';
import { ok, type Reply } from '../reply.js';
import { idIn } from './entities.js';
import { Field } from './fields.js';
import { indexIn, indexUrl, type Index } from './indexes.js';
import { DATA, titleOf, type Call, type Operation } from './operation.js';
import { listOf, named, oneOf, TEXT } from './schemas.js';

const ORDERS = ['index', 'relevance', 'score'] as const;

/** What the routes that search an index have in common. */
export function searching(table: Table): Pick<Operation, 'transaction' | 'query' | 'answers'> {
  return {
    transaction: 'read',
    query: { query: TEXT, order: oneOf(...ORDERS) },
    answers: {
      200: ['The hits, which have a score if an order was given', listOf(named(titleOf(table)))],
      500: "The query is not in Lucene's syntax",
    },
  };
}

export const INDEX_READS: readonly Operation[] = TABLES.flatMap((table): Operation[] => {
  const [index, title] = [`${DATA}/index/${table}/{name}`, titleOf(table)];
  return [
    {
      method: 'GET',
      path: index,
      name: `query${title}Index`,
      summary: `Search an index of ${table}s`,
      ...searching(table),
      run: async (call) => search(call, await indexIn(call, table)),
    },
    {
      method: 'GET',
      path: `${index}/{keyOrId}`,
      name: `query${title}IndexKey`,
      summary: `Search an index of ${table}s, with a default key`,
      ...searching(table),
      run: async (call) => search(call, await indexIn(call, table), call.part('keyOrId')),
    },
    {
      method: 'GET',
      path: `${index}/{key}/{valueOrId}`,
      name: `lookUp${title}s`,
      summary: `List the ${table}s that are indexed under a key and a value`,
      transaction: 'read',
      answers: { 200: ['Each with the URL of its entry', listOf(named(title))] },
      run: async (call) => lookUp(call, await indexIn(call, table), call.part('valueOrId')),
    },
    {
      method: 'GET',
      path: `${index}/{key}/{value}/{id}`,
      name: `get${title}Entry`,
      summary: `Read a ${table} by its entry`,
      transaction: 'read',
      answers: { 200: [`The ${table}`, named(title)], 404: 'There is no such entry' },
      async run(call) {
        const { shapes, signal, part } = call;
        const [found, id] = [await indexIn(call, table), idIn(call, table)];
        const entities = await found.get(part('key'), part('value'), { signal });
        const entity = entities.find((it) => it.id === id);
        if (entity === undefined) throw missing(`The ${table} ${id} is not indexed so.`);
        const indexed = indexUrl(shapes, found, part('key'), part('value'), id);
        return ok(shapes.entity(entity, { indexed }));
      },
    },
  ];
});

/** @param index `null` for an automatic one that was never on. */
export async function lookUp(call: Call, index: Index | null, value: string): Promise<Reply> {
  const { shapes, signal } = call;
  const key = call.part('key');
  if (index === null) return ok('[]');
  return ok(
    shapes.list(await index.get(key, value, { signal }), (entity) =>
      shapes.entity(entity, { indexed: indexUrl(shapes, index, key, value, entity.id) }),
    ),
  );
}

export async function search(call: Call, index: Index | null, key?: string): Promise<Reply> {
  const { shapes, signal, query, exchange } = call;
  const order = new Field(query.get('order'), 'order').given?.choice(ORDERS);
  const text = query.get('query');
  if (index === null || !text) return ok('[]');
  const options = { signal, limit: exchange.settings.limits.results + 1 };
  const found = key === undefined ? index.query(text, options) : index.query(key, text, options);
  const hits = await found.catch((error: unknown) => {
    // It is the client's fault, but this is the status that clients of this API expect.
    throw error instanceof SearchSyntaxError
      ? new HttpError(500, error.code, error.message)
      : error;
  });
  if (order === 'index') hits.sort((a, b) => a.entity.id - b.entity.id);
  return ok(shapes.list(hits, ({ entity, score }) => shapes.entity(entity, order && { score })));
}
