import { GraphNode, GraphRelationship, type CypherBuilder, type Graph } from 'kithgraph';
import { expect } from 'vitest';
import { parse } from '../../src/cypher/syntax/parse.js';

/** A value in short: a node is its name, a relationship its type, and a path its nodes' names. */
function brief(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(brief).join(' ')}]`;
  if (value instanceof GraphNode) return String(value.properties.name);
  if (value instanceof GraphRelationship) return value.type;
  if (typeof value !== 'object' || value === null || !('nodes' in value)) return String(value);
  return (value.nodes as unknown[]).map(brief).join('-');
}

/** A query's rows in short, sorted, with a comma between columns. */
export async function briefRows(
  graph: Graph,
  query: string | CypherBuilder<object>,
  parameters?: unknown[] | Record<string, unknown>,
): Promise<string[]> {
  if (typeof query !== 'string')
    expect(parse(query.toCypher())).toStrictEqual(query.written.statement);
  const { rows } = await (typeof query === 'string'
    ? graph.query(query, parameters)
    : graph.query(query));
  return rows.map((row) => Object.values(row).map(brief).join(', ')).sort();
}
