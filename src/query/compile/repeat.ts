import { sql } from 'kysely';
import type { Repeat } from '../plan.js';
import { actsOnWhole, variablesRead } from '../steps.js';
import { withinBudget } from './budget.js';
import { Carry } from './carry.js';
import { column, placeholder } from './expressions.js';
import { Frame, type Sequel } from './frame.js';
import { addReach } from './reach.js';
import { round } from './round.js';

/** A row holds its whole path, so one this many relationships longer counts as one more. */
const LENGTH_OF_ONE_PATH = sql.lit(32);

/** Picks the cheapest recursion that gives the right rows. */
export function addRepeat(frame: Frame, repeat: Repeat, sequel: Sequel): Frame {
  if (actsOnWhole(repeat.body, true)) frame.order = [];
  if (actsOnWhole(repeat.body, !sequel.setLike)) return addLevels(frame, repeat);
  const live = frame.boundAmong(variablesRead(repeat.body, new Set(sequel.reads)));
  const listed = repeat.relationshipsAs !== undefined && sequel.reads.has(repeat.relationshipsAs);
  if (!sequel.setLike || listed || (repeat.trail && !repeat.shallowMin)) {
    return addWalks(frame, repeat, live);
  }
  return addReach(frame, repeat, live.length > 0 || frame.order.length > 0);
}

/** One row per path, within the budget. */
function addWalks(frame: Frame, repeat: Repeat, live: readonly number[]): Frame {
  const { compilation } = frame;
  const [walks, name] = [compilation.name('walks'), compilation.name('s')];
  const [walk, step] = [sql.raw(walks), sql.raw(compilation.name('step'))];
  const carry = new Carry(frame, live);
  const seed = sql`${carry.list}, ${frame.currentId} as id, 0 as depth, '{}'::bigint[] as ids`;
  const unused = repeat.trail ? sql` and not ${step}.ids && ${walk}.ids` : sql``;
  const query = sql`with recursive ${walk} as (
    (${frame.select(seed)})
    union all
    select ${carry.from(walks)}, ${step}.id, ${walk}.depth + 1, ${walk}.ids || ${step}.ids
    from ${walk} cross join ${round(carry.onto(walks), repeat, sql`${walk}.id`, false)} ${step}
    where ${walk}.depth < ${placeholder(repeat.max)}${unused})
    select *, sum(least(depth, 1) + cardinality(ids) / ${LENGTH_OF_ONE_PATH})
    over (rows unbounded preceding) as spent from ${walk}`;
  const kept = withinBudget(compilation, query);
  // By depth, so that the numbers of the rows from `min` on are the same on every run.
  const numbered = sql`select *,
    row_number() over (partition by ${carry.from('kept')}, ids order by depth) as copy
    from (${kept}) kept`;
  const uneven = hasUnevenRounds(repeat);
  const outer = carry.through(uneven ? numbered : kept, name);
  if (uneven) outer.copies = [...outer.copies, column(name, 'copy')];
  outer.where(sql`${column(name, 'depth')} >= ${placeholder(repeat.min)}`);
  outer.bindings.set(repeat.as, { table: 'node', id: column(name, 'id') });
  outer.current = repeat.as;
  const ids = column(name, 'ids');
  outer.path.push({ ids, many: true });
  if (repeat.relationshipsAs !== undefined) outer.held.set(repeat.relationshipsAs, ids);
  outer.unique = false;
  return outer;
}

/** Whether one path may be split into rounds in several ways, each of which is a row. */
function hasUnevenRounds({ body }: Repeat): boolean {
  return body.some(({ kind }) => kind === 'repeat') || !body.some(({ kind }) => kind === 'hop');
}

/** For a body with `distinct` or `limit`, which must see a whole level at once: one array each. */
function addLevels(frame: Frame, repeat: Repeat): Frame {
  const { compilation } = frame;
  const [source, name] = [compilation.name('s'), compilation.name('s')];
  const [levels, next] = [sql.raw(compilation.name('levels')), sql.raw(compilation.name('next'))];
  const start = new Frame(compilation)
    .join(sql`unnest(${levels}.ids) ${sql.raw(source)}(id)`)
    .begin(repeat.startAs, { table: 'node', id: column(source, 'id') });
  const body = compilation.apply(start, repeat.body, { setLike: false, reads: new Set() });
  // One row past the budget is enough to fail on, and keeps the array from growing further.
  const ends = sql`select id from (${body.select(sql`${body.currentId} as id`)}) ends
    limit ${sql.lit(compilation.limits.paths + 1)}`;
  const query = sql`with recursive ${levels}(depth, ids, spent) as (
    select 0, array(${frame.select(frame.currentId)}), 0::bigint
    union all
    select depth + 1, ${next}.ids, spent + cardinality(${next}.ids)
    from ${levels} cross join lateral (select array(${ends}) as ids offset 0) ${next}
    where depth < ${placeholder(repeat.max)} and cardinality(${levels}.ids) > 0)
    select node.id, row_number() over (partition by node.id) as place
    from (${withinBudget(compilation, sql`select * from ${levels}`)}) kept
    cross join unnest(ids) node(id) where depth >= ${placeholder(repeat.min)}`;
  const outer = new Frame(compilation).join(sql`(${query}) ${sql.raw(name)}`);
  outer.begin(repeat.as, { table: 'node', id: column(name, 'id') });
  // No relationships are kept, but rows with one node must still differ, for paging.
  outer.path = [{ ids: column(name, 'place'), many: false }];
  return outer;
}
