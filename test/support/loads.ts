import type { BulkLoad, Graph } from 'kithgraph';
import { sql } from 'kysely';
import { expect } from 'vitest';
import { attempt, ROOT } from './programs.js';

/** Enough rows that a load into an empty graph builds its indexes afterwards. */
export const LARGE = 2000;

/** Enough rows that one batch is written while the load is still running. */
export const PAST_A_BATCH = 4200;

/** Adds nodes numbered from 0, each linked to the next, and gives their ids. */
export async function addLine(load: BulkLoad, length: number, label = 'Stop'): Promise<number[]> {
  const ids: number[] = [];
  for (let n = 0; n < length; n++) {
    ids.push(await load.node(label, { n }));
    if (n > 0) await load.relationship(ids[n - 1]!, 'NEXT', ids[n]!);
  }
  return ids;
}

export async function countsOf(graph: Graph): Promise<{ nodes: number; relationships: number }> {
  return { nodes: await graph.nodes.count(), relationships: await graph.relationships.count() };
}

/** The definition of each valid index and constraint in a graph's schema. */
export async function indexesOf(graph: Graph): Promise<string[]> {
  const { rows } = await sql<{ definition: string }>`
    select pg_get_indexdef(indexrelid) as definition from pg_index join pg_class on oid = indexrelid
    where indisvalid and relnamespace = ${graph.schema}::regnamespace
    union all select conname || ' ' || pg_get_constraintdef(oid) from pg_constraint
    where convalidated and connamespace = ${graph.schema}::regnamespace
    order by 1`.execute(graph.kysely);
  return rows.map(({ definition }) => definition);
}

/** Runs a process that dies once its load has dropped indexes and written rows. */
export async function killLoad(url: string, schema: string): Promise<void> {
  const args = ['--import', 'tsx', 'test/support/dying-load.ts', url, schema];
  const { status, stderr } = await attempt(process.execPath, args, { cwd: ROOT });
  expect({ status, stderr }).toEqual({ status: 'SIGKILL', stderr: '' });
}
