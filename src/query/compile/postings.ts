import { sql } from 'kysely';
import type { SearchTable, Table } from '../../core/records.js';
import type { Sql } from '../../database/statement.js';
import type { Listed, Near, Phrase, Scan, ScanTest, SearchField } from '../match.js';
import { all, any, column, literal, placeholder } from './expressions.js';

/** The tables that a search reads. */
export interface Postings {
  /** The kind of its entities. */
  readonly kind: Table;
  table(name: Table | SearchTable): Sql;
}

/** A value of a match, which in a repeated one comes from the source `listed`. */
export function operand(value: Listed): Sql {
  if (value.list === undefined) return placeholder(value);
  return sql.raw(`listed.value${value.list}::${value.type}`);
}

/** The rows of one field. Both parts are literals, so that a prepared plan knows its size. */
export function inField(row: string, { index, key }: SearchField): Sql {
  return sql`${column(row, 'index_id')} = ${sql.lit(index)}
    and ${column(row, 'key')} = ${literal(key)}`;
}

/**
 * The rows of one entity in an index. The sum hides the index from the planner, which with no
 * statistics might else read through a whole field for each entity.
 */
export function ofEntity(row: string, id: Sql, index: Sql, key?: Sql): Sql {
  return all([
    sql`${column(row, 'entity_id')} = ${id} and ${column(row, 'index_id')} + 0 = ${index}`,
    ...(key === undefined ? [] : [sql`${column(row, 'key')} = ${key}`]),
  ]);
}

/** The entries or terms that a scan finds, as `row`, among all or those of one entity. */
export function scanned(postings: Postings, scan: Scan, row: string, entity?: Sql): Sql {
  const { field } = scan;
  const table = postings.table(`${postings.kind}_${scan.column === 'term' ? 'term' : 'entry'}`);
  const rows = entity
    ? ofEntity(row, entity, sql.lit(field.index), literal(field.key))
    : inField(row, field);
  return sql`from ${table} ${sql.raw(row)} where ${rows} and ${passes(scan, row)}`;
}

export function passes(scan: Scan, row: string): Sql {
  const tests = scan.tests.map((test) => condition(test, scan, row));
  if (scan.column === 'term') return all(tests);
  const isNumber = sql.raw(`${row}.number is ${scan.column === 'number' ? 'not ' : ''}null`);
  // Only an index that keeps its values has such tests, and its trigrams are under this flag.
  const readsText = scan.tests.some(({ on }) => on !== 'stored');
  return all([isNumber, ...(readsText ? [column(row, 'is_term')] : []), ...tests]);
}

/** An `id` and a `score` for each entry or term that passes. */
export function scanRows(postings: Postings, scan: Scan, entity?: Sql): Sql {
  const factors = [
    scan.column === 'term' && scan.rank !== 'flat'
      ? weight(sql`p.frequency`, sql`p.length`)
      : sql`1::float8`,
    ...(scan.rank === 'word' ? [sql`(select ${rarity()} ${scanned(postings, scan, 'q')})`] : []),
    ...(scan.closeness ?? []).map((patterns) => {
      return sql`case when ${whole(scan, 'p')} like any(${operand(patterns)})
        then 1 else 0.5::float8 end`;
    }),
  ];
  return sql`select p.entity_id as id, ${sql.join(factors, sql` * `)} as score
    ${scanned(postings, scan, 'p', entity)}`;
}

/** The btree alone tells which entries have all the terms. Only their positions are read. */
export function phraseRows(postings: Postings, phrase: Phrase): Sql {
  const terms = postings.table(`${postings.kind}_term`);
  const distinct = operand(phrase.distinct);
  const lists = [phrase.terms, phrase.lows, phrase.highs, phrase.counts].map(operand);
  // width_bucket counts the positions up to one by a binary search, in an array unpacked by `||`.
  const upTo = (end: Sql): Sql => sql`width_bucket(place - anchor.low + ${end}, need.positions)`;
  const fits = sql`with needs as materialized (
      select low, high, times, (select p.positions::bigint[] || '{}' from ${terms} p
        where ${inField('p', phrase.field)} and p.term = wanted.term
        and p.entity_id = found.entity_id and p.entry_id = found.entry_id) as positions
      from unnest(${sql.join(lists)}) wanted(term, low, high, times))
    select true from needs anchor, unnest(anchor.positions) place where (
      select true from needs need
      where ${upTo(sql`need.high`)} - ${upTo(sql`need.low - 1`)} < need.times limit 1) is null
    limit 1`;
  return sql`select entity_id as id,
      cardinality(${distinct}) * ${weight(sql`1`, sql`length`)} * ${rarity(sql` over ()`)} as score
    from (select p.entity_id, p.entry_id, min(p.length) as length from ${terms} p
      where ${inField('p', phrase.field)} and p.term = any(${distinct}) group by 1, 2
      having count(*) = cardinality(${distinct}) offset 0) found
    where (${fits})`;
}

/** 1 for a field of one word. It rises toward twice that with repeats, and falls with length. */
function weight(frequency: Sql, length: Sql): Sql {
  return sql`(4 * ${frequency}::float8 / (${frequency} + 1) / (2 + ln(${length}::float8)))`;
}

/**
 * 1 for a word that comes once, and a half for one that comes a thousand times. It does not depend
 * on the size of the index, which every writer would have to keep count of.
 */
function rarity(window: Sql = sql``): Sql {
  return sql`(ln(1 + 1e6::float8 / greatest(count(*)${window}, 1)) / ln(1 + 1e6::float8))`;
}

function condition(test: ScanTest, scan: Scan, row: string): Sql {
  if (test.on === 'near') return isNear(test, whole(scan, row));
  const value = test.on === 'whole' ? whole(scan, row) : column(row, scan.column);
  return sql`${value} ${sql.raw(test.operator)} ${operand(test.value)}`;
}

function isNear({ patterns, word, edits, pieces }: Near, text: Sql): Sql {
  const [most, wanted] = [sql.lit(edits), operand(word)];
  const likely = pieces.map((piece) => sql`${text} like ${operand(piece)}`);
  return sql`${any(likely)} and case
    when abs(length(${text}) - length(${wanted})) > ${most} then false
    when length(translate(${text}, ${wanted}, '')) > ${most} then false
    else ${text} like any(${operand(patterns)}) end`;
}

function whole(scan: Scan, row: string): Sql {
  return sql`coalesce(${column(row, 'whole')}, ${column(row, scan.column)})`;
}
