import { sql } from 'kysely';
import type { Sql } from '../../database/statement.js';
import type { Clauses, Match, Repeated } from '../match.js';
import { belongsTo, column, placeholder } from './expressions.js';
import type { Frame } from './frame.js';
import { ofEntity, operand, phraseRows, scanRows, type Postings } from './postings.js';

/** Scores are compared as whole numbers, so that the order of a sum cannot break a tie. */
export const POINTS_PER_SCORE = 1_000_000;

/** Up to this many entities, testing each is quicker than reading a range or a pattern. */
const FEW = 1000;

/** The time to plan one union grows faster than the square of its branches. */
const WIDEST_UNION = 16;

/** Keeps the rows whose current variable matches, the best first. */
export function addSearch(frame: Frame, match: Match): Frame {
  const { compilation, currentId } = frame;
  const postings = { kind: frame.binding(frame.current).table, table: compilation.table };
  const hit = compilation.name('hit');
  const source = sql`(${hitsOf(matchRows(postings, match))}) ${sql.raw(hit)}`;
  frame.order = [
    { value: column(hit, 'points'), type: 'bigint', descending: true, nullable: false },
  ];
  return frame.join(source, [sql`${column(hit, 'id')} = ${currentId}`]);
}

/** One `id` for each entity among the rows, with its best score as `points`. */
export function hitsOf(rows: Sql): Sql {
  return sql`select id, (max(score) * ${sql.lit(POINTS_PER_SCORE)})::bigint as points
    from (${rows}) matched group by id`;
}

/**
 * An `id` and a `score` for each way in which an entity matches.
 *
 * @param entity The one entity to test, where {@link isWide} allows that.
 */
export function matchRows(postings: Postings, match: Match, entity?: Sql): Sql {
  switch (match.kind) {
    case 'scan':
      return scanRows(postings, match, entity);
    case 'phrase':
      return phraseRows(postings, match);
    case 'indexed': {
      const index = sql.lit(match.index);
      return sql`select entity_id as id, 1::float8 as score
        from ${postings.table(`${postings.kind}_entry`)} p
        where ${entity ? ofEntity('p', entity, index) : sql`index_id = ${index}`}`;
    }
    case 'owned':
      return sql`select id, 1::float8 as score from ${postings.table(postings.kind)}
        where ${belongsTo(postings.kind, match.owner, (name) => sql.raw(name))}`;
    case 'given':
      return sql`select id, score::float8
        from unnest(${placeholder(match.ids)}, ${placeholder(match.scores)}) given(id, score)`;
    case 'best':
      return unionOf(match.matches.map((it) => matchRows(postings, it, entity)));
    case 'clauses':
      return clauseRows(postings, match);
    case 'boost':
      return sql`select id, score * ${operand(match.factor)}::float8 as score
        from (${matchRows(postings, match.match, entity)}) boosted`;
  }
}

export function unionOf(queries: readonly Sql[]): Sql {
  if (queries.length === 0) return sql`select 0::bigint as id, 0::float8 as score where false`;
  if (queries.length > WIDEST_UNION) {
    const half = Math.ceil(queries.length / 2);
    const halves = [queries.slice(0, half), queries.slice(half)];
    return unionOf(halves.map((it) => sql`select * from (${unionOf(it)}) half offset 0`));
  }
  return sql.join(
    queries.map((query) => sql`(${query})`),
    sql` union all `,
  );
}

/**
 * Clauses are tallied by entity and not joined, so no estimate can make them slow, and planning is
 * quick however many there are. The sum of their scores counts by the share of them that match.
 */
function clauseRows(postings: Postings, { must, should, mustNot }: Clauses): Sql {
  const hasWide = [...must, ...should, ...mustNot].some(isWide);
  const lead = must.find((it): it is Match => hasWide && it.kind !== 'repeated' && !isWide(it));
  const rowsOf = (clause: Match | Repeated): Sql => {
    if (clause.kind === 'repeated') return repeatedRows(postings, clause);
    if (clause === lead) return sql`select * from leading_hits`;
    return onceEach(lead && isWide(clause) ? ledRows(postings, clause) : matchRows(postings, clause));
  };
  const tally = [mustNot, should, must].flatMap((clauses, at) =>
    clauses.map((it) => sql`select id, score, ${sql.lit(at - 1)} as role from (${rowsOf(it)}) clause`),
  );
  const count = (clauses: Clauses['must']): Sql =>
    sql.lit(clauses.reduce((sum, it) => sum + (it.kind === 'repeated' ? it.times : 1), 0));
  const first = lead && sql`with leading_hits as materialized (${onceEach(matchRows(postings, lead))}) `;
  return sql`${first ?? sql``}select id, sum(score) * count(*) / ${count([...must, ...should])} as score
    from (${unionOf(tally)}) tally group by id having min(role) >= 0 and sum(role) = ${count(must)}`;
}

function onceEach(rows: Sql): Sql {
  return sql`select id, max(score) as score from (${rows}) ways group by id`;
}

/** Tests each entity of a required clause if it has few, and else finds all that match. */
function ledRows(postings: Postings, match: Match): Sql {
  const few = sql`(select count(*) <= ${sql.lit(FEW)} from leading_hits)`;
  return sql`select tested.* from leading_hits, lateral (
      select * from (${matchRows(postings, match, sql`leading_hits.id`)}) own offset 0) tested
    where ${few} union all select * from (${matchRows(postings, match)}) every where not ${few}`;
}

function repeatedRows(postings: Postings, { match, times, lists }: Repeated): Sql {
  const columns = [
    sql`generate_series(1, ${sql.lit(times)})`,
    ...lists.map((list) => sql`unnest(${placeholder(list)})`),
  ];
  const names = ['place', ...lists.map((_, at) => `value${at}`)].join(', ');
  return sql`select own.* from rows from (${sql.join(columns)}) listed(${sql.raw(names)}),
    lateral (${onceEach(matchRows(postings, match))}) own`;
}

/** Whether it may cover much of an index, as a range or a pattern may. */
export function isWide(match: Match | Repeated): boolean {
  if (match.kind === 'indexed') return true;
  if (match.kind === 'boost') return isWide(match.match);
  if (match.kind === 'best') return match.matches.every(isWide);
  return match.kind === 'scan' && match.rank !== 'word';
}
