import type { Pattern } from './tree-patterns.js';
import type { Query } from './tree.js';

export type ComparisonOperator = '=' | '<>' | '<' | '<=' | '>' | '>=';
export type ArithmeticOperator = '+' | '-' | '*' | '/' | '%' | '^';
export type TextOperator = 'STARTS WITH' | 'ENDS WITH' | 'CONTAINS' | '=~';
export type BinaryOperator = ComparisonOperator | ArithmeticOperator | TextOperator | 'IN';

export interface MapEntry {
  readonly key: string;
  readonly value: Expression;
}

export interface CaseBranch {
  readonly when: Expression;
  readonly result: Expression;
}

/** The expression of one kind: `ExpressionOf<'binary'>`. */
export type ExpressionOf<K extends Expression['kind']> = Extract<Expression, { kind: K }>;

export type Expression =
  /** An integer is a bigint, and a float is a number. The sign of `-1` is part of the literal. */
  | { readonly kind: 'literal'; readonly value: null | boolean | bigint | number | string }
  /** `$name`, `$0`, `{name}` or `{0}`. */
  | { readonly kind: 'parameter'; readonly name: string }
  | { readonly kind: 'variable'; readonly name: string }
  | { readonly kind: 'list'; readonly items: readonly Expression[] }
  | { readonly kind: 'map'; readonly entries: readonly MapEntry[] }
  /** `n {.*, key: value}`. `.key` and `variable` are written out as entries, which win over `.*`. */
  | {
      readonly kind: 'map-projection';
      readonly subject: Expression;
      readonly allProperties: boolean;
      readonly entries: readonly MapEntry[];
    }
  | { readonly kind: 'property'; readonly subject: Expression; readonly key: string }
  | { readonly kind: 'index'; readonly subject: Expression; readonly index: Expression }
  | {
      readonly kind: 'slice';
      readonly subject: Expression;
      readonly from: Expression | undefined;
      readonly to: Expression | undefined;
    }
  /** `n:A:B`. Of a relationship, it tests the type. */
  | {
      readonly kind: 'has-labels';
      readonly subject: Expression;
      readonly labels: readonly string[];
    }
  /** Two operands or more. `a < b < c` is `a < b AND b < c`. */
  | {
      readonly kind: 'logical';
      readonly operator: 'AND' | 'OR' | 'XOR';
      readonly operands: readonly Expression[];
    }
  | { readonly kind: 'not'; readonly operand: Expression }
  | { readonly kind: 'sign'; readonly operator: '+' | '-'; readonly operand: Expression }
  | {
      readonly kind: 'binary';
      readonly operator: BinaryOperator;
      readonly left: Expression;
      readonly right: Expression;
    }
  /** `exists(n.key)` and `has(n.key)` are `n.key IS NOT NULL`. */
  | { readonly kind: 'is-null'; readonly operand: Expression; readonly negated: boolean }
  /** The name is in lower case, with its namespace. */
  | { readonly kind: 'function'; readonly name: string; readonly args: readonly Expression[] }
  /** The name is in lower case. `count(*)` has no arguments. */
  | {
      readonly kind: 'aggregate';
      readonly name: string;
      readonly distinct: boolean;
      readonly args: readonly Expression[];
    }
  | {
      readonly kind: 'case';
      readonly subject: Expression | undefined;
      readonly branches: readonly CaseBranch[];
      readonly otherwise: Expression | undefined;
    }
  /** Also `extract()` and `filter()`. */
  | {
      readonly kind: 'list-comprehension';
      readonly variable: string;
      readonly list: Expression;
      readonly where: Expression | undefined;
      readonly result: Expression | undefined;
    }
  | {
      readonly kind: 'quantifier';
      readonly quantifier: 'all' | 'any' | 'none' | 'single';
      readonly variable: string;
      readonly list: Expression;
      readonly where: Expression;
    }
  | {
      readonly kind: 'reduce';
      readonly accumulator: string;
      readonly initial: Expression;
      readonly variable: string;
      readonly list: Expression;
      readonly step: Expression;
    }
  /** Checked: a `shortestPath()` used as a value is `head()` of one of these. */
  | {
      readonly kind: 'pattern-comprehension';
      readonly pattern: Pattern;
      readonly where: Expression | undefined;
      readonly result: Expression;
    }
  /** A pattern where a value stands. Never in a checked tree, where it is a subquery. */
  | { readonly kind: 'pattern'; readonly pattern: Pattern }
  /** `EXISTS { }` and `COUNT { }`. The query sees outer variables, and needs no RETURN. */
  | { readonly kind: 'subquery'; readonly yields: 'exists' | 'count'; readonly query: Query };
