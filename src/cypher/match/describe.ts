import { printExpression, printPattern } from '../syntax/print.js';
import type { Expression, NodePattern } from '../syntax/tree.js';
import type { Edge, PatternGraph } from './pattern-graph.js';

/** A pattern graph as Cypher, with the conditions that are given. For EXPLAIN. */
export function describeMatch(graph: PatternGraph, conditions: readonly Expression[]): string {
  const labelled = new Set<string>();
  const node = (variable: string): NodePattern => {
    const labels = labelled.has(variable) ? [] : (graph.nodes.get(variable) ?? []);
    labelled.add(variable);
    return { variable, labels, properties: undefined };
  };
  const print = (start: string, edges: readonly Edge[]): string =>
    printPattern({
      variable: undefined,
      shortest: undefined,
      nodes: [start, ...edges.map(({ right }) => right)].map(node),
      relationships: edges.map((it) => ({ ...it, variable: it.name, properties: undefined })),
    });
  const chains: Edge[][] = [];
  for (const edge of graph.edges) {
    if (chains.at(-1)?.at(-1)?.right === edge.left) chains.at(-1)?.push(edge);
    else chains.push([edge]);
  }
  const patterns = chains.map((edges) => print(edges[0]!.left, edges));
  for (const name of graph.nodes.keys()) if (!labelled.has(name)) patterns.push(print(name, []));
  const where = conditions.length === 0 ? '' : ` WHERE ${printConditions(conditions)}`;
  return `MATCH ${patterns.join(', ')}${where}`;
}

export function printConditions(operands: readonly Expression[]): string {
  const [only] = operands;
  const all: Expression = { kind: 'logical', operator: 'AND', operands };
  return printExpression(only && operands.length === 1 ? only : all);
}

/** Shows hidden names as `_1`, `_2` and so on, and leaves out those that come only once. */
export function tidy(descriptions: readonly string[]): string[] {
  const hidden = /`\0[^`]*`/g;
  const all = descriptions.flatMap((text) => text.match(hidden) ?? []);
  const repeated = [...new Set(all.filter((name, at) => all.indexOf(name) !== at))];
  const shown = (name: string): string =>
    repeated.includes(name) ? `_${repeated.indexOf(name) + 1}` : '';
  return descriptions.map((text) => text.replace(hidden, shown).replaceAll('-[]-', '--'));
}
