import type { Domain } from '../core/values/domain.js';
import type { Parameter } from './parameter.js';
import type { Step, Variable } from './plan.js';
import type { TermPredicate } from './table-plan.js';

export type Column = 'id' | 'start_id' | 'end_id' | 'version';

export type Field =
  | { readonly of: Variable; readonly column: Column }
  | PropertyField
  /** The array element of the nearest enclosing `some`. */
  | (JsonReach & { readonly element: true });

export interface PropertyField extends JsonReach {
  readonly of: Variable;
  readonly key: string;
}

interface JsonReach {
  readonly domain: Domain;
  /** Leads into a JSON value or an array. */
  readonly path?: readonly (string | number)[] | undefined;
  /** Whether the path ends at an element of a typed array. Inside JSON, nothing is tagged. */
  readonly tagged?: boolean;
}

/** Letters to replace before text is compared, and their replacements. */
export interface Folding {
  readonly from: Parameter;
  readonly to: Parameter;
}

export type Comparison = '=' | '<' | '<=' | '>' | '>=' | 'like' | '~' | '~*' | '@>';

export type Predicate =
  | { readonly kind: 'and' | 'or'; readonly predicates: readonly Predicate[] }
  /** True also where the inner predicate is unknown, as it is for an absent value. */
  | { readonly kind: 'not'; readonly predicate: Predicate }
  | {
      readonly kind: 'compare';
      readonly field: Field;
      readonly operator: Comparison;
      readonly value: Parameter;
      readonly folding?: Folding | undefined;
    }
  | { readonly kind: 'oneOf'; readonly field: Field; readonly values: Parameter }
  | { readonly kind: 'absent'; readonly field: Field }
  | TermPredicate
  | { readonly kind: 'some'; readonly field: Field; readonly predicate: Predicate }
  | { readonly kind: 'same'; readonly of: Variable; readonly other: { readonly of: Variable } }
  /** Whether the steps, taken from the variable, find anything. */
  | { readonly kind: 'exists'; readonly of: Variable; readonly steps: readonly Step[] }
  /** The same for steps that say where they start. They see the row's variables. */
  | { readonly kind: 'finds'; readonly steps: readonly Step[] }
  /** Whether the variable is among the results of other steps, with variables of their own. */
  | { readonly kind: 'among'; readonly of: Variable; readonly apart: readonly Step[] };

export function allOf(predicates: readonly Predicate[]): Predicate {
  const [only] = predicates;
  return only !== undefined && predicates.length === 1 ? only : { kind: 'and', predicates };
}

/** Whether a predicate lets everything through for want of any condition, as `{}` does. */
export function isVacuous(predicate: Predicate): boolean {
  if (predicate.kind === 'and') return predicate.predicates.every(isVacuous);
  return predicate.kind === 'or' && predicate.predicates.some(isVacuous);
}
