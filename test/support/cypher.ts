import type { Graph, QueryChanges, QueryParameters } from 'kithgraph';

/** A query's rows, each as the list of its values. */
export async function table(graph: Graph, text: string, parameters?: QueryParameters) {
  const { columns, rows } = await graph.query(text, parameters);
  return rows.map((row) => columns.map((name) => row[name]));
}

/** The values of a query's first column. */
export async function column(graph: Graph, text: string, parameters?: QueryParameters) {
  return (await table(graph, text, parameters)).map(([value]) => value);
}

/** What a query changed, without the counts that are 0. */
export async function changesOf(graph: Graph, text: string, parameters?: QueryParameters) {
  const { changes } = await graph.query(text, parameters);
  return Object.fromEntries(
    Object.entries(changes).filter(([, count]) => count !== 0),
  ) as Partial<QueryChanges>;
}
