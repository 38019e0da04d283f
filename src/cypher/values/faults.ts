import type { CypherError } from '../../core/errors.js';
import { runtimeFault } from '../syntax/faults.js';
import { describeValue } from './describe-value.js';
import type { Value } from './value.js';

export function typeFault(detail: string, message: string): CypherError {
  return runtimeFault('TypeError', detail, message);
}

/** @param what Begins the message, as in `size()`. */
export function wrongType(
  what: string,
  wanted: string,
  value: Value,
  detail = 'InvalidArgumentType',
): CypherError {
  return typeFault(detail, `${what} needs ${wanted}, not ${describeValue(value)}.`);
}

export function outOfRange(message: string): CypherError {
  return runtimeFault('ArgumentError', 'NumberOutOfRange', message);
}

/** The value of a condition, where `null` means unknown. */
export function truth(value: Value): boolean | null {
  if (value === null || typeof value === 'boolean') return value;
  throw wrongType('A condition', 'a boolean', value);
}
