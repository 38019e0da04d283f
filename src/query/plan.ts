import type { LabelTest } from '../core/labels.js';
import type { Link } from '../core/link.js';
import type { Addition } from '../core/values/patch.js';
import type { Match } from './match.js';
import type { Parameter } from './parameter.js';
import type { Field, Predicate } from './predicate.js';
import type { TableStep, Terms } from './table-plan.js';

/** Names a node or relationship of each row. A step binds one by `as`, and reads one by `of`. */
export type Variable = number;

/**
 * A question about the graph, as immutable data. The steps make a table with one row per matching
 * path and one current variable, and the result says what to do with it.
 */
export interface Plan {
  readonly steps: readonly Step[];
  readonly result: Result;
}

export type Step =
  | { readonly kind: 'nodes'; readonly as: Variable; readonly labels: LabelTest }
  | RelationshipScan
  /** Starts at a node without reading it. */
  | { readonly kind: 'anchor'; readonly as: Variable; readonly id: Parameter }
  /** Follows a scan. Keeps the rows that match in their search entries, the best first. */
  | { readonly kind: 'search'; readonly match: Match }
  | Hop
  | Repeat
  | { readonly kind: 'where'; readonly predicate: Predicate }
  /** Makes an earlier variable the current one. */
  | { readonly kind: 'focus'; readonly of: Variable }
  /** Keeps one row per current variable, and ends the others. */
  | { readonly kind: 'distinct' }
  | Order
  | Slice
  | TableStep
  | { readonly kind: 'sample'; readonly limit: Parameter };

export interface RelationshipScan {
  readonly kind: 'relationships';
  readonly as: Variable;
  /** None means any. */
  readonly types: readonly string[];
  readonly startLabels: LabelTest;
  readonly endLabels: LabelTest;
}

export interface Hop extends Link {
  readonly kind: 'hop';
  readonly relationshipAs: Variable;
  readonly as: Variable;
}

/** Runs `body` from the current node between `min` and `max` times. */
export interface Repeat {
  readonly kind: 'repeat';
  /** The node that one round of the body starts from. */
  readonly startAs: Variable;
  readonly body: readonly Step[];
  readonly as: Variable;
  readonly min: Parameter;
  readonly max: Parameter;
  /** Whether `min` is at most 1, which allows a cheaper search. */
  readonly shallowMin: boolean;
  /** Whether no relationship may come twice. The body is then one hop and its filters. */
  readonly trail: boolean;
  /** Holds the ids of the relationships that were walked, in order. */
  readonly relationshipsAs?: Variable;
}

export interface Order {
  readonly kind: 'order';
  readonly field: Field;
  readonly descending: boolean;
  readonly collation?: string | undefined;
  /** Whether an index can give this order. */
  readonly indexed: boolean;
}

/** Takes rows in the chain's order, with ties broken by id and then by path. */
export interface Slice {
  readonly kind: 'slice';
  readonly offset?: Parameter | undefined;
  readonly limit?: Parameter | undefined;
  readonly fromEnd?: boolean;
  /** The sort keys of the row to go on from, as a result with `sortKeys` gave them. */
  readonly after?: { readonly keys: Parameter; readonly firstAbsent: boolean } | undefined;
}

export type RowLock = 'update' | 'share' | 'delete';

export type Result =
  | {
      readonly kind: 'records';
      readonly records: readonly { readonly of: Variable }[];
      /** Adds a last column, with the row's place in the order as a JSON array. */
      readonly sortKeys?: boolean;
      readonly lock?: RowLock | undefined;
    }
  | { readonly kind: 'values' | 'groups'; readonly field: Field }
  | { readonly kind: 'sum' | 'min' | 'max' | 'average'; readonly field: Field }
  | { readonly kind: 'count' | 'exists' }
  /** Each row's path, as far as its first `legs` hops and repeats lead. */
  | { readonly kind: 'paths'; readonly legs: number }
  | Terms
  | EndsOfEach
  | Update
  | Delete;

/**
 * For a plan whose anchor is a list of ids. Gives the record of each end node once, and one row
 * with no id, whose second column is a JSON list of each anchor's end ids in order. A null is far
 * cheaper to send and to read than text, so one stands for version 1 and for the usual labels.
 */
export interface EndsOfEach {
  readonly kind: 'endsOfEach';
  /** In their stored form. */
  readonly usualLabels: string;
}

/** Changes the current variable. Gives the count. */
export interface Update {
  readonly kind: 'update';
  readonly set: Parameter;
  readonly remove?: Parameter | undefined;
  readonly keepIfEqual?: Parameter | undefined;
  readonly increments: readonly (Omit<Addition, 'amount'> & { readonly amount: Parameter })[];
  readonly stamps: readonly Stamp[];
  readonly labels?: { readonly add: Parameter; readonly remove: Parameter } | undefined;
  /** Whether the steps are a scan and filters that match one row at most. Gives its record. */
  readonly single: boolean;
  /** Adds the ids of the rows to the count, with commas between them. */
  readonly listsIds?: boolean | undefined;
}

/** A value that every changed row of one label or type gets. */
export interface Stamp {
  readonly owner: string;
  readonly value: Parameter;
}

/** Deletes the current variable. Gives the count, and what stopped the deletion if anything did. */
export interface Delete {
  readonly kind: 'delete';
  readonly cascade: readonly DeleteRule[];
  readonly restrict: readonly DeleteRule[];
}

export interface DeleteRule {
  /** The label of the nodes whose deletion the rule is about. */
  readonly owner: string;
  readonly link: Link;
}
