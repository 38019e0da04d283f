/**
 * The parts of a plan that treat rows as a table of many variables, as Cypher does, where a chain
 * has one current variable.
 */
import type { LabelTest } from '../core/labels.js';
import type { RECORD_COLUMNS, Table } from '../core/records.js';
import type { Domain } from '../core/values/domain.js';
import type { Parameter, ParameterType } from './parameter.js';
import type { Step, Variable } from './plan.js';
import type { Comparison, Predicate } from './predicate.js';

/** A value of each row. */
export type Term =
  | { readonly kind: 'given'; readonly value: Parameter }
  /** What the variable holds, or else its id. */
  | { readonly kind: 'variable'; readonly of: Variable }
  | { readonly kind: 'column'; readonly of: Variable; readonly name: RecordColumn }
  | StoredTerm
  /** A property as an index on this domain has it. */
  | IndexedTerm
  /** A property's value if it lies in the domain, also where it is stored as JSON. */
  | { readonly kind: 'within'; readonly value: StoredTerm; readonly domain: Domain }
  /** As jsonb that is equal for equal scalars, and `[]` for every list and map. */
  | { readonly kind: 'canonical'; readonly value: StoredTerm }
  /** As text, which tells 1 from 1.0. */
  | { readonly kind: 'spelled'; readonly value: StoredTerm }
  /** The lengths of some lists of relationships, added up. */
  | { readonly kind: 'length'; readonly lists: readonly Named[]; readonly plus: number }
  /** As JSON, the records of a list's relationships in order, or of their ends in any. */
  | { readonly kind: 'along'; readonly of: Variable; readonly table: Table };

export type RecordColumn = (typeof RECORD_COLUMNS)[Table][number];

export interface Named {
  readonly of: Variable;
}

/** A property in its stored form. */
export interface StoredTerm extends Named {
  readonly kind: 'stored';
  readonly key: string;
}

export interface IndexedTerm extends Named {
  readonly kind: 'indexed';
  readonly key: string;
  readonly domain: Domain;
}

export type TermPredicate =
  | {
      readonly kind: 'relate';
      readonly left: Term;
      readonly operator: Comparison | '<>' | 'not like' | 'in';
      readonly right: Term;
    }
  | { readonly kind: 'null'; readonly value: Term; readonly negated?: boolean }
  /** Whether a canonical value stands for a list or a map. */
  | { readonly kind: 'composite'; readonly value: Term }
  /** Whether a node has all of the labels, or a relationship one of the types. */
  | { readonly kind: 'named'; readonly of: Variable; readonly names: readonly string[] }
  /** Fails the statement once it has run too long. It is tested where the variables are joined. */
  | { readonly kind: 'timely'; readonly milliseconds: Parameter; readonly at: readonly Named[] }
  /** Whether a list of relationships lacks another relationship, or all of another list. */
  | { readonly kind: 'disjoint'; readonly of: Variable; readonly other: Named };

export type TableStep = Input | Bind | Union | Optional | Group | Rank;

/** Starts with a row for each place in some arrays of one length. */
export interface Input {
  readonly kind: 'input';
  /** Holds the place, from 1. */
  readonly as: Variable;
  readonly columns: readonly InputColumn[];
}

export interface InputColumn {
  readonly as: Variable;
  /** The type of each row's value. Arrays do not nest, so for a list `values` is of text. */
  readonly type: ParameterType;
  readonly values: Parameter;
}

/** Names the node or relationship with an id, without reading it. */
export interface Bind {
  readonly kind: 'bind';
  readonly as: Variable;
  readonly table: Table;
  readonly id: Term;
  /** Labels that the node is known to have. */
  readonly labels?: LabelTest;
}

/** Joins to each row the nodes that any of some runs of steps find, each of which binds `as`. */
export interface Union {
  readonly kind: 'union';
  readonly as: Variable;
  readonly branches: readonly (readonly Step[])[];
}

/** Joins what the steps find from each row. Where that is nothing, their variables are null. */
export interface Optional {
  readonly kind: 'optional';
  readonly steps: readonly Step[];
}

/** Tells, in a variable, whether a predicate holds for any row. */
export interface Doubt {
  readonly as: Variable;
  readonly when: Predicate;
}

/** Merges the rows that agree on some variables and values. Only those and the counts go on. */
export interface Group {
  readonly kind: 'group';
  readonly keep: readonly Named[];
  readonly values: readonly { readonly as: Variable; readonly value: Term }[];
  readonly counts: readonly Count[];
  readonly doubt?: Doubt | undefined;
}

export interface Count {
  readonly as: Variable;
  /** Counts where this is not null. Left out, it counts rows. */
  readonly value?: Term | undefined;
  readonly distinct: boolean;
}

/** Sorts across types, with null as the greatest, and takes a slice. */
export interface Rank {
  readonly kind: 'rank';
  readonly keys: readonly RankKey[];
  readonly offset?: Parameter | undefined;
  readonly limit?: Parameter | undefined;
  /** The first key as an index has it, if one does. */
  readonly index?: IndexedTerm | undefined;
  /** It is told in the first row. Lists and maps are not sorted, so it should cover them. */
  readonly doubt?: Doubt | undefined;
}

export interface RankKey {
  readonly value: Term;
  /** Whether the value is a canonical one, of any type. */
  readonly mixed: boolean;
  readonly descending: boolean;
}

/** A result of any columns, in the order of a `rank` or of one variable. */
export interface Terms {
  readonly kind: 'terms';
  readonly terms: readonly Term[];
  readonly orderBy?: Named | undefined;
  /** The most rows to give. */
  readonly most?: number | undefined;
}
