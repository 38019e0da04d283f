import { sql } from 'kysely';
import { readText, type Table } from '../../../core/records.js';
import { compile } from '../../../database/statement.js';
import { takeCensus } from '../../../store/census.js';
import type { Store } from '../../../store/store.js';
import { tableBytes } from '../../../store/table-bytes.js';
import type { Overview, Tally } from '../wire.js';

/** A larger table is sampled, so that opening the page never reads more of it than this. */
export const COUNTED_BYTES = 128 * 1024 * 1024;

const MOST_NAMES = 200;

/** Counts by label and type, from about `bytes` of each table at most. */
export async function readOverview(
  store: Store,
  bytes: number,
  signal: AbortSignal,
): Promise<Pick<Overview, 'nodes' | 'relationships'>> {
  const size = (table: Table): unknown => sql`${tableBytes(store, table)}::text`;
  const sizes = sql`select ${size('node')} as n, ${size('relationship')} as r`;
  const [row] = await store.database.run(compile(sizes), { signal });
  const share = (at: number): number => Math.min(1, bytes / Number(readText(row, at)));
  const shares = { node: share(0), relationship: share(1) };
  const census = await takeCensus(store, signal, shares);
  return {
    nodes: tally(census.nodes, census.labels, shares.node),
    relationships: tally(census.relationships, census.types, shares.relationship),
  };
}

function tally(total: number, counts: ReadonlyMap<string, number>, share: number): Tally {
  const scale = (count: number): number => Math.round(count / share);
  return {
    total: scale(total),
    names: [...counts].slice(0, MOST_NAMES).map(([name, count]) => [name, scale(count)]),
    unlisted: Math.max(0, counts.size - MOST_NAMES),
    estimated: share < 1,
  };
}
