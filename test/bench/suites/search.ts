import { connect, type GraphNode, type Hit, type QueryEvent } from 'kithgraph';
import type { IndexQueryOptions, NodeIndex } from 'kithgraph';
import pg from 'pg';
import { items, ITEMS, loadCatalogue, PRICES, SCHEMA, wordOf, type Item } from '../catalogue.js';
import { race, seeded, target } from '../measure.js';

const [OURS, DEDICATED] = ['kithgraph', 'prepared pg, dedicated table'];

interface Work {
  readonly title: string;
  readonly runs: number;
  readonly bound: number;
  /** The values of the hand-written statement, from a number between 0 and 1. */
  values(draw: number): (string | number)[];
  readonly sql: string;
  ours(index: NodeIndex, values: (string | number)[]): Promise<(GraphNode | Hit<GraphNode>)[]>;
  /** The two score differently, so only the number of the best can be compared. */
  readonly ranked?: true;
}

function workOn(all: readonly Item[]): Work[] {
  const query =
    (text: (values: (string | number)[]) => string, options?: IndexQueryOptions): Work['ours'] =>
    (index, values) =>
      index.query(text(values), options);
  const priced = (width: number) => (draw: number) => {
    const low = Math.floor(draw * (PRICES - width));
    return [low, low + width];
  };
  const rareWord = (draw: number) => wordOf(10_000 + Math.floor(draw * 40_000));
  const range = ([low, high]: (string | number)[]) => `price:[${low} TO ${high}]`;
  const usual = { runs: 2000, bound: 2 };
  return [
    {
      title: 'get',
      runs: 4000,
      bound: 1.5,
      values: (draw) => [all[Math.floor(draw * ITEMS)]!.title],
      sql: 'title = $1',
      ours: (index, [title]) => index.get('title', title!),
    },
    {
      ...usual,
      title: 'A term, about 15 hits',
      values: (draw) => [rareWord(draw)],
      sql: 'words @@ $1::tsquery',
      ours: query(([word]) => `title:${word}`),
    },
    {
      ...usual,
      title: 'A prefix, about 50 hits',
      values: (draw) => [`${rareWord(draw).slice(0, 3)}:*`],
      sql: 'words @@ $1::tsquery',
      ours: query(([prefix]) => `title:${String(prefix).replace(':', '')}`),
    },
    {
      ...usual,
      title: 'A range, about 50 hits',
      values: priced(100),
      sql: 'price between $1 and $2',
      ours: query(range),
    },
    {
      ...usual,
      title: 'The top 10 by price, of 50,000 hits',
      values: priced(100_000),
      sql: 'price between $1 and $2 order by price desc, id desc limit 10',
      ours: query(range, { sort: [{ key: 'price', direction: 'desc' }], limit: 10 }),
    },
    {
      ...usual,
      runs: 400,
      title: 'The top 10 by score, of about 1,000 hits',
      values: (draw) => [wordOf(20 + Math.floor(draw * 60))],
      sql: 'words @@ $1::tsquery order by ts_rank(words, $1::tsquery, 1) desc, id limit 10',
      ours: query(([word]) => `title:${word}`, { limit: 10 }),
      ranked: true,
    },
  ];
}

/** A named index of 1,000,000 entries, against hand-written SQL on a table made for each query. */
export async function search(url: string): Promise<void> {
  const all = items();
  await loadCatalogue(url, all);
  const graph = await connect({ url, schema: SCHEMA });
  const pool = new pg.Pool({ connectionString: url });
  const index = await graph.indexes.forNodes('items');
  const work = workOn(all);
  for (const { title, runs, bound, values, sql, ours, ranked } of work) {
    const random = seeded(7);
    const text = `select id, title, price from ${SCHEMA}.item where ${sql}`;
    const answer = (found: readonly object[]) =>
      ranked ? found.length : found.map((it) => Object.values(it).join()).sort();
    const timing = await race({
      title,
      inputs: Array.from({ length: runs }, () => values(random())),
      warmUp: runs / 4,
      contenders: [
        {
          name: OURS,
          run: (input) => ours(index, input),
          answer: (found: (GraphNode | Hit<GraphNode>)[]) => answer(found.map(itemOf)),
        },
        {
          name: DEDICATED,
          run: async (input) => (await pool.query({ name: title, text, values: input })).rows,
          answer,
        },
      ],
    });
    const ratio = timing(OURS).median / timing(DEDICATED).median;
    target('ours over the dedicated table', ratio, 'at most', bound);
  }
  await checkPages(url, pool, work);
  await Promise.all([graph.close(), pool.end()]);
}

function itemOf(found: GraphNode | Hit<GraphNode>): object {
  const { id, properties } = 'entity' in found ? found.entity : found;
  return { id, title: properties.title, price: properties.price };
}

/** Counts the pages that each statement reads, by the plan for its values and the generic one. */
async function checkPages(url: string, pool: pg.Pool, work: readonly Work[]): Promise<void> {
  const sent: QueryEvent[] = [];
  const graph = await connect({ url, schema: SCHEMA, onQuery: (event) => sent.push(event) });
  const index = await graph.indexes.forNodes('items');
  sent.length = 0;
  for (const { ours, values } of work) await ours(index, values(0.5));
  await graph.close();
  const client = await pool.connect();
  let most = 0;
  for (const mode of ['force_custom_plan', 'force_generic_plan']) {
    for (const { sql, parameters } of sent) {
      const values = parameters.map((value) => client.escapeLiteral(String(value)));
      await client.query(`set jit = off; set plan_cache_mode = ${mode}; prepare checked as ${sql}`);
      const explain = `explain (analyze, buffers, format json) execute checked(${values.join()})`;
      const { Plan: plan } = (await client.query(explain)).rows[0]['QUERY PLAN'][0];
      most = Math.max(most, plan['Shared Hit Blocks'] + plan['Shared Read Blocks']);
      await client.query('deallocate checked');
    }
  }
  const smallest = `select relpages from pg_class where oid = '${SCHEMA}.node_entry_number'::regclass`;
  const [{ relpages }] = (await client.query(smallest)).rows;
  client.release(true);
  console.log(`\nPages read by those ${sent.length} statements, with custom and generic plans`);
  target('the most, over the pages of the smallest index', most / relpages, 'at most', 0.25);
}
