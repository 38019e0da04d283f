import { nameFault } from '../core/arguments.js';
import { describe, isPlainObject, messageOf, quote } from '../core/describe.js';
import { ModelError } from '../core/errors.js';
import type { Class } from './options.js';

/** @param where A class, or a class and its member, as in `Student.name`. */
export function modelFault(where: string, fault: string, cause?: unknown): ModelError {
  return new ModelError(`${where} ${fault}.`, cause === undefined ? undefined : { cause });
}

/** Checks a decorator's options against the type of each. `any` is checked elsewhere. */
export function checkDecoratorOptions(
  where: string,
  options: unknown,
  types: Readonly<Record<string, 'boolean' | 'string' | 'function' | 'object' | 'any'>>,
): void {
  if (!isPlainObject(options)) {
    throw modelFault(where, `needs an object of options, not ${describe(options)}`);
  }
  for (const [name, value] of Object.entries(options)) {
    const type = Object.hasOwn(types, name) ? types[name] : undefined;
    if (type === undefined) {
      const known = Object.keys(types).join(', ');
      throw modelFault(where, `has the unknown option ${quote(name)}. The options are ${known}`);
    }
    if (value !== undefined && type !== 'any' && (typeof value !== type || value === null)) {
      const wanted = type === 'object' ? 'an object or a list' : `a ${type}`;
      throw modelFault(where, `has ${describe(value)} as its option ${name}. Give it ${wanted}`);
    }
  }
}

/** An instance to read stored values into. */
export function construct(target: Class): object {
  try {
    return new (target as new () => object)();
  } catch (error) {
    const fault = `must have a constructor that needs no arguments: ${messageOf(error)}`;
    throw modelFault(target.name, fault, error);
  }
}

/** Calls a function that names classes late, such as `() => Lesson`. */
export function callLate(where: string, late: unknown): unknown {
  // Of the functions, only a class has a prototype that cannot be replaced.
  const isClass = (it: object): boolean =>
    Object.getOwnPropertyDescriptor(it, 'prototype')?.writable === false;
  if (typeof late !== 'function' || isClass(late)) {
    throw modelFault(where, 'must name a class by a function, as in () => Lesson');
  }
  try {
    return (late as () => unknown)();
  } catch (error) {
    const advice = 'Call connect() once every model is defined';
    const fault = `names a class that cannot be read yet: ${messageOf(error)}. ${advice}`;
    throw modelFault(where, fault, error);
  }
}

/** Checks a label, a type or a stored key. */
export function checkStoredName(where: string, what: string, name: string): string {
  const fault = nameFault(name);
  if (fault !== undefined) throw modelFault(where, `has a ${what} that ${fault}`);
  return name;
}
