import { ANY_LABELS, type LabelTest } from './labels.js';
import type { Link } from './link.js';

/** Some relationship types. The empty list is none. */
export type Types = readonly string[] | 'all';

/** The relationships that a search may follow from a node. */
export interface Ways {
  readonly out: Types;
  readonly in: Types;
  /** What the node at the far end must be. */
  readonly labels: LabelTest;
}

export const EVERY_WAY: Ways = { out: 'all', in: 'all', labels: ANY_LABELS };

export function waysOf({ direction, types, labels }: Link): Ways {
  const chosen = types.length === 0 ? 'all' : types;
  return { out: direction === 'in' ? [] : chosen, in: direction === 'out' ? [] : chosen, labels };
}

export function reverseWays(ways: Ways): Ways {
  return { out: ways.in, in: ways.out, labels: ways.labels };
}

export function joinTypes(first: Types, second: Types): Types {
  return first === 'all' || second === 'all' ? 'all' : [...new Set([...first, ...second])].sort();
}

export function isNone(types: Types): boolean {
  return types !== 'all' && types.length === 0;
}

export function includesType(types: Types, type: string): boolean {
  return types === 'all' || types.includes(type);
}

export function coversTypes(held: Types, wanted: Types): boolean {
  return held === 'all' || (wanted !== 'all' && wanted.every((type) => held.includes(type)));
}
