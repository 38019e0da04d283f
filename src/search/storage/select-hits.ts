import { sql } from 'kysely';
import { readRecord, RECORD_COLUMNS, type StoredRecord, type Table } from '../../core/records.js';
import type { Sql } from '../../database/statement.js';
import { all, outputs, placeholder } from '../../query/compile/expressions.js';
import { hitsOf, isWide, matchRows, POINTS_PER_SCORE } from '../../query/compile/hits.js';
import type { Postings } from '../../query/compile/postings.js';
import type { Match, SearchField } from '../../query/match.js';
import { shapeOf, type Parameter } from '../../query/parameter.js';
import type { Store } from '../../store/store.js';
import { firstHits, sortList, sortValue } from './hit-order.js';

/** Sorts by a field's values, or with none by score. */
export interface HitOrder {
  readonly field?: SearchField | undefined;
  readonly descending: boolean;
}

export interface HitsRequest {
  readonly kind: Table;
  readonly match: Match;
  readonly order: readonly HitOrder[];
  readonly limit: Parameter | undefined;
  readonly offset: Parameter | undefined;
  readonly start: Parameter | undefined;
  readonly end: Parameter | undefined;
}

export interface ScoredRecord {
  readonly record: StoredRecord;
  readonly score: number;
}

/** Finds, sorts and cuts the hits in one statement, which reads only the rows that it gives. */
export async function selectHits(
  store: Store,
  request: HitsRequest,
  signal: AbortSignal | undefined,
): Promise<ScoredRecord[]> {
  const { kind } = request;
  const { shape, values } = shapeOf(request);
  const statement = store.plans.template(`hits ${shape}`, values, () =>
    // The shape is the request itself, with a slot in the place of each value.
    hitsQuery({ kind, table: (name) => store.table(name) }, JSON.parse(shape) as HitsRequest),
  );
  const rows = await store.database.run(statement, signal && { signal });
  const at = RECORD_COLUMNS[kind].length;
  return rows.map((row) => ({
    record: readRecord(kind, row),
    score: Number(row[at]) / POINTS_PER_SCORE,
  }));
}

function hitsQuery(postings: Postings, request: HitsRequest): Sql {
  const { kind, order, limit, offset } = request;
  const firstPage = firstHits(postings, request);
  const lookups = [...order.keys()]
    .slice(firstPage ? 1 : 0)
    .map((at) => sortValue(postings, request, at));
  const keys = sortList(order);
  const page = sql`select * from (${firstPage ?? hitsOf(narrowed(postings, request))}) hit
    ${sql.join(lookups, sql` `)} order by ${keys}
    ${limit ? sql`limit ${placeholder(limit)}` : sql``}
    ${offset ? sql`offset ${placeholder(offset)}` : sql``}`;
  const stored = RECORD_COLUMNS[kind].slice(1).map((name) => sql.raw(name));
  return sql`select ${outputs([sql`id`, ...stored, sql`points`])} from (${page}) page, lateral (
      select ${sql.join(stored)} from ${postings.table(kind)} where id = page.id offset 0) t
    order by ${keys}`;
}

function narrowed(postings: Postings, { match, start, end }: HitsRequest): Sql {
  const ends = [
    ...(start ? [sql`r.start_id = ${placeholder(start)}`] : []),
    ...(end ? [sql`r.end_id = ${placeholder(end)}`] : []),
  ];
  if (ends.length === 0) return matchRows(postings, match);
  const relationships = sql`${postings.table('relationship')} r`;
  if (isWide(match)) {
    return sql`select own.* from ${relationships}, lateral (
      select * from (${matchRows(postings, match, sql`r.id`)}) own offset 0) own
      where ${all(ends)}`;
  }
  return sql`select * from (${matchRows(postings, match)}) found
    where (select ${all(ends)} from ${relationships} where r.id = found.id)`;
}
