import { sql } from 'kysely';
import { decodeLabels } from '../core/labels.js';
import { readText, type Table } from '../core/records.js';
import { compile, type Sql } from '../database/statement.js';
import type { Store } from './store.js';

/** What a graph holds. */
export interface Census {
  readonly nodes: number;
  readonly relationships: number;
  /** Nodes by label, the most first. A node counts under each of its labels. */
  readonly labels: ReadonlyMap<string, number>;
  /** Nodes that have no label. */
  readonly unlabelled: number;
  /** Relationships by type, the most first. */
  readonly types: ReadonlyMap<string, number>;
}

/**
 * Counts exactly, in one statement and so in one snapshot.
 *
 * @param shares Counts only the rows on this share of each table's pages, from 0 to 1.
 */
export async function takeCensus(
  store: Store,
  signal: AbortSignal,
  shares: Readonly<Record<Table, number>> = { node: 1, relationship: 1 },
): Promise<Census> {
  const rowsOf = (table: Table): Sql =>
    shares[table] < 1
      ? sql`${store.table(table)} tablesample system (${sql.lit(shares[table] * 100)}) repeatable (1)`
      : store.table(table);
  const query = sql`
    select 'node', labels, count(*)::text from ${rowsOf('node')} group by labels union all
    select 'relationship', type, count(*)::text from ${rowsOf('relationship')} group by type`;
  const totals = { nodes: 0, relationships: 0, unlabelled: 0 };
  const [labels, types] = [new Map<string, number>(), new Map<string, number>()];
  for (const row of await store.database.run(compile(query), { signal })) {
    const [name, count] = [readText(row, 1), Number(readText(row, 2))];
    if (readText(row) === 'relationship') {
      totals.relationships += count;
      types.set(name, count);
      continue;
    }
    const names = decodeLabels(name);
    totals.nodes += count;
    if (names.length === 0) totals.unlabelled += count;
    for (const label of names) labels.set(label, (labels.get(label) ?? 0) + count);
  }
  return { ...totals, labels: mostFirst(labels), types: mostFirst(types) };
}

function mostFirst(counts: ReadonlyMap<string, number>): Map<string, number> {
  return new Map([...counts].sort(([a, m], [b, n]) => n - m || (a < b ? -1 : 1)));
}
