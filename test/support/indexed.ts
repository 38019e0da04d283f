import type { GraphNode, Hit, IndexOptions, IndexQuery, IndexQueryOptions } from 'kithgraph';
import type { IndexValue } from 'kithgraph';
import type { TestGraph } from './graphs.js';

export type Entries = Record<string, IndexValue | IndexValue[]>;

let indexesMade = 0;

export const namesOf = (found: readonly (GraphNode | Hit<GraphNode>)[]) =>
  found.map((it) => ('entity' in it ? it.entity : it).properties.name).join(' ');

/** A new index, and a node of each name with its entries. A text alone goes under `title`. */
export async function indexed<Name extends string>(
  graph: TestGraph,
  options: IndexOptions,
  contents: Record<Name, Entries | string>,
) {
  const index = await graph.indexes.forNodes(`index ${++indexesMade}`, options);
  const nodes = {} as Record<Name, GraphNode>;
  for (const [name, given] of Object.entries<Entries | string>(contents)) {
    const node = (nodes[name as Name] = await graph.nodes.create([], { name }));
    const entries = Object.entries(typeof given === 'string' ? { title: given } : given);
    await index.addMany(entries.map(([key, value]) => [node, key, value]));
  }
  const ranked = async (query: string | IndexQuery, more?: IndexQueryOptions) =>
    namesOf(await index.query('title', query, more));
  const found = async (query: string | IndexQuery, more?: IndexQueryOptions) =>
    (await ranked(query, more)).split(' ').sort().join(' ');
  return { index, nodes, ranked, found };
}
