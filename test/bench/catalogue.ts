import { connect } from 'kithgraph';
import pg from 'pg';
import { seeded } from './measure.js';

export const SCHEMA = 'catalogue';
/** Each has a title and a price, which makes 1,000,000 entries. */
export const ITEMS = 500_000;
export const PRICES = 1_000_000;
const WORDS = 50_000;

export interface Item {
  readonly id: number;
  readonly title: string;
  readonly price: number;
}

/** Six letters that differ for each rank. */
export function wordOf(rank: number): string {
  const code = ((rank + 1) * 190_921_207) % 26 ** 6;
  const digits = [...code.toString(26).padStart(6, '0')];
  return digits.map((digit) => String.fromCharCode(97 + parseInt(digit, 26))).join('');
}

/** Titles of two to four words. Cubing the draw makes the first words very common. */
export function items(): Item[] {
  const random = seeded(6);
  const word = () => wordOf(Math.floor(WORDS * random() ** 3));
  return Array.from({ length: ITEMS }, (_, at) => ({
    id: at + 1,
    title: Array.from({ length: 2 + (at % 3) }, word).join(' '),
    price: Math.floor(random() * PRICES),
  }));
}

/** Stores the items twice: as nodes in a named index, and in a table with indexes of its own. */
export async function loadCatalogue(url: string, all: readonly Item[]): Promise<void> {
  const graph = await connect({ url, schema: SCHEMA });
  const pool = new pg.Pool({ connectionString: url });
  await graph.migrate();
  if ((await graph.indexes.find('node', 'items')) === null) {
    await pool.query(`drop table if exists ${SCHEMA}.item; truncate ${SCHEMA}.node cascade;
      create table ${SCHEMA}.item (id bigint primary key, title text collate "C", price integer,
        words tsvector generated always as (to_tsvector('simple', title)) stored)`);
    await pool.query(
      `insert into ${SCHEMA}.item select * from unnest($1::bigint[], $2::text[], $3::integer[])`,
      (['id', 'title', 'price'] as const).map((column) => all.map((item) => item[column])),
    );
    await pool.query(`create index on ${SCHEMA}.item (title);
      create index on ${SCHEMA}.item (price, id); create index on ${SCHEMA}.item using gin (words);
      insert into ${SCHEMA}.node (id, labels, properties)
      select id, ':Item:', jsonb_build_object('title', title, 'price', price) from ${SCHEMA}.item`);
    const began = performance.now();
    await graph.transaction(async () => {
      const index = await graph.indexes.forNodes('items', { type: 'fulltext' });
      await index.addMany(all.map(({ id, title }) => [id, 'title', title]));
      await index.addMany(all.map(({ id, price }) => [id, 'price', price]));
    });
    const seconds = ((performance.now() - began) / 1000).toFixed(0);
    console.log(`\naddMany of ${(2 * ITEMS).toLocaleString('en')} entries took ${seconds} s`);
    const tables = ['item', 'node', 'node_entry', 'node_term'].map((it) => `${SCHEMA}.${it}`);
    await pool.query(`vacuum analyze ${tables.join()}`);
  }
  await Promise.all([graph.close(), pool.end()]);
}
