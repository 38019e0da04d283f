/** The sources of terms: what is worked out from other terms, and values. */
import { checkFunction, invalidArgument } from '../../core/arguments.js';
import { describe, isPlainObject } from '../../core/describe.js';
import { joined, type Connective } from '../syntax/precedence.js';
import type { Expression } from '../syntax/tree.js';
import { eachOf, propertyOf, toParameter, type Form } from './forms.js';
import type { Source } from './naming.js';

/** What every term extends, so that one can be told from a value. */
export abstract class Sourced {
  /** @internal */
  readonly source: Source;

  /** @internal */
  constructor(source: Source) {
    this.source = source;
  }

  /** @internal The term where true or false is wanted. */
  asCondition(): Source {
    return this.source;
  }
}

export function termOf(given: unknown, call: string): Sourced {
  if (given instanceof Sourced) return given;
  throw invalidArgument(`${call} needs a term, such as node.get('name'), not ${describe(given)}.`);
}

/** What `make` makes of the expressions of some sources. */
export function derived<const S extends readonly Source[]>(
  parts: S,
  make: (...expressions: { [K in keyof S]: Expression }) => Expression,
  form?: Form,
): Source {
  return {
    form,
    // map() keeps the length.
    build: (naming) => make(...(parts.map((it) => naming.expressionOf(it)) as never)),
  };
}

export function called(name: string, args: readonly Source[], form?: Form): Source {
  return derived(args, (...all) => ({ kind: 'function', name, args: all }), form);
}

export function valueSource(value: unknown): Source {
  const holder = { value };
  return { build: (naming) => naming.parameter(holder) };
}

/** A term, or a value to go beside or into something of this form. */
export function operandOf(given: unknown, call: string, form?: Form, written = false): Source {
  if (given instanceof Sourced) return given.source;
  if (given === undefined || (given === null && !written)) {
    throw invalidArgument(`${call} needs a value, not ${given}. To test for none, use isNull().`);
  }
  return valueSource(toParameter(form, given, written));
}

/** The stored key and the value for each of some properties. */
export function assignmentsOf(
  owner: Form | undefined,
  values: unknown,
  call: string,
  written: boolean,
): { key: string; value: Source }[] {
  if (!isPlainObject(values)) {
    throw invalidArgument(`${call} needs an object of properties, not ${describe(values)}.`);
  }
  return Object.entries(values).map(([name, given]) => {
    const { key, form } = propertyOf(owner, name);
    return { key, value: operandOf(given, `The property ${name} of ${call}`, form, written) };
  });
}

/** A run of one operator stays flat, however long it is. */
export function connect(operator: Connective, operands: readonly Expression[]): Expression {
  const parts = (e: Expression): readonly Expression[] =>
    e.kind === 'logical' && e.operator === operator ? e.operands : [e];
  return joined(operator, operands.flatMap(parts));
}

/** A variable for the elements of a list, and what a callback makes of it. */
export function iterate<Each, R>(
  list: Source,
  wrap: (variable: Source) => Each,
  callback: (each: Each) => R,
  call: string,
): { variable: Source; result: R } {
  checkFunction(callback, call);
  const variable: Source = { form: eachOf(list.form) };
  return { variable, result: callback(wrap(variable)) };
}

/** An expression in which `body` is worked out for each element. */
export function iterated(
  list: Source,
  variable: Source,
  body: Source,
  make: (over: { variable: string; list: Expression }, body: Expression) => Expression,
  form?: Form,
): Source {
  return {
    form,
    build(naming) {
      const elements = naming.expressionOf(list);
      return naming.within(() =>
        make({ variable: naming.bind(variable), list: elements }, naming.expressionOf(body)),
      );
    },
  };
}
