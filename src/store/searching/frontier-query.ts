import { sql } from 'kysely';
import { isNone, type Ways } from '../../core/ways.js';
import type { Sql } from '../../database/statement.js';
import { all, argument, column, hasLabels, hasType } from '../../query/compile/expressions.js';
import type { Store } from '../store.js';
import { pack, storedNumber } from './packed-numbers.js';

/** A node that is only read ahead is given up when it has this many relationships one way. */
export const MOST_AHEAD_PER_NODE = 256;

/** All that decides the text of a frontier's statement. */
export interface FrontierShape {
  readonly ways: Ways;
  readonly cost: string | undefined;
  readonly nodeProperties: readonly string[];
  /** Whether to go on from the given nodes to others, breadth first. */
  readonly onward: boolean;
}

/**
 * Gives a row for each node: its id, and its outgoing and its incoming relationships. Each of those
 * is packed as the far id, its own id, its cost, and the far node's properties.
 *
 * Its values are the ids, and how many of them are needed rather than likely. To go onward it also
 * takes how many nodes to read in all, and the ids of some that it need not enter.
 */
export function frontierQuery(store: Store, shape: FrontierShape): Sql {
  const most = sql`case when f.place <= ${argument(1, 'bigint')}
    then ${sql.lit(store.limits.searchSteps + 1)} else ${sql.lit(MOST_AHEAD_PER_NODE)} end`;
  const list = (direction: 'out' | 'in'): Sql => {
    if (isNone(shape.ways[direction])) return sql`null::text`;
    const { cost, nodeProperties } = shape;
    const floats = [
      ...(cost === undefined ? [] : [storedNumber(sql`r.properties`, cost)]),
      ...nodeProperties.map((key) => storedNumber(sql`n.properties`, key)),
    ];
    const kept = cost === undefined ? sql`r.id` : sql`r.id, r.properties`;
    const farNode =
      nodeProperties.length === 0
        ? sql``
        : sql`left join lateral (select properties from ${store.table('node')}
            where id = r.far limit 1) n on true`;
    return sql`(select ${pack([sql`r.far`, sql`r.id`], floats)}
      from (${step(store, shape.ways, direction, kept)} limit ${most}) r ${farNode})`;
  };
  return sql`select f.id::text as c0, ${list('out')} as c1, ${list('in')} as c2
    from unnest(${shape.onward ? onward(store, shape.ways) : given()}) with ordinality f(id, place)`;
}

/** The subquery hides the list's length, so that one plan serves for all, and is kept. */
function given(): Sql {
  return sql`(select ${argument(0, 'bigint[]')})`;
}

/** A recursive query runs only as far as its rows are asked for, so the limit ends it. */
function onward(store: Store, ways: Ways): Sql {
  const steps = (['out', 'in'] as const)
    .filter((direction) => !isNone(ways[direction]))
    .map((direction) => step(store, ways, direction, sql`r.id`));
  return sql`array(with recursive f(id) as (
      select unnest(${given()})
      union select r.far from f, lateral (
        ${sql.join(steps, sql` union all `)} limit ${sql.lit(MOST_AHEAD_PER_NODE)}) r
      where r.far not in (select unnest((select ${argument(3, 'bigint[]')}))))
    select id from f limit (select ${argument(2, 'bigint')}))`;
}

function step(store: Store, ways: Ways, direction: 'out' | 'in', kept: Sql): Sql {
  const [near, far] = direction === 'out' ? ['start', 'end'] : ['end', 'start'];
  const types = ways[direction];
  const conditions = [
    sql`${column('r', `${near}_id`)} = f.id`,
    ...hasType(sql`r.type`, types === 'all' ? [] : types),
    ...hasLabels(column('r', `${far}_labels`), ways.labels),
  ];
  return sql`select ${column('r', `${far}_id`)} as far, ${kept}
    from ${store.table('relationship')} r where ${all(conditions)}`;
}
