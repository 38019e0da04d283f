import type { CypherError } from '../../../core/errors.js';
import { wrongType } from '../../values/faults.js';
import { VALUE_TYPES, type ValueOfType, type ValueType } from '../../values/value-types.js';
import { isList, type List, type Value } from '../../values/value.js';
import type { Context } from '../context.js';

/** A function's work. The number of arguments was checked with the query. */
export type Definition = (args: List, context: Context, name: string) => Value;

export type Definitions = Readonly<Record<string, Definition>>;

/** A built-in walks a string or a list this much faster than an expression does. */
const ITEMS_PER_STEP = 64;

type Arguments<T extends readonly ValueType[]> = { -readonly [K in keyof T]: ValueOfType<T[K]> };

/** A function that gives null if an argument is null, and refuses one of another type. */
export function strict<const T extends readonly ValueType[]>(
  types: T,
  work: (args: Arguments<T>, context: Context, name: string) => Value,
): Definition {
  return (args, context, name) => {
    if (args.includes(null)) return null;
    args.forEach((value, at) => {
      const { test, words } = VALUE_TYPES[types[at] ?? 'any'];
      if (!test(value)) throw wrongArgument(name, words, value);
      if (typeof value === 'string' || isList(value)) context.tick(value.length / ITEMS_PER_STEP);
    });
    return work(args as Arguments<T>, context, name);
  };
}

export function wrongArgument(name: string, wanted: string, value: Value): CypherError {
  return wrongType(`${name}()`, wanted, value, 'InvalidArgumentValue');
}
