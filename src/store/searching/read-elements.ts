import { sql } from 'kysely';
import type { ElementIds, Records } from '../../core/graph-source.js';
import {
  readRecord,
  type NodeRecord,
  type RelationshipRecord,
  type Row,
} from '../../core/records.js';
import type { Snapshot } from '../../database/snapshot.js';
import { arrayText, type Sql } from '../../database/statement.js';
import { argument, outputs, recordColumns } from '../../query/compile/expressions.js';
import type { Store } from '../store.js';

/** The rows of nodes and relationships in one statement, of six columns. It takes values 0 and 1. */
export function elementsQuery(store: Store): Sql {
  const nodes = outputs([...recordColumns('node', 'n'), sql`null`, sql`null`]);
  // The subqueries hide the lists' lengths, so that one plan serves for all, and is kept.
  const ids = (slot: number): Sql => sql`any((select ${argument(slot, 'bigint[]')})::bigint[])`;
  return sql`select ${nodes} from ${store.table('node')} n where n.id = ${ids(0)}
    union all select ${outputs(recordColumns('relationship', 'r'))}
    from ${store.table('relationship')} r where r.id = ${ids(1)}`;
}

export function elementsValues({ nodes, relationships }: ElementIds): string[] {
  return [arrayText(nodes), arrayText(relationships)];
}

export function recordsIn(rows: readonly Row[]): Records {
  const nodes = new Map<number, NodeRecord>();
  const relationships = new Map<number, RelationshipRecord>();
  for (const row of rows) {
    if (row[4] === null) {
      const record = readRecord('node', row);
      nodes.set(record.id, record);
    } else {
      const record = readRecord('relationship', row);
      relationships.set(record.id, record);
    }
  }
  return { nodes, relationships };
}

export async function readElements(
  store: Store,
  snapshot: Snapshot,
  ids: ElementIds,
): Promise<Records> {
  if (ids.nodes.length + ids.relationships.length === 0) return recordsIn([]);
  const statement = store.plans.template('elements', elementsValues(ids), () =>
    elementsQuery(store),
  );
  return recordsIn(await snapshot.run(statement));
}

export function holdsAll(records: Records, ids: ElementIds): boolean {
  return (
    ids.nodes.every((id) => records.nodes.has(id)) &&
    ids.relationships.every((id) => records.relationships.has(id))
  );
}
