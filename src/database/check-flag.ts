import { invalidArgument } from '../core/arguments.js';
import { describe } from '../core/describe.js';

/** Refuses what is not a boolean, such as the text `'false'` from an environment variable. */
export function checkFlag(value: unknown, name: string): boolean | undefined {
  if (value === undefined || typeof value === 'boolean') return value;
  throw invalidArgument(`${name} must be true or false, not ${describe(value)}.`);
}
