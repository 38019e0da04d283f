import { CompiledQuery } from 'kysely';
import pg from 'pg';
import { expect } from 'vitest';
import { onCitus } from './citus.js';
import type { TestGraph } from './graphs.js';

/** The rows that a statement's scans of tables and indexes came upon. None may read a table whole. */
export async function rowsScanned(
  graph: TestGraph,
  text: string,
  parameters: readonly unknown[],
): Promise<number> {
  const explained = `explain (analyze, timing off) ${text}`;
  const { rows } = await graph.kysely.executeQuery<{ 'QUERY PLAN': string }>(
    onCitus ? withValues(explained, parameters) : CompiledQuery.raw(explained, [...parameters]),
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

/** Citus explains a statement without its parameters' values, though it runs it with them. */
function withValues(text: string, parameters: readonly unknown[]): CompiledQuery {
  const literal = (value: unknown) => (value === null ? 'null' : pg.escapeLiteral(String(value)));
  return CompiledQuery.raw(text.replace(/\$(\d+)/g, (_, at) => literal(parameters[at - 1])));
}
