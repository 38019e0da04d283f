import { sql } from 'kysely';
import type { Sql } from '../../database/statement.js';
import { any, column, literal, placeholder } from '../../query/compile/expressions.js';
import { matchRows, POINTS_PER_SCORE, unionOf } from '../../query/compile/hits.js';
import { ofEntity, passes, scanned, type Postings } from '../../query/compile/postings.js';
import type { Match, Scan } from '../../query/match.js';
import type { HitOrder, HitsRequest } from './select-hits.js';

/** The sort key at each place has two columns, of which one is null. Numbers come before text. */
export function sortList(order: readonly HitOrder[]): Sql {
  const keys = order.map(({ field, descending }, at) =>
    field === undefined ? sql.raw(descending ? 'points desc' : 'points') : byValue(descending, at),
  );
  // Ties run the way of the first key, as they do in its index.
  return sql.join([...keys, order[0]?.field && order[0].descending ? sql`id desc` : sql`id`]);
}

/** Joins each `hit` to its first value in the order, of those that the query asks for if any. */
export function sortValue(postings: Postings, request: HitsRequest, at: number): Sql {
  const { field, descending = false } = request.order[at] ?? {};
  if (field === undefined) return sql``;
  const asked = (at === 0 ? sortedScans(request) : []).map((it) => sql`(${passes(it, 'e')})`);
  const preference = asked.length > 0 ? sql`${any(asked)} desc, ` : sql``;
  return sql`left join lateral (
    select number as ${sql.raw(`number${at}`)},
      case when number is null then value end as ${sql.raw(`text${at}`)}
    from ${postings.table(`${postings.kind}_entry`)} e
    where ${ofEntity('e', sql`hit.id`, sql.lit(field.index), literal(field.key))}
    order by ${preference}${byValue(descending, at)} limit 1) ${sql.raw(`sort${at}`)} on true`;
}

/**
 * Where the whole query is one range or prefix of the first sort key, the hits that may be on the
 * page, with that key. They are read in the order of an index, and only as far as the page goes.
 */
export function firstHits(postings: Postings, request: HitsRequest): Sql | undefined {
  const { match, order, limit, offset, start, end } = request;
  const sorted = sortedScans(request);
  if (sorted.length === 0 || limit === undefined || (start ?? end) !== undefined) return undefined;
  const count = offset ? sql`${placeholder(limit)} + ${placeholder(offset)}` : placeholder(limit);
  const branches = waysOf(match).map((way) => {
    const scan = sorted.find((it) => it === way);
    if (scan !== undefined) return firstEntries(postings, scan, order, count);
    return sql`select id, number0, text0 from (${matchRows(postings, way)}) hit
      ${sortValue(postings, request, 0)}`;
  });
  // All that such a query matches has the same score.
  return sql`select distinct on (id) *, ${sql.lit(POINTS_PER_SCORE)} as points
    from (${unionOf(branches)}) firsts order by id, ${byValue(order[0]?.descending === true, 0)}`;
}

/** An entity counts once, at the first of its entries that the scan meets. */
function firstEntries(postings: Postings, scan: Scan, order: readonly HitOrder[], count: Sql): Sql {
  const descending = order[0]?.descending === true;
  const [value, other] = [column('p', scan.column), column('o', scan.column)];
  const way = sql.raw(descending ? ' desc' : '');
  const cut =
    order.length > 1
      ? sql` fetch first (${count}) rows with ties`
      : sql`, p.entity_id${way} limit ${count}`;
  const text = scan.column === 'value' ? value : sql`null::text collate "C"`;
  return sql`select p.entity_id as id, p.number as number0, ${text} as text0
    ${scanned(postings, scan, 'p')}
    and (select true ${scanned(postings, scan, 'o', sql`p.entity_id`)}
      and ${other} ${sql.raw(descending ? '>' : '<')} ${value} limit 1) is null
    order by ${value}${way}${cut}`;
}

function byValue(descending: boolean, at: number): Sql {
  const way = descending ? ' desc nulls last' : '';
  return sql.raw(`number${at}${way}, text${at}${way}`);
}

function waysOf(match: Match): readonly Match[] {
  return match.kind === 'best' ? match.matches : [match];
}

/** The scans of entries in a query that is one range or pattern of the first sort key. */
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
