import type { Table } from '../../../core/records.js';
import type { UntypedGraph } from '../../../graph.js';
import { notFound } from '../../../store/read-records.js';
import type { Details } from '../wire.js';
import { shown } from './shown.js';

const MOST_PROPERTIES = 500;
const LONGEST_VALUE = 5000;

const PATTERNS = { node: '(it)', relationship: '()-[it]->()' };

/** It goes through Cypher, which alone tells the float 3.0 from the integer 3. */
export async function readDetails(
  graph: UntypedGraph,
  table: Table,
  id: number,
  signal: AbortSignal,
): Promise<Details> {
  const { rows } = await graph.query<{ properties: object }>(
    `MATCH ${PATTERNS[table]} WHERE id(it) = $id RETURN properties(it) AS properties`,
    { id },
    { integers: 'bigint', signal },
  );
  if (rows[0] === undefined) throw notFound(table, id);
  const entries = Object.entries(rows[0].properties).sort(([a], [b]) => (a < b ? -1 : 1));
  return {
    properties: entries
      .slice(0, MOST_PROPERTIES)
      .map(([key, value]) => [key, shown(value, LONGEST_VALUE)]),
    unlisted: Math.max(0, entries.length - MOST_PROPERTIES),
  };
}
