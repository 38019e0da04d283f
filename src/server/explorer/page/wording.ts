import type { Subgraph } from '../wire.js';

const EXACT = new Intl.NumberFormat('en-US');
const ROUGH = new Intl.NumberFormat('en-US', { notation: 'compact', maximumSignificantDigits: 2 });

export function figure(count: number, capped = false): string {
  return `${EXACT.format(count)}${capped ? '+' : ''}`;
}

export function estimate(count: number): string {
  return `≈ ${ROUGH.format(count)}`;
}

/** Such as `1 node` or `100,000+ relationships`. */
export function amount(count: number, noun: string, capped = false): string {
  return `${figure(count, capped)} ${noun}${count === 1 && !capped ? '' : 's'}`;
}

export function sizeOf({ nodes, relationships }: Subgraph): string {
  return `${amount(nodes.length, 'node')}, ${amount(relationships.length, 'relationship')}`;
}

/** A label or a type as Cypher must have it written. */
export function cypherName(name: string): string {
  return /^[A-Za-z_]\w*$/.test(name) ? name : `\`${name.replaceAll('`', '``')}\``;
}
