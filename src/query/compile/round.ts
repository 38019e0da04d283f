import { sql } from 'kysely';
import { LimitError } from '../../core/errors.js';
import type { Sql } from '../../database/statement.js';
import type { Repeat } from '../plan.js';
import { opened } from './carry.js';
import { all, hasLabels } from './expressions.js';
import type { Frame, PathPart } from './frame.js';

/** A search with no direction states its body four times, so nesting them multiplies the SQL. */
const MOST_ROUNDS = 256;

/** The relationship ids of a path, as one array. */
export function pathIds(path: readonly PathPart[]): Sql {
  const parts = path.map(({ ids, many }) => (many ? ids : sql`array[${ids}]`));
  return parts.length === 0 ? sql`'{}'::bigint[]` : sql`(${sql.join(parts, sql` || `)})`;
}

/**
 * One round of a repeat from one node, as a lateral source with the columns `id` and, unless only
 * the set of ends matters, `ids`. With `endLabels`, `fits` says whether the node has them. OFFSET 0
 * keeps it an index lookup per node: as a join, it could become a scan of the table at every level.
 *
 * @param around The frame whose variables the body may read.
 */
export function round(around: Frame, repeat: Repeat, from: Sql, setLike: boolean): Sql {
  if (++around.compilation.rounds > MOST_ROUNDS) {
    throw new LimitError(
      'The chain has too many hops() and repeat() calls, or nests them too deeply. Split it.',
    );
  }
  const start = around.clone().begin(repeat.startAs, { table: 'node', id: from });
  const body = opened(
    around.compilation.apply(start.branch(repeat.startAs), repeat.body, {
      setLike,
      reads: new Set(),
    }),
  );
  const ids = setLike ? sql`` : sql`, ${pathIds(body.path)} as ids`;
  const { labels = sql`null` } = body.binding(body.current);
  const fits = repeat.endLabels
    ? sql`, ${all(hasLabels(labels, repeat.endLabels))} as fits`
    : sql``;
  return sql`lateral (${body.select(sql`${body.currentId} as id${ids}${fits}`)} offset 0)`;
}
