import { nameFault } from '../core/arguments.js';
import { describe, isPlainObject, quote } from '../core/describe.js';
import { ModelError } from '../core/errors.js';

/** @param where A class, or a class and its member, as in `Student.name`. */
export function modelFault(where: string, fault: string, cause?: unknown): ModelError {
  return new ModelError(`${where} ${fault}.`, cause === undefined ? undefined : { cause });
}

/** Checks a decorator's options against the type that each must have. `any` is checked elsewhere. */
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
      throw modelFault(
        where,
        `has ${describe(value)} as its option ${name}, which takes a ${type}`,
      );
    }
  }
}

/** Checks a label, a type or a stored key. */
export function checkStoredName(where: string, what: string, name: string): string {
  const fault = nameFault(name);
  if (fault !== undefined) throw modelFault(where, `has a ${what} that ${fault}`);
  return name;
}
