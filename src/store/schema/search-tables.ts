import { sql } from 'kysely';
import { TABLES, type Table } from '../../core/records.js';
import type { Sql } from '../../database/statement.js';
import type { Catalog } from './catalog.js';

/*
 * An entry is one value of one key of an entity, in one index. Its `id` is a hash of the index, the
 * key and the value. A term is one word of an entry. A text too long for a btree is stored cut and
 * with its hash, and is then also in `whole`.
 *
 * A named index has a positive `index_id`, from `search_index`. A model's property has a negative
 * one, which is a hash of its declaration.
 */

export const SEARCH_RELATIONS = [
  'search_index',
  'search_index_id_seq',
  ...TABLES.flatMap((table) =>
    ['entry', 'entry_value', 'entry_number', 'entry_claim', 'term', 'term_entry'].map(
      (name) => `${table}_${name}`,
    ),
  ),
];

export function createSearchTables(schema: string): Sql[] {
  const indexes = sql`create table ${sql.id(schema, 'search_index')} (
  id bigserial primary key,
  kind text collate "C" not null,
  name text collate "C" not null,
  config jsonb not null,
  unique (kind, name))`;
  return [indexes, ...TABLES.flatMap((table) => postings(schema, table))];
}

function postings(schema: string, table: Table): Sql[] {
  const [entry, term] = [sql.id(schema, `${table}_entry`), sql.id(schema, `${table}_term`)];
  const named = (name: string): Sql => sql.id(`${table}_${name}`);
  return [
    sql`create table ${entry} (
  entity_id bigint not null references ${sql.id(schema, table)} on delete cascade,
  id bigint not null,
  index_id bigint not null,
  source bigint,
  is_term boolean not null,
  claimed boolean not null,
  key text collate "C" not null,
  value text collate "C" not null,
  number numeric,
  whole text collate "C",
  primary key (entity_id, id))`,
    sql`create index ${named('entry_value')} on ${entry} (index_id, key, value, entity_id)
  include (number)`,
    sql`create index ${named('entry_number')} on ${entry} (index_id, key, number, entity_id)
  where number is not null`,
    sql`create unique index ${named('entry_claim')} on ${entry} (index_id, key, value)
  where claimed`,
    sql`create table ${term} (
  entity_id bigint not null,
  entry_id bigint not null,
  index_id bigint not null,
  frequency integer not null,
  length integer not null,
  key text collate "C" not null,
  term text collate "C" not null,
  positions integer[] not null,
  whole text collate "C",
  primary key (index_id, key, term, entity_id, entry_id) include (frequency, length),
  foreign key (entity_id, entry_id) references ${entry} on delete cascade)`,
    sql`create index ${named('term_entry')} on ${term} (entity_id, entry_id)`,
  ];
}

/** The indexes that pg_trgm allows and the graph lacks. They serve LIKE, and change no result. */
export function missingTrigramIndexes(
  { trigramSchema, relations }: Catalog,
  schema: string,
): { name: string; definition: Sql }[] {
  if (trigramSchema === undefined) return [];
  const operators = sql.id(trigramSchema, 'gin_trgm_ops');
  return TABLES.flatMap((table) => [
    { table: `${table}_entry`, text: sql`value`, rows: sql` where is_term` },
    { table: `${table}_term`, text: sql`term`, rows: sql`` },
  ])
    .map(({ table, text, rows }) => ({
      name: `${table}_trigrams`,
      definition: sql`on ${sql.id(schema, table)}
  using gin (coalesce(whole, ${text}) ${operators})${rows}`,
    }))
    .filter(({ name }) => relations.get(name) !== true);
}
