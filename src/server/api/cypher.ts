import { sql } from 'kysely';
import type { ExplainRow, QueryParameters, QueryResult } from '../../cypher/run/result.js';
import type { UntypedGraph } from '../../graph.js';
import type { Exchange } from '../exchange.js';
import { withStatus } from '../http-error.js';
import { ok, type Reply } from '../reply.js';
import { Field } from './fields.js';
import { DATA, RETRIES, type Call, type Operation } from './operation.js';
import { ANYTHING, FLAG, INTEGER, listOf, mapOf, objectOf, TEXT } from './schemas.js';
import { valueOf } from './values.js';

const BODY = objectOf({ query: TEXT }, { params: mapOf(ANYTHING) });
const PLAN = objectOf(
  { name: TEXT, args: mapOf(TEXT), children: listOf({ type: 'object' }) },
  { rows: INTEGER, dbHits: INTEGER },
);

export const CYPHER: Operation = {
  method: 'POST',
  path: `${DATA}/cypher`,
  name: 'query',
  summary: 'Run one Cypher statement',
  transaction: 'own',
  query: { includePlan: FLAG, profile: FLAG },
  body: BODY,
  answers: {
    200: [
      'Its rows',
      objectOf({ columns: listOf(TEXT), data: listOf(listOf(ANYTHING)) }, { plan: PLAN }),
    ],
    400: 'The query is missing or at fault, or the parameters are no object',
  },
  run: answerQuery,
};

/**
 * Runs `work`, which runs this query, in the transaction that the query needs. One that only reads
 * needs none, since it sees one state of the graph by itself.
 */
export async function forQuery<T>(
  exchange: Exchange,
  text: string,
  work: () => Promise<T>,
): Promise<T> {
  const { writes, calls } = (await exchange.graph.cypher()).prepare(text);
  if (writes) return exchange.writing(work, calls ? 0 : RETRIES);
  return calls || exchange.settings.readOnly ? exchange.reading(work) : work();
}

async function answerQuery(call: Call): Promise<Reply> {
  const { exchange, graph, shapes, query } = call;
  const field = new Field(call.body()).fields(BODY);
  const text = field('query').text();
  const parameters = Object.fromEntries(
    Array.from(field('params').object(), ([name, json]) => {
      return [name, valueOf(json, name, graph.store.limits)];
    }),
  );
  const [includePlan, profile] = ['includePlan', 'profile'].map((name) =>
    new Field(query.get(name), name).given?.flag(),
  );
  const run = async (): Promise<Reply> => {
    const plan = includePlan || profile ? await planOf(exchange, text, parameters) : undefined;
    const before = profile ? await rowsRead(graph) : 0;
    const { columns, rows } = await graph
      .query(text, parameters, { ...exchange.queryOptions, integers: 'bigint' })
      .catch<QueryResult>(withStatus(400, 'NOT_FOUND'));
    const counts = profile && { rows: rows.length, dbHits: (await rowsRead(graph)) - before };
    const data = shapes.list(rows, (row) => {
      const values = columns.map((name) => row[name]);
      return shapes.value(values, true);
    });
    const more = plan ? `,"plan":${JSON.stringify({ ...plan, ...counts })}` : '';
    return shapes.checked(ok(`{"columns":${JSON.stringify(columns)},"data":${data}${more}}`));
  };
  return forQuery(exchange, text, () => (profile ? graph.transaction(run) : run()));
}

/** Each step has the one before it as its child. */
async function planOf(
  { graph, queryOptions }: Exchange,
  text: string,
  parameters: QueryParameters,
): Promise<object> {
  const { statement } = (await graph.cypher()).prepare(text).checked;
  const explained = statement.kind === 'query' && !statement.explain;
  const steps = explained
    ? (await graph.query<ExplainRow>(`EXPLAIN ${text}`, parameters, queryOptions)).rows
    : [];
  const children = steps.reduce<object[]>(
    (before, { description, runsIn }) => [
      { name: description, args: { runsIn }, children: before },
    ],
    [],
  );
  return { name: 'Query', args: {}, children };
}

/** The rows and index entries of the graph that this connection has read, as Postgres counts. */
async function rowsRead({ kysely, schema }: UntypedGraph): Promise<number> {
  const { rows } = await sql<{ count: string }>`
    select sum(pg_stat_get_xact_tuples_returned(c.oid))::text as count
    from pg_class c join pg_namespace n on n.oid = c.relnamespace
    where n.nspname = ${schema}`.execute(kysely);
  return Number(rows[0]?.count);
}
