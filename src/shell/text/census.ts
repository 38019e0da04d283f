import type { Table } from '../../core/records.js';
import type { Census } from '../../store/census.js';
import { counted, figure } from './safe-text.js';

/** The number of nodes with that of each label, and likewise for relationships. */
export function censusLines(census: Census, only?: Table): string[] {
  const { nodes, relationships, labels, unlabelled, types } = census;
  const width = figure(Math.max(nodes, relationships)).length;
  const line = ([name, count]: [string, number]): string =>
    `  ${figure(count).padStart(width)}  ${name}`;
  const ofNodes = [
    counted(nodes, 'node'),
    ...Array.from(labels, line),
    ...(unlabelled > 0 ? [line(['(no label)', unlabelled])] : []),
  ];
  const ofRelationships = [counted(relationships, 'relationship'), ...Array.from(types, line)];
  if (only === undefined) return [...ofNodes, ...ofRelationships];
  return only === 'node' ? ofNodes : ofRelationships;
}
