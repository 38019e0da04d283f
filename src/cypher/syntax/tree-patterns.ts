import type { Expression } from './tree-expressions.js';

/** A chain of nodes: `relationships[i]` joins `nodes[i]` to `nodes[i + 1]`. */
export interface Pattern {
  /** The name of the path. */
  readonly variable: string | undefined;
  /** `shortestPath()` or `allShortestPaths()`. Checked: around exactly one relationship. */
  readonly shortest: 'one' | 'all' | undefined;
  readonly nodes: readonly NodePattern[];
  readonly relationships: readonly RelationshipPattern[];
}

export interface NodePattern {
  readonly variable: string | undefined;
  /** The node has all of these. */
  readonly labels: readonly string[];
  /** A map or, in CREATE alone, a parameter. */
  readonly properties: Expression | undefined;
}

export interface RelationshipPattern {
  readonly variable: string | undefined;
  /** As seen from the node on the left. */
  readonly direction: 'out' | 'in' | 'both';
  /** The relationship has one of these, or any type if there are none. */
  readonly types: readonly string[];
  /** With a range, the variable is a list of relationships. */
  readonly range: Range | undefined;
  readonly properties: Expression | undefined;
}

/** A number of hops, or the parameter that holds it. */
export type Bound = number | { readonly kind: 'parameter'; readonly name: string };

/** `*` is from 1 with no `max`, and `*2` is from 2 to 2. */
export interface Range {
  readonly min: Bound;
  readonly max: Bound | undefined;
}
