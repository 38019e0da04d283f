import { CompiledQuery } from 'kysely';
import { expect } from 'vitest';
import type { TestGraph } from './graphs.js';

/** The rows that a statement's scans of tables and indexes came upon. None may read a table whole. */
export async function rowsScanned(
  graph: TestGraph,
  text: string,
  parameters: readonly unknown[],
): Promise<number> {
  const { rows } = await graph.kysely.executeQuery<{ 'QUERY PLAN': string }>(
    CompiledQuery.raw(`explain (analyze, timing off) ${text}`, [...parameters]),
  );
  const plan = rows.map((row) => row['QUERY PLAN']).join('\n');
  expect(plan).not.toContain('Seq Scan');
  const counts = [
    ...plan.matchAll(/Scan .*actual rows=([\d.]+) loops=(\d+)/g),
    ...plan.matchAll(/Rows Removed by .*: (\d+)/g),
  ];
  expect(counts).not.toEqual([]);
  return counts.reduce((sum, [, count, loops = 1]) => sum + Number(count) * Number(loops), 0);
}
