/**
 * The syntax tree, which text and the builder both make. It is plain data: a field that is absent
 * is `undefined`, and where a node stood in the text is kept apart, in `positions.ts`, so that two
 * trees that mean the same are deeply equal.
 */
import type { Expression } from './tree-expressions.js';
import type { Pattern } from './tree-patterns.js';

export type * from './tree-expressions.js';
export type * from './tree-patterns.js';

export type Statement = QueryStatement | SchemaCommand;

export interface QueryStatement {
  readonly kind: 'query';
  readonly explain: boolean;
  readonly query: Query;
}

/** One run of clauses, or several joined by UNION. */
export interface Query {
  readonly branches: readonly (readonly Clause[])[];
  /** `false` if UNION, without ALL, removes repeated rows. `true` for one branch. */
  readonly all: boolean;
}

export type Clause =
  | MatchClause
  | UnwindClause
  | WithClause
  | ReturnClause
  | CallClause
  | CreateClause
  | MergeClause
  | SetClause
  | DeleteClause
  | ForeachClause;

export interface MatchClause {
  readonly kind: 'match';
  readonly optional: boolean;
  readonly patterns: readonly Pattern[];
  readonly where: Expression | undefined;
}

export interface UnwindClause {
  readonly kind: 'unwind';
  readonly list: Expression;
  readonly variable: string;
}

export interface ProjectionItem {
  readonly expression: Expression;
  /** The alias, or else the expression as it was written. */
  readonly name: string;
}

export interface SortItem {
  readonly expression: Expression;
  readonly descending: boolean;
}

export interface Projection {
  readonly distinct: boolean;
  /** Never set in a checked tree, where the variables are among the items. */
  readonly star: boolean;
  readonly items: readonly ProjectionItem[];
  readonly orderBy: readonly SortItem[];
  readonly skip: Expression | undefined;
  readonly limit: Expression | undefined;
}

export interface WithClause extends Projection {
  readonly kind: 'with';
  readonly where: Expression | undefined;
}

export interface ReturnClause extends Projection {
  readonly kind: 'return';
}

export interface YieldItem {
  readonly column: string;
  readonly variable: string;
}

export interface CallClause {
  readonly kind: 'call';
  /** With its namespace: `db.labels`. */
  readonly procedure: string;
  /** Without brackets, the arguments are the parameters of the same names. Checked: a list. */
  readonly args: readonly Expression[] | undefined;
  /** Checked: a list. */
  readonly yields: readonly YieldItem[] | '*' | undefined;
  readonly where: Expression | undefined;
}

export interface CreateClause {
  readonly kind: 'create';
  readonly patterns: readonly Pattern[];
}

export interface MergeClause {
  readonly kind: 'merge';
  readonly pattern: Pattern;
  readonly onCreate: readonly SetItem[];
  readonly onMatch: readonly SetItem[];
}

/** SET or REMOVE. `REMOVE n.key` is `SET n.key = null`. */
export interface SetClause {
  readonly kind: 'set';
  readonly items: readonly SetItem[];
}

export type SetItem =
  | {
      readonly kind: 'set-property';
      readonly subject: Expression;
      readonly key: string;
      readonly value: Expression;
    }
  | {
      /** `n = map` and `n += map`. */
      readonly kind: 'replace-properties' | 'merge-properties';
      readonly variable: string;
      readonly value: Expression;
    }
  | {
      readonly kind: 'add-labels' | 'remove-labels';
      readonly variable: string;
      readonly labels: readonly string[];
    };

export interface DeleteClause {
  readonly kind: 'delete';
  readonly detach: boolean;
  readonly targets: readonly Expression[];
}

export interface ForeachClause {
  readonly kind: 'foreach';
  readonly variable: string;
  readonly list: Expression;
  /** Only clauses that write. */
  readonly clauses: readonly Clause[];
}

/** What an index or a unique constraint covers. */
export interface SchemaTarget {
  readonly element: 'node' | 'relationship';
  /** The label, or the relationship's type. */
  readonly label: string;
  readonly properties: readonly string[];
}

export type SchemaCommand =
  | {
      readonly kind: 'create-schema';
      readonly object: 'index' | 'constraint';
      readonly name: string | undefined;
      readonly target: SchemaTarget;
      readonly ifNotExists: boolean;
    }
  | {
      /** Has a name or, in the older form, a target. */
      readonly kind: 'drop-schema';
      readonly object: 'index' | 'constraint';
      readonly name: string | undefined;
      readonly target: SchemaTarget | undefined;
      readonly ifExists: boolean;
    };
