import { sql } from 'kysely';
import { isNone, type Ways } from '../../core/ways.js';
import type { Sql } from '../../database/statement.js';
import {
  all,
  argument,
  column,
  hasLabels,
  hasType,
  outputs,
} from '../../query/compile/expressions.js';
import type { Store } from '../store.js';
import { gathered, numberText } from './columns.js';

/** A node that is only read ahead is given up when it has this many relationships. */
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
 * Gives one row of columns. The first has the ids of the nodes, if it went onward. The next four
 * have their relationships: the node's place from 1, negated for an incoming one, the far id, the
 * id and the cost. The rest are {@link nodeColumns} of the far nodes, if any property is needed.
 *
 * Its values are the ids, and how many of them are needed rather than likely. To go onward it also
 * takes how many nodes to read in all, and the ids of some that it need not enter.
 */
export function frontierQuery(store: Store, shape: FrontierShape): Sql {
  const { ways, cost, nodeProperties, onward } = shape;
  // A loop may come twice, and is one step.
  const most = sql`case when f.place <= ${argument(1, 'bigint')}
    then ${sql.lit(2 * store.limits.searchSteps + 1)} else ${sql.lit(MOST_AHEAD_PER_NODE)} end`;
  const costText = cost === undefined ? sql`null` : numberText(sql`r.properties`, cost);
  const kept = (sign: Sql): Sql => sql`, ${sign}f.place as place, r.id, ${costText} as cost`;
  const lists = sql`select ${gathered(sql`r.place`)} as places, ${gathered(sql`r.far`)} as fars,
      ${gathered(sql`r.id`)} as ids, ${cost === undefined ? costText : gathered(sql`r.cost`)} as costs
    from unnest(${onward ? sql`reached.ids` : given()}) with ordinality f(id, place),
      lateral (${steps(store, ways, kept)} limit ${most}) r`;
  const columns = [
    onward ? sql`reached.ids` : sql`null`,
    ...['places', 'fars', 'ids', 'costs'].map((name) => column('lists', name)),
  ];
  const sources = [sql`lateral (${lists}) lists`];
  if (onward) sources.unshift(sql`(select ${reached(store, ways)} as ids offset 0) reached`);
  if (nodeProperties.length > 0) {
    sources.push(sql`lateral (${nodeColumns(store, sql`lists.fars`, nodeProperties)}) far`);
    columns.push(...['id', ...nodeProperties].map((_, at) => column('far', `c${at}`)));
  }
  return sql`select ${outputs(columns)} from ${sql.join(sources)}`;
}

/** The ids of those of the nodes that exist, and a column for each property. */
export function nodeColumns(store: Store, ids: Sql, keys: readonly string[]): Sql {
  const values = [sql`n.id`, ...keys.map((key) => numberText(sql`n.properties`, key))];
  return sql`select ${outputs(values.map(gathered))} from ${store.table('node')} n
    where n.id = any(${ids})`;
}

/** The subquery hides the list's length, so that one plan serves for all, and is kept. */
export function given(): Sql {
  return sql`(select ${argument(0, 'bigint[]')})::bigint[]`;
}

/** A recursive query runs only as far as its rows are asked for, so the limit ends it. */
function reached(store: Store, ways: Ways): Sql {
  return sql`array(with recursive f(id) as (
      select unnest(${given()})
      union select r.far from f,
        lateral (${steps(store, ways, () => sql``)} limit ${sql.lit(MOST_AHEAD_PER_NODE)}) r
      where r.far not in (select unnest((select ${argument(3, 'bigint[]')}))))
    select id from f limit (select ${argument(2, 'bigint')}))`;
}

/** The relationships of the node `f`. @param kept More columns, given the sign of the direction. */
function steps(store: Store, ways: Ways, kept: (sign: Sql) => Sql): Sql {
  const halves = (['out', 'in'] as const).map((direction) => {
    const [near, far, sign] = direction === 'out' ? ['start', 'end', ''] : ['end', 'start', '-'];
    const types = ways[direction];
    const conditions = [
      sql`${column('r', `${near}_id`)} = f.id`,
      ...(isNone(types) ? [sql`false`] : hasType(sql`r.type`, types === 'all' ? [] : types)),
      ...hasLabels(column('r', `${far}_labels`), ways.labels),
    ];
    return sql`select ${column('r', `${far}_id`)} as far${kept(sql.raw(sign))}
      from ${store.table('relationship')} r where ${all(conditions)}`;
  });
  return sql.join(halves, sql` union all `);
}
