import { sql } from 'kysely';
import type { Link } from '../../core/link.js';
import type { Sql } from '../../database/statement.js';
import type { Hop } from '../plan.js';
import { column, hasLabels, hasType } from './expressions.js';
import type { Frame } from './frame.js';

/** The relationships of a link, as a source to join. */
export interface LinkSource {
  readonly source: Sql;
  readonly near: Sql;
  readonly far: Sql;
  readonly farLabels: Sql;
  /** The tests of type and labels. The covering indexes answer them without the table. */
  readonly conditions: Sql[];
}

const SHARED = sql`id, type, start_id, end_id, properties, version`;

export function linkSource(table: Sql, link: Link, name: string): LinkSource {
  const tests = (labels: string): Sql[] => [
    ...hasType(column(name, 'type'), link.types),
    ...hasLabels(column(name, labels), link.labels),
  ];
  if (link.direction !== 'both') {
    const [near, far] = link.direction === 'out' ? ['start', 'end'] : ['end', 'start'];
    return {
      source: sql`${table} ${sql.raw(name)}`,
      near: column(name, `${near}_id`),
      far: column(name, `${far}_id`),
      farLabels: column(name, `${far}_labels`),
      conditions: tests(`${far}_labels`),
    };
  }
  // With no WHERE inside, the planner treats the halves as one table, and can use either index.
  const out = sql`select ${SHARED}, start_id as near, end_id as far, end_labels as labels, false as echo from ${table}`;
  const back = sql`select ${SHARED}, end_id, start_id, start_labels, start_id = end_id from ${table}`;
  return {
    source: sql`(${out} union all ${back}) ${sql.raw(name)}`,
    near: column(name, 'near'),
    far: column(name, 'far'),
    farLabels: column(name, 'labels'),
    // A loop is in both halves, and counts once.
    conditions: [...tests('labels'), sql`not ${column(name, 'echo')}`],
  };
}

export function addHop(frame: Frame, hop: Hop): Frame {
  const row = frame.compilation.name('r');
  const table = frame.compilation.table('relationship');
  const { source, near, far, farLabels, conditions } = linkSource(table, hop, row);
  frame.join(source, [sql`${near} = ${frame.currentId}`, ...conditions]);
  const id = column(row, 'id');
  frame.bindings.set(hop.relationshipAs, { table: 'relationship', id, row });
  frame.bindings.set(hop.as, {
    table: 'node',
    id: far,
    impliedLabels: hop.labels,
    labels: farLabels,
  });
  frame.current = hop.as;
  frame.path = [...frame.path, { ids: id, many: false }];
  frame.unique = false;
  frame.orderRun = 0;
  return frame;
}
