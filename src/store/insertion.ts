import { sql } from 'kysely';
import { readIds, readText, type Row, type Table } from '../core/records.js';
import type { Sql } from '../database/statement.js';
import type { IndexedKey } from '../model/declaration.js';
import { comparable, literal } from '../query/compile/expressions.js';
import type { Store } from './store.js';

export interface InsertOptions {
  /** Rows go in in the order of these, so that batches with the same keys cannot deadlock. */
  readonly keys?: readonly IndexedKey[] | undefined;
  /** Leaves out a row that would break a unique rule, instead of failing. */
  readonly skipDuplicates?: boolean;
}

/**
 * Inserts `rows`, a query with the given columns and `place`. Ids ascend in the order of `place`.
 * The result is one text: the ids in that order, with 0 for a row that was left out.
 */
export function insertion(
  store: Store,
  table: Table,
  columns: Sql,
  rows: Sql,
  { keys = [], skipDuplicates }: InsertOptions,
): Sql {
  const target = store.table(table);
  const sequence = literal(`"${store.schema.replaceAll('"', '""')}".${table}_id_seq`);
  const numbered = sql`select nextval(${sequence}) as id, given.*
    from (${rows}) given order by place`;
  const order = keys.map(({ key, domain }) => comparable(sql`properties`, key, domain));
  const insert = (source: Sql): Sql => sql`insert into ${target} (id, ${columns})
    select id, ${columns} from ${source} order by ${sql.join([...order, sql`id`])}`;
  if (skipDuplicates) {
    return sql`numbered as materialized (${numbered}),
      done as (${insert(sql`numbered`)} on conflict do nothing returning id)
      select string_agg(case copies when 2 then id else 0 end::text, ',' order by id) as ids from (
      select id, count(*) as copies from (select id from numbered union all select id from done) ids
      group by id) counted`;
  }
  const write =
    keys.length > 0
      ? insert(sql`(${numbered} offset 0) numbered`)
      : sql`insert into ${target} (${columns})
        select ${columns} from (${rows}) given order by place`;
  return sql`done as (${write} returning id)
    select string_agg(id::text, ',' order by id) as ids from done`;
}

/** The ids in the result of {@link insertion}. */
export function insertedIds([row]: readonly Row[]): number[] {
  return readIds(readText(row));
}
