import type { Census } from '../../store/census.js';
import { counted, figure } from './safe-text.js';

/** The number of nodes with that of each label, and likewise for relationships. */
export function censusLines({ nodes, relationships, labels, unlabelled, types }: Census): string[] {
  const width = figure(Math.max(nodes, relationships)).length;
  const line = ([name, count]: [string, number]): string =>
    `  ${figure(count).padStart(width)}  ${name}`;
  return [
    counted(nodes, 'node'),
    ...Array.from(labels, line),
    ...(unlabelled > 0 ? [line(['(no label)', unlabelled])] : []),
    counted(relationships, 'relationship'),
    ...Array.from(types, line),
  ];
}
