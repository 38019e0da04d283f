import { GraphNode } from '../../../core/graph-node.js';
import { GraphRelationship } from '../../../core/graph-relationship.js';
import { parse } from '../../../cypher/syntax/parse.js';
import type { Expression, Statement } from '../../../cypher/syntax/tree.js';
import { forQuery } from '../../api/cypher.js';
import type { Exchange } from '../../exchange.js';
import { MOST_DRAWN, type Answer, type DrawnNode, type DrawnRelationship } from '../wire.js';
import { drawnNode, drawnRelationship, withEnds } from './drawn.js';
import { shown } from './shown.js';

const MOST_ROWS = 1000;
const LONGEST_CELL = 500;

/** Runs a statement, and gives its first rows both as a table and as a drawing. */
export async function answer(exchange: Exchange, text: string): Promise<Answer> {
  const { graph, signal } = exchange;
  const cypher = await graph.cypher();
  const whole = cypher.prepare(text);
  const prepared = whole.writes
    ? whole
    : cypher.prepareTree(limited(parse(text, graph.store.limits)));
  const { columns, changes, ...result } = await forQuery(exchange, text, () =>
    cypher.execute(prepared, {}, { ...exchange.queryOptions, integers: 'bigint' }),
  );
  const rows = result.rows.slice(0, MOST_ROWS).map((row) => columns.map((name) => row[name]));
  const { moreToDraw, ...found } = gather(rows);
  return {
    columns,
    rows: rows.map((row) => row.map((value) => shown(value, LONGEST_CELL))),
    moreRows: result.rows.length > MOST_ROWS,
    subgraph: await withEnds(graph.store, found, signal),
    moreToDraw,
    changes: Object.fromEntries(Object.entries(changes).filter(([, count]) => count > 0)),
  };
}

/**
 * Gives a RETURN with no LIMIT one just past a full table, so that the database stops there. A
 * plain UNION is left alone, since it may need every row to find that many different ones.
 */
function limited(statement: Statement): Statement {
  if (statement.kind !== 'query' || statement.explain || !statement.query.all) return statement;
  const limit: Expression = { kind: 'literal', value: BigInt(MOST_ROWS + 1) };
  const branches = statement.query.branches.map((clauses) =>
    clauses.map((it) => (it.kind === 'return' ? { ...it, limit: it.limit ?? limit } : it)),
  );
  return { ...statement, query: { ...statement.query, branches } };
}

/** The nodes and relationships in some values, however deep, as far as the drawing has room. */
function gather(values: unknown): Answer['subgraph'] & { moreToDraw: boolean } {
  const nodes = new Map<number, DrawnNode>();
  const relationships = new Map<number, DrawnRelationship>();
  const places = new Set<number>();
  let moreToDraw = false;
  const makeRoom = (ids: number[], room = true): boolean => {
    const fresh = ids.filter((id) => !places.has(id));
    const fits = room && places.size + fresh.length <= MOST_DRAWN.nodes;
    if (fits) for (const id of fresh) places.add(id);
    else moreToDraw = true;
    return fits;
  };
  const visit = (value: unknown): void => {
    if (value instanceof GraphNode) {
      if (!nodes.has(value.id) && makeRoom([value.id])) nodes.set(value.id, drawnNode(value));
    } else if (value instanceof GraphRelationship) {
      const room = relationships.has(value.id) || relationships.size < MOST_DRAWN.relationships;
      if (!makeRoom([value.startId, value.endId], room)) return;
      relationships.set(value.id, drawnRelationship(value));
    } else if (typeof value === 'object' && value !== null) Object.values(value).forEach(visit);
  };
  visit(values);
  return { nodes: [...nodes.values()], relationships: [...relationships.values()], moreToDraw };
}
