import { checkOptions } from '../core/arguments.js';
import { checkFlag } from '../database/check-flag.js';

/** What an operator was called with. Its values are checked once the property is known. */
export type Test =
  | { readonly kind: 'absent' }
  | { readonly kind: 'range'; readonly operator: '<' | '<=' | '>' | '>='; readonly value: unknown }
  | { readonly kind: 'oneOf'; readonly values: unknown }
  | { readonly kind: TextTest; readonly value: unknown; readonly ignoreCase: boolean }
  | { readonly kind: 'and' | 'or'; readonly conditions: readonly unknown[] }
  | { readonly kind: 'not' | 'some'; readonly condition: unknown }
  | { readonly kind: 'at'; readonly path: unknown; readonly condition: unknown };

export type TextTest = 'equals' | 'startsWith' | 'endsWith' | 'contains' | 'matches';

declare const accepts: unique symbol;
declare const marker: unique symbol;

/** A condition on values of type `T`. Only functions make one, so parsed JSON never holds one. */
export class Operator<T> {
  declare readonly [accepts]: T;
  readonly #test: Test;

  /** @internal */
  constructor(test: Test) {
    this.#test = test;
  }

  /** @internal */
  static testOf(value: unknown): Test | undefined {
    return typeof value === 'object' && value !== null && #test in value ? value.#test : undefined;
  }
}

/**
 * Types an operator that applies to a kind of value rather than to one type. `Each` is apart from
 * `T` so that `some()` infers nothing from what `contains()` accepts.
 */
export interface Applies<Kind extends string, T = never, Each = never> {
  readonly [marker]: [Kind, T, Each];
}

type Reach<V> = V extends string
  ? Applies<'text'> | Applies<'contains', string>
  : V extends number | bigint | boolean | Date
    ? never
    : V extends readonly (infer E)[]
      ? | Applies<'contains', E extends object ? Partial<E> | E : E>
        | Applies<'some', never, Operand<E>>
        | Applies<'json'>
      : Applies<'contains', unknown> | Applies<'json'>;

/** The types that operators on a `V` may be written for. */
type Operand<V> = unknown extends V ? unknown : NonNullable<V> | Reach<NonNullable<V>>;

/** What a filter may say of a value of type `V`: a value for equality, or an operator. */
export type Condition<V> = NonNullable<V> | Operator<Operand<V>>;

/** Takes its type from where it is used. Used nowhere, it is checked when it runs. */
type Part<T> = [T] extends [never]
  ? unknown
  : Exclude<T, Applies<string, unknown, unknown>> | Operator<T>;

type Ordered = string | number | bigint | Date;

/** How text is compared. */
export interface TextOptions {
  /** Takes upper and lower case as the same, in any script and under any server locale. */
  readonly ignoreCase?: boolean | undefined;
}

/** Matches where the property has no value. */
export function absent(): Operator<never> {
  return new Operator({ kind: 'absent' });
}

/** Matches values above this one. */
export function gt<T extends Ordered>(value: T): Operator<T> {
  return new Operator({ kind: 'range', operator: '>', value });
}

/** Matches this value and those above it. */
export function gte<T extends Ordered>(value: T): Operator<T> {
  return new Operator({ kind: 'range', operator: '>=', value });
}

/** Matches values below this one. */
export function lt<T extends Ordered>(value: T): Operator<T> {
  return new Operator({ kind: 'range', operator: '<', value });
}

/** Matches this value and those below it. */
export function lte<T extends Ordered>(value: T): Operator<T> {
  return new Operator({ kind: 'range', operator: '<=', value });
}

/** Matches values from `low` to `high`, both included. */
export function between<T extends Ordered>(low: T, high: T): Operator<T> {
  return new Operator({ kind: 'and', conditions: [gte(low), lte(high)] });
}

/** Matches any of the values, however many. An empty list matches nothing. */
export function oneOf<T>(values: readonly T[] | ReadonlySet<T>): Operator<T> {
  return new Operator({ kind: 'oneOf', values });
}

/** Matches what the value, operator or filter does not, absent values included. */
export function not<T = never>(condition: NoInfer<Part<T>>): Operator<T> {
  return new Operator({ kind: 'not', condition });
}

/** Matches this value, as the bare value does. Text may also be matched in any case. */
export function equals(text: string, options: TextOptions): Operator<Applies<'text'>>;
export function equals<T>(value: T): Operator<T>;
export function equals(value: unknown, options?: TextOptions): Operator<unknown> {
  return textOperator('equals', value, options);
}

/** Matches text that starts with this. No character has a special meaning. */
export function startsWith(text: string, options?: TextOptions): Operator<Applies<'text'>> {
  return textOperator('startsWith', text, options);
}

/** Matches text that ends with this. No character has a special meaning. */
export function endsWith(text: string, options?: TextOptions): Operator<Applies<'text'>> {
  return textOperator('endsWith', text, options);
}

/** Matches text with this part, an array with this element, or JSON that includes this JSON. */
export function contains<const T>(
  part: T,
  options?: TextOptions,
): Operator<Applies<'contains', T>> {
  return textOperator('contains', part, options);
}

/** Matches text in which a regular expression finds something. Postgres runs it, in its dialect. */
export function matches(
  pattern: string | RegExp,
  options?: TextOptions,
): Operator<Applies<'text'>> {
  return textOperator('matches', pattern, options);
}

/** Matches an array in which some element meets the condition. */
export function some<T = never>(condition: NoInfer<Part<T>>): Operator<Applies<'some', never, T>> {
  return new Operator({ kind: 'some', condition });
}

/** Reaches into JSON by a key, or by a list of keys and indexes: `at(['geo', 'lat'], gt(50))`. */
export function at(
  path: string | number | readonly (string | number)[],
  condition: NonNullable<unknown>,
): Operator<Applies<'json'>> {
  return new Operator({ kind: 'at', path, condition });
}

/** Matches where all of the filters do. It also joins conditions on one property. */
export function and<T = never>(...filters: NoInfer<Part<T>>[]): Operator<T> {
  return new Operator({ kind: 'and', conditions: filters });
}

/** Matches where any of the filters does. It also joins conditions on one property. */
export function or<T = never>(...filters: NoInfer<Part<T>>[]): Operator<T> {
  return new Operator({ kind: 'or', conditions: filters });
}

function textOperator<T>(kind: TextTest, value: unknown, options?: TextOptions): Operator<T> {
  checkOptions(options, ['ignoreCase'], `${kind}()`);
  const ignoreCase = checkFlag(options?.ignoreCase, 'ignoreCase') ?? false;
  return new Operator({ kind, value, ignoreCase });
}
