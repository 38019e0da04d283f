import { sql } from 'kysely';
import type { Part } from '../../core/graph-source.js';
import type { Table } from '../../core/records.js';
import type { Sql } from '../../database/statement.js';
import { all, hasLabels, hasType } from '../../query/compile/expressions.js';

/** The test for the rows that belong to a part of the graph. */
export function belongs({ types, labels }: Part, table: Table): Sql {
  if (table === 'node') return all(hasLabels(sql`labels`, labels));
  return all([
    ...hasType(sql`type`, types === 'all' ? [] : types),
    ...hasLabels(sql`start_labels`, labels),
    ...hasLabels(sql`end_labels`, labels),
  ]);
}
