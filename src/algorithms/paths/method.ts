import type { Bounds } from './bounded.js';
import type { CostFunction, StoredCosts } from './costs.js';
import type { Estimate } from './estimates.js';

type Enumerating =
  | { readonly kind: 'all' }
  | { readonly kind: 'simple' }
  | { readonly kind: 'withLength'; readonly length: number };

interface Weighted {
  readonly cost: StoredCosts | CostFunction;
}

/** Which paths a finder looks for. */
export type Method =
  | Enumerating
  | { readonly kind: 'shortest' }
  | (Weighted & { readonly kind: 'dijkstra' })
  | (Weighted & { readonly kind: 'cheapest'; readonly k: number })
  | (Weighted & { readonly kind: 'aStar'; readonly estimate: Estimate });

export function boundsOf(method: Enumerating, maxDepth: number): Bounds {
  return method.kind === 'withLength'
    ? { least: method.length, most: Math.min(method.length, maxDepth), trails: false }
    : { least: 0, most: maxDepth, trails: method.kind === 'all' };
}
