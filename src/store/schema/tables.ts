import { sql } from 'kysely';
import type { Sql } from '../../database/statement.js';
import { createSearchTables, SEARCH_RELATIONS } from './search-tables.js';

/** The storage format that this code reads and writes. */
export const FORMAT = 1;

/** Names that an empty graph needs for itself. */
export const RELATIONS = [
  'node',
  'node_id_seq',
  'relationship',
  'relationship_id_seq',
  'relationship_out',
  'relationship_in',
  'declaration',
  ...SEARCH_RELATIONS,
];

/** The statements that make an empty graph in a schema that exists. */
export function createTables(schema: string): Sql[] {
  const [node, relationship] = [sql.id(schema, 'node'), sql.id(schema, 'relationship')];
  const content = sql`properties jsonb not null default '{}'
    check (jsonb_typeof(properties) = 'object')`;
  const follow = sql`references ${node} (id, labels) on update cascade on delete cascade`;
  return [
    sql`create table ${node} (
  id bigserial primary key,
  version bigint not null default 1,
  labels text collate "C" not null default ':',
  ${content},
  unique (id, labels))`,
    sql`create table ${relationship} (
  id bigserial primary key,
  start_id bigint not null,
  end_id bigint not null,
  version bigint not null default 1,
  type text collate "C" not null,
  start_labels text collate "C" not null,
  end_labels text collate "C" not null,
  ${content},
  constraint relationship_start foreign key (start_id, start_labels) ${follow},
  constraint relationship_end foreign key (end_id, end_labels) ${follow})`,
    sql`create index relationship_out on ${relationship} (start_id, type, end_id, id)
  include (end_labels)`,
    sql`create index relationship_in on ${relationship} (end_id, type, start_id, id)
  include (start_labels)`,
    ...createSearchTables(schema),
    sql`create table ${sql.id(schema, 'declaration')} (
  name text primary key,
  definition jsonb not null)`,
    sql`create table ${sql.id(schema, 'graph_format')} (version integer primary key)`,
    sql`insert into ${sql.id(schema, 'graph_format')} values (${sql.lit(FORMAT)})`,
  ];
}
