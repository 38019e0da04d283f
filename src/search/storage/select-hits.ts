import { sql } from 'kysely';
import { readRecord, RECORD_COLUMNS, type StoredRecord, type Table } from '../../core/records.js';
import type { Sql } from '../../database/statement.js';
import { all, any, column, literal, outputs } from '../../query/compile/expressions.js';
import { placeholder, recordColumns } from '../../query/compile/expressions.js';
import { hitsOf, isWide, matchRows, POINTS_PER_SCORE, unionOf } from '../../query/compile/hits.js';
import { ofEntity, passes, scanned, type Postings } from '../../query/compile/postings.js';
import type { Match, Scan, SearchField } from '../../query/match.js';
import { shapeOf, type Parameter } from '../../query/parameter.js';
import type { Store } from '../../store/store.js';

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
  const [first] = order;
  const sorted = sortedScans(request);
  const keys = order.flatMap(({ field, descending }, at) =>
    field === undefined
      ? [descending ? 'points desc' : 'points']
      : ['number', 'value'].map((name) => `${name}${at}${direction(descending)}`),
  );
  // Ties run the way of the key, as they do in its index.
  const sortList = sql.raw(
    [...keys, first?.field && first.descending ? 'id desc' : 'id'].join(', '),
  );
  const lookups = order.flatMap(({ field, descending }, at) =>
    field ? [sortValue(postings, field, descending, at, at === 0 ? sorted : [])] : [],
  );
  const page = sql`select * from (${hitsOf(candidates(postings, request, sorted))}) hit
    ${sql.join(lookups, sql` `)} order by ${sortList}
    ${limit ? sql`limit ${placeholder(limit)}` : sql``}
    ${offset ? sql`offset ${placeholder(offset)}` : sql``}`;
  const stored = RECORD_COLUMNS[kind].slice(1).map((name) => sql.raw(name));
  return sql`select ${outputs([sql`id`, ...recordColumns(kind, 't').slice(1), sql`points`])}
    from (${page}) page, lateral (
      select ${sql.join(stored)} from ${postings.table(kind)} where id = page.id offset 0) t
    order by ${sortList}`;
}

function direction(descending: boolean): string {
  return descending ? ' desc nulls last' : '';
}

/** An entity's first value in the order, among those that the query asks for if it has any. */
function sortValue(
  postings: Postings,
  { index, key }: SearchField,
  descending: boolean,
  at: number,
  asked: readonly Scan[],
): Sql {
  const way = sql.raw(direction(descending));
  const preference = sql`(${any(asked.map((scan) => sql`(${passes(scan, 'e')})`))}) desc, `;
  return sql`left join lateral (select number, value from ${postings.table(`${postings.kind}_entry`)} e
      where ${ofEntity('e', sql`hit.id`, sql.lit(index), literal(key))}
      order by ${asked.length > 0 ? preference : sql``}number${way}, value${way} limit 1)
    ${sql.raw(`sort${at}(number${at}, value${at})`)} on true`;
}

function waysOf(match: Match): readonly Match[] {
  return match.kind === 'best' ? match.matches : [match];
}

/** Where the whole query is one range or pattern of the first sort key, its scans of entries. */
function sortedScans({ match, order }: HitsRequest): Scan[] {
  return waysOf(match).filter(
    (way): way is Scan =>
      way.kind === 'scan' &&
      way.field.key === order[0]?.field?.key &&
      way.column !== 'term' &&
      way.rank !== 'word' &&
      way.closeness === undefined,
  );
}

function candidates(postings: Postings, request: HitsRequest, sorted: readonly Scan[]): Sql {
  const { match, start, end, limit } = request;
  const ends = [
    ...(start ? [sql`r.start_id = ${placeholder(start)}`] : []),
    ...(end ? [sql`r.end_id = ${placeholder(end)}`] : []),
  ];
  if (ends.length === 0) {
    return unionOf(
      waysOf(match).map((way) => {
        const scan = sorted.find((it) => it === way);
        return scan && limit ? firstRows(postings, scan, request, limit) : matchRows(postings, way);
      }),
    );
  }
  const relationships = sql`${postings.table('relationship')} r`;
  if (isWide(match)) {
    return sql`select own.* from ${relationships}, lateral (
      select * from (${matchRows(postings, match, sql`r.id`)}) own offset 0) own where ${all(ends)}`;
  }
  return sql`select * from (${matchRows(postings, match)}) found
    where (select ${all(ends)} from ${relationships} where r.id = found.id)`;
}

/** Reads a scan in the order of its index, each entity once, and only as far as the page goes. */
function firstRows(postings: Postings, scan: Scan, request: HitsRequest, limit: Parameter): Sql {
  const { order, offset } = request;
  const descending = order[0]?.descending === true;
  const [value, other] = [column('p', scan.column), column('o', scan.column)];
  const way = sql.raw(descending ? ' desc' : '');
  const count = offset ? sql`${placeholder(limit)} + ${placeholder(offset)}` : placeholder(limit);
  const cut =
    order.length > 1
      ? sql` fetch first (${count}) rows with ties`
      : sql`, p.entity_id${way} limit ${count}`;
  return sql`select p.entity_id as id, 1::float8 as score ${scanned(postings, scan, 'p')}
    and (select true ${scanned(postings, scan, 'o', sql`p.entity_id`)}
      and ${other} ${sql.raw(descending ? '>' : '<')} ${value} limit 1) is null
    order by ${value}${way}${cut}`;
}
