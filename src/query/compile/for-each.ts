import { sql } from 'kysely';
import type { Sql } from '../../database/statement.js';
import type { EndsOfEach } from '../plan.js';
import { argument, literal, outputs } from './expressions.js';
import type { Frame } from './frame.js';
import { inOrder, type Read } from './reads.js';

/** What stands for the anchor's id in a plan that runs for each of a list of them. */
export const OWNER_ID = sql`owner.id`;

const OWNERS = sql`unnest(${argument(0, 'bigint[]')}) with ordinality owner(id, place)`;

/** A read's rows for each anchor. Every row ends with the place of its anchor, from 1. */
export function readForEach({ columns, select }: Read): Sql {
  return sql`select found.*, owner.place::text as place
    from ${OWNERS} cross join lateral (${select(outputs(columns))}) found`;
}

/**
 * The result `endsOfEach`. Fetching the nodes by one array reads each once and in the order of the
 * index, which takes about 0.7 of the time of joining them to each anchor.
 */
export function compileEndsOfEach(frame: Frame, { usualLabels }: EndsOfEach): Sql {
  const labels = sql`nullif(ends.labels, ${literal(usualLabels)})`;
  const record = [sql`ends.id`, sql`nullif(ends.version, 1)`, sql`ends.properties`, labels];
  const ids = inOrder(frame, []).select(frame.currentId);
  // json_agg gives the same, but more slowly.
  const lists = sql`'[[' || string_agg(array_to_string(ids, ','), '],[' order by place) || ']]'`;
  return sql`with found as materialized (select owner.place, array(${ids}) as ids from ${OWNERS})
    select ${outputs(record)} from ${frame.compilation.table('node')} ends
    where ends.id = any(array(select unnest(ids) from found))
    union all select null, ${lists}, null, null from found`;
}
