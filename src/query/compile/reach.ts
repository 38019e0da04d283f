import { sql } from 'kysely';
import type { Sql } from '../../database/statement.js';
import type { Repeat } from '../plan.js';
import { withinBudget } from './budget.js';
import { all, column, hasLabels, placeholder } from './expressions.js';
import { Frame } from './frame.js';
import { round } from './round.js';

/**
 * A recursive UNION visits each node once only if the depth is no part of the row, yet the depth
 * is needed to stop at `max`. Postgres holds an interval's days and hours apart but compares their
 * sum, so n days less 24n hours equals zero to UNION, and still tells n. Rows come level by level,
 * so the one that is kept has the least depth.
 */
const TICK = sql`interval '1 day -24 hours'`;
const reveal = (hidden: Sql): Sql => sql`date_part('day', ${hidden})`;

/**
 * The distinct ends of a repeat, breadth first, in time linear in the graph.
 *
 * @param perRow Whether each row's ends are needed, because its variables or order live on.
 */
export function addReach(frame: Frame, repeat: Repeat, perRow: boolean): Frame {
  const { compilation } = frame;
  const name = compilation.name('s');
  const ends = { table: 'node', id: column(name, 'id') } as const;
  if (!perRow) {
    const outer = new Frame(compilation);
    const query = reach(outer, repeat, frame.select(sql`${frame.currentId} as id`));
    outer.join(sql`(${query}) ${sql.raw(name)}`).begin(repeat.as, ends).unique = true;
    return outer;
  }
  const query = reach(frame, repeat, sql`select ${frame.currentId} as id`);
  frame.join(sql`lateral (${query}) ${sql.raw(name)}`).begin(repeat.as, ends);
  frame.unique = false;
  frame.orderRun = 0;
  return frame;
}

function reach(around: Frame, repeat: Repeat, startIds: Sql): Sql {
  const [starts, found, step] = names(around, 'starts', 'reach', 'step');
  const [min, max] = [placeholder(repeat.min), placeholder(repeat.max)];
  const fits = fitness(around, repeat, starts, step);
  // Below `min` a node counts once per depth, which `phase` tells apart and the budget bounds.
  const early = sql`select id, phase${fits.name}, count(*) filter (where phase between 1 and ${min} - 1)
    over (rows unbounded preceding) as spent from ${found}`;
  const rows = repeat.shallowMin ? found : sql`(${withinBudget(around.compilation, early)}) kept`;
  const search = sql`with recursive ${starts} as (${startIds}), ${found}(id, phase, depth${fits.name}) as (
    select id, 0::bigint, interval '0'${fits.first} from ${starts}
    union
    select ${step}.id, least(${found}.phase + 1, ${min}), ${found}.depth + ${TICK}${fits.next}
    from ${found} cross join ${round(around, repeat, sql`${found}.id`, true)} ${step}
    where ${reveal(sql`${found}.depth`)} < ${max})
    select id from ${rows} where phase = ${min}${fits.test}`;
  const [hop] = repeat.body;
  if (!repeat.trail || hop?.kind !== 'hop' || hop.direction !== 'both') return search;
  const returned = sql`id in (${startsReturnedTo(around, repeat, starts)})`;
  return sql`${search} and (${min} = 0 or id not in (select id from ${starts}) or ${returned})`;
}

/** The column that tells whether a node has `endLabels`, which saves reading each end for them. */
function fitness(
  { compilation }: Frame,
  { endLabels }: Repeat,
  starts: Sql,
  step: Sql,
): Record<'name' | 'first' | 'next' | 'test', Sql> {
  if (endLabels === undefined) return { name: sql``, first: sql``, next: sql``, test: sql`` };
  const first = sql`, (select ${all(hasLabels(sql`labels`, endLabels))}
    from ${compilation.table('node')} own where own.id = ${starts}.id)`;
  return { name: sql`, fits`, first, next: sql`, ${step}.fits`, test: sql` and fits` };
}

/**
 * With no direction, the search gets back to a start by turning round on a relationship, which a
 * trail may not do. A start is a true end if another start leads to it or a cycle passes through
 * it. Each first relationship claims the nodes that it reaches first; where two claims meet within
 * `max`, there is such a trail. They meet halfway, so this search is half as deep.
 */
function startsReturnedTo(around: Frame, repeat: Repeat, starts: Sql): Sql {
  const [first, claims, step] = names(around, 'first', 'claims', 'step');
  const max = placeholder(repeat.max);
  const onward = (): Sql => sql`from ${claims}
    cross join ${round(around, repeat, sql`${claims}.id`, true)} ${step}
    where 2 * ${reveal(sql`${claims}.depth`)} < ${max} and ${step}.id not in (select id from ${starts})`;
  const origin = sql.raw(around.compilation.name('origin'));
  return sql`with recursive ${first} as (
    select ${origin}.id as origin, ${step}.id, row_number() over () as claim
    from (select distinct id from ${starts}) ${origin}
    cross join ${round(around, repeat, sql`${origin}.id`, true)} ${step}),
    ${claims}(id, depth, claim) as (
    select id, ${TICK}, claim * ${TICK} from ${first} where id not in (select id from ${starts})
    union
    select ${step}.id, ${claims}.depth + ${TICK}, ${claims}.claim ${onward()})
    select id from ${first} union all select origin from ${first} where claim in (
    select claim from (
    select claim, depth + case row_number() over w
    when 1 then lead(depth) over w else first_value(depth) over w end as length
    from (select id, claim, min(depth) as depth from (
    select id, claim, 1 as depth from ${first} where id not in (select id from ${starts})
    union all
    select ${step}.id, ${reveal(sql`${claims}.claim`)}::bigint, ${reveal(sql`${claims}.depth`)} + 1 ${onward()}
    ) arrivals group by id, claim) earliest
    window w as (partition by id order by depth)) meetings where length <= ${max})`;
}

function names(frame: Frame, ...prefixes: [string, string, string]): [Sql, Sql, Sql] {
  const name = (prefix: string): Sql => sql.raw(frame.compilation.name(prefix));
  return [name(prefixes[0]), name(prefixes[1]), name(prefixes[2])];
}
