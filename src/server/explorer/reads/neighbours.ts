import { sql } from 'kysely';
import { readId, readText } from '../../../core/records.js';
import { arrayText, compile, type Sql } from '../../../database/statement.js';
import { outputs } from '../../../query/compile/expressions.js';
import type { Store } from '../../../store/store.js';
import { SAMPLE, type Degree, type Group, type Subgraph } from '../wire.js';
import { withEnds } from './drawn.js';

/** Types that are listed for each direction. */
const MOST_TYPES = 50;

/** Counting stops at the first for one group, and at the second for all of a node's groups. */
const MOST_COUNTED = { group: 100_000, node: 1_000_000 };

const ENDS = {
  out: { near: sql`r.start_id`, far: sql`r.end_id` },
  in: { near: sql`r.end_id`, far: sql`r.start_id` },
};

/** Counts a node's relationships by type and direction. A loop counts once, as outgoing. */
export async function readDegree(store: Store, id: number, signal: AbortSignal): Promise<Degree> {
  const found = await readGroups(store, id, signal);
  const listed = found.filter((it) => it.place <= MOST_TYPES);
  const cap = Math.min(MOST_COUNTED.group, Math.floor(MOST_COUNTED.node / listed.length));
  const counting = eachGroup(listed, (direction) => {
    const first = firstOfGroup(store, id, direction, sql`true`, cap + 1);
    return sql`select count(*) from (${first}) counted`;
  });
  const query = sql`select count::text from (${counting}) counts order by place`;
  const rows = await store.database.run(compile(query), { signal, prepare: false });
  const groups = listed
    .map(({ type, direction }, at) => {
      const count = Number(readText(rows[at]));
      return { type, direction, count: Math.min(count, cap), capped: count > cap };
    })
    .filter((group) => group.count > 0);
  return {
    groups,
    total: groups.reduce((sum, group) => sum + group.count, 0),
    capped: listed.length < found.length || groups.some((group) => group.capped),
  };
}

/** Takes from the groups in turn, so that a rare type is not drowned by a common one. */
export async function sampleNeighbours(
  store: Store,
  id: number,
  { groups, except }: { groups: readonly Group[]; except: readonly number[] },
  signal: AbortSignal,
): Promise<Subgraph> {
  const undrawn = sql`r.id <> all(${arrayText(except)}::bigint[])`;
  const firsts = eachGroup(groups, (way) => firstOfGroup(store, id, way, undrawn, SAMPLE));
  const query = sql`select ${outputs([sql`id`, sql`type`, sql`start_id`, sql`end_id`])}
    from (${firsts}) firsts
    order by row_number() over (partition by place order by start_id, end_id, id), place
    limit ${sql.lit(SAMPLE)}`;
  const rows = await store.database.run(compile(query), { signal, prepare: false });
  const relationships = rows.map((row) => ({
    id: readId(row[0]),
    type: readText(row, 1),
    startId: readId(row[2]),
    endId: readId(row[3]),
  }));
  return withEnds(store, { nodes: [], relationships }, signal);
}

/** Skips through the index from one type to the next, and so reads one entry for each. */
async function readGroups(
  store: Store,
  id: number,
  signal: AbortSignal,
): Promise<(Group & { place: number })[]> {
  const types = (direction: Group['direction']): Sql => {
    const next = (after: Sql): Sql => sql`(select r.type from ${store.table('relationship')} r
      where ${ENDS[direction].near} = ${id} and r.type > ${after} order by r.type limit 1)`;
    return sql`(with recursive t (type, place) as (select ${next(sql`''`)}, 1 union all
        select ${next(sql`t.type`)}, place + 1 from t
        where type is not null and place <= ${sql.lit(MOST_TYPES)})
      select ${sql.lit(direction)}::text, type, place::text from t where type is not null)`;
  };
  const query = sql`${types('out')} union all ${types('in')}`;
  const rows = await store.database.run(compile(query), { signal });
  return rows.map((row) => ({
    direction: readText(row) === 'out' ? 'out' : 'in',
    type: readText(row, 1),
    place: Number(readText(row, 2)),
  }));
}

/** Runs a subquery for each group `g`, and gives its rows with the group's `place` in the list. */
function eachGroup(groups: readonly Group[], rows: (direction: Group['direction']) => Sql): Sql {
  const [types, ways] = [groups.map((it) => it.type), groups.map((it) => it.direction)];
  const half = (direction: Group['direction']): Sql => sql`select g.place, found.*
    from unnest(${arrayText(types)}::text[], ${arrayText(ways)}::text[])
      with ordinality g (type, direction, place), lateral (${rows(direction)}) found
    where g.direction = ${sql.lit(direction)}`;
  return sql`${half('out')} union all ${half('in')}`;
}

/** In the order of the covering index, so that the scan ends at the limit. */
function firstOfGroup(
  store: Store,
  id: number,
  direction: Group['direction'],
  condition: Sql,
  most: number,
): Sql {
  const { near, far } = ENDS[direction];
  const noLoop = direction === 'in' ? sql`and ${far} <> ${id}` : sql``;
  return sql`select r.id, r.type, r.start_id, r.end_id from ${store.table('relationship')} r
    where ${near} = ${id} and r.type = g.type collate "C" ${noLoop} and ${condition}
    order by ${far}, r.id limit ${sql.lit(most)}`;
}
