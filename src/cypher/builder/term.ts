import { checkList, checkName, checkOptions } from '../../core/arguments.js';
import type { PropertyValue } from '../../core/values/value-types.js';
import { checkFlag } from '../../database/check-flag.js';
import type { Connective } from '../syntax/precedence.js';
import type { BinaryOperator, ExpressionOf } from '../syntax/tree.js';
import { eachOf, listOf, propertyOf, type Form } from './forms.js';
import type { Source } from './naming.js';
import {
  called,
  connect,
  derived,
  iterate,
  iterated,
  operandOf,
  Sourced,
  termOf,
} from './sources.js';
import type {
  Element,
  If,
  KeyOf,
  Like,
  NullOf,
  Operand,
  PropertyOf,
  undeclared,
  Yielding,
  yields,
} from './types.js';

/** A test, or a pattern, which holds if it has a match. */
export type Test = Like<boolean> | { exists(): Yielding<boolean> };

/** A test that is null where a `T` is. */
type Truth<T> = Term<boolean | NullOf<T>>;

/** Cypher's logic has three values, and any operand may be the third. */
type Logic = Term<boolean | null>;

type Each<T, R> = If<T, readonly unknown[], (each: Term<Element<T>>) => R>;
type Numeric<T> = If<T, number | bigint, Operand<number | bigint>>;
type Arithmetic<T> = Term<Extract<T, number | bigint> | null>;

/** A key of `orderBy()` that sorts downward. */
export class Descending {
  declare private readonly descending: true;
  /** @internal */
  readonly source: Source;

  /** @internal */
  constructor(source: Source) {
    this.source = source;
  }
}

/** An expression of the builder, whose values are of type `T`. */
export class Term<T> extends Sourced {
  declare readonly [yields]: T;
  declare readonly [undeclared]: PropertyValue extends T ? true : false;

  /** A new term with this name, which it has in the text once a clause binds it. */
  as(name: string): Term<T> {
    return new Term({ ...this.source, name: checkName(name, 'The name of a variable') });
  }

  /** A property. That of a model is known by its name in the class, and typed. */
  get<K extends KeyOf<T>>(name: K): Term<PropertyOf<T, K>> {
    const { key, form } = propertyOf(this.source.form, name);
    return new Term(
      derived([this.source], (subject) => ({ kind: 'property', subject, key }), form),
    );
  }

  /** The id of a node or a relationship. */
  id(this: Yielding<{ readonly id: number } | null>): Term<number | NullOf<T>> {
    return calling('id', this);
  }

  /** The type of a relationship. */
  type(this: Yielding<{ readonly startId: number } | null>): Term<string | NullOf<T>> {
    return calling('type', this);
  }

  /** The labels of a node. */
  labels(this: Yielding<{ readonly id: number } | null>): Term<string[] | NullOf<T>> {
    return calling('labels', this);
  }

  /** The length of a path, a list or a string. */
  length(this: Like<{ readonly length: number }>): Term<number | NullOf<T>> {
    return calling('length', this);
  }

  /** `=` */
  eq(other: Operand<T>): Logic {
    return this.#binary('=', other, 'eq()', this.source.form);
  }

  /** `<>` */
  ne(other: Operand<T>): Logic {
    return this.#binary('<>', other, 'ne()', this.source.form);
  }

  /** `<` */
  lt(other: Operand<T>): Logic {
    return this.#binary('<', other, 'lt()', this.source.form);
  }

  /** `<=` */
  lte(other: Operand<T>): Logic {
    return this.#binary('<=', other, 'lte()', this.source.form);
  }

  /** `>` */
  gt(other: Operand<T>): Logic {
    return this.#binary('>', other, 'gt()', this.source.form);
  }

  /** `>=` */
  gte(other: Operand<T>): Logic {
    return this.#binary('>=', other, 'gte()', this.source.form);
  }

  /** `IN` */
  oneOf(list: readonly NonNullable<T>[] | Like<readonly T[]>): Logic {
    const given =
      list instanceof Sourced ? list : checkList(list as unknown[], 'The list of oneOf()');
    return this.#binary('IN', given, 'oneOf()', listOf(this.source.form));
  }

  /** `STARTS WITH` */
  startsWith(text: If<T, string, Operand<string>>): Logic {
    return this.#binary('STARTS WITH', text, 'startsWith()');
  }

  /** `ENDS WITH` */
  endsWith(text: If<T, string, Operand<string>>): Logic {
    return this.#binary('ENDS WITH', text, 'endsWith()');
  }

  /** `CONTAINS` */
  contains(text: If<T, string, Operand<string>>): Logic {
    return this.#binary('CONTAINS', text, 'contains()');
  }

  /** `=~`: whether a regular expression matches the whole text. */
  matches(pattern: If<T, string, Operand<string>>): Logic {
    return this.#binary('=~', pattern, 'matches()');
  }

  /** `IS NULL` */
  isNull(): Term<boolean> {
    return new Term(
      derived([this.source], (operand) => ({ kind: 'is-null', operand, negated: false })),
    );
  }

  /** `IS NOT NULL` */
  isNotNull(): Term<boolean> {
    return new Term(
      derived([this.source], (operand) => ({ kind: 'is-null', operand, negated: true })),
    );
  }

  /** `AND` */
  and(this: Test, ...others: Test[]): Logic {
    return connecting('AND', [this, ...others]);
  }

  /** `OR` */
  or(this: Test, ...others: Test[]): Logic {
    return connecting('OR', [this, ...others]);
  }

  /** `NOT` */
  not(this: Test): Truth<T> {
    const test = termOf(this, 'not()').asCondition();
    return new Term(derived([test], (operand) => ({ kind: 'not', operand })));
  }

  /** `+`, of numbers or of strings. */
  plus(
    other: Numeric<T> | If<T, string, Operand<string>>,
  ): Term<Extract<T, number | bigint> | If<T, string, string> | null> {
    return this.#binary('+', other, 'plus()');
  }

  /** `-` */
  minus(other: Numeric<T>): Arithmetic<T> {
    return this.#binary('-', other, 'minus()');
  }

  /** `*` */
  times(other: Numeric<T>): Arithmetic<T> {
    return this.#binary('*', other, 'times()');
  }

  /** `/`. Between integers it drops the remainder. */
  dividedBy(other: Numeric<T>): Arithmetic<T> {
    return this.#binary('/', other, 'dividedBy()');
  }

  /** Whether the test holds for every element of a list. */
  all(test: Each<T, Test>): Logic {
    return this.#quantified('all', test);
  }

  /** Whether it holds for at least one. */
  any(test: Each<T, Test>): Logic {
    return this.#quantified('any', test);
  }

  /** Whether it holds for none. */
  none(test: Each<T, Test>): Logic {
    return this.#quantified('none', test);
  }

  /** Whether it holds for exactly one. */
  single(test: Each<T, Test>): Logic {
    return this.#quantified('single', test);
  }

  /** The elements of a list for which the test holds. */
  filter(test: Each<T, Test>): Term<Element<T>[] | NullOf<T>> {
    const { variable, term } = this.#each(test, 'filter()');
    return new Term(
      iterated(
        this.source,
        variable,
        term.asCondition(),
        (over, where) => ({ kind: 'list-comprehension', ...over, where, result: undefined }),
        listOf(variable.form),
      ),
    );
  }

  /** A list of what `pick` makes of each element. */
  extract<R>(pick: (each: Term<Element<T>>) => Yielding<R>): Term<R[] | NullOf<T>> {
    const { variable, term } = this.#each(pick, 'extract()');
    return new Term(
      iterated(
        this.source,
        variable,
        term.source,
        (over, result) => ({ kind: 'list-comprehension', ...over, where: undefined, result }),
        listOf(term.source.form),
      ),
    );
  }

  /** A variable for the elements of a list, which `unwind()` binds. */
  element(): Term<Element<T>> {
    return new Term({ form: eachOf(this.source.form), elementOf: this.source });
  }

  /** The number of rows of a group in which it is not null. */
  count(options?: AggregateOptions): Term<number> {
    return aggregating('count', this, options);
  }

  /** Its values in the rows of a group, without nulls. */
  collect(options?: AggregateOptions): Term<NonNullable<T>[]> {
    return aggregating('collect', this, options, listOf(this.source.form));
  }

  /** Its sum over a group. */
  sum(this: Like<number>, options?: AggregateOptions): Term<number> {
    return aggregating('sum', this, options);
  }

  /** Its mean over a group. */
  avg(this: Like<number>, options?: AggregateOptions): Term<number | null> {
    return aggregating('avg', this, options);
  }

  /** Its least value in a group. */
  min(): Term<T | null> {
    return aggregating('min', this, undefined, this.source.form);
  }

  /** Its greatest value in a group. */
  max(): Term<T | null> {
    return aggregating('max', this, undefined, this.source.form);
  }

  /** For `orderBy()`: from the greatest down. */
  desc(): Descending {
    return new Descending(this.source);
  }

  #binary<R>(operator: BinaryOperator, other: unknown, call: string, form?: Form): Term<R> {
    const sides = [this.source, operandOf(other, call, form)] as const;
    return new Term(derived(sides, (left, right) => ({ kind: 'binary', operator, left, right })));
  }

  #each(
    callback: (each: Term<Element<T>>) => unknown,
    call: string,
  ): { variable: Source; term: Sourced } {
    const { variable, result } = iterate(
      this.source,
      (it) => new Term<Element<T>>(it),
      callback,
      call,
    );
    return { variable, term: termOf(result, `The function of ${call}`) };
  }

  #quantified(quantifier: ExpressionOf<'quantifier'>['quantifier'], test: Each<T, Test>): Logic {
    const { variable, term } = this.#each(test, `${quantifier}()`);
    return new Term(
      iterated(this.source, variable, term.asCondition(), (over, where) => ({
        kind: 'quantifier',
        quantifier,
        ...over,
        where,
      })),
    );
  }
}

/** The options of an aggregate. */
export interface AggregateOptions {
  /** Takes each value once. */
  readonly distinct?: boolean | undefined;
}

function calling<R>(name: string, term: unknown): Term<R> {
  return new Term(called(name, [termOf(term, `${name}()`).source]));
}

function aggregating<R>(
  name: string,
  term: unknown,
  options?: AggregateOptions,
  form?: Form,
): Term<R> {
  checkOptions(options, ['distinct'], `${name}()`);
  const distinct = checkFlag(options?.distinct, 'distinct') ?? false;
  const { source } = termOf(term, `${name}()`);
  return new Term(
    derived([source], (...args) => ({ kind: 'aggregate', name, distinct, args }), form),
  );
}

function connecting(operator: Connective, tests: readonly unknown[]): Logic {
  const sources = tests.map((test) => termOf(test, `${operator.toLowerCase()}()`).asCondition());
  return new Term(derived(sources, (...operands) => connect(operator, operands)));
}
