import { describe, isPlainObject, quote, show } from './describe.js';
import { QueryError, ValidationError } from './errors.js';
import { textFault } from './values/text.js';

/** Accepted by every call that can run long. */
export interface CallOptions {
  /** Stops the call, on the server too. It then throws a `QueryError` coded `CANCELLED`. */
  readonly signal?: AbortSignal | undefined;
}

export const LONGEST_NAME_BYTES = 255;

export function invalidArgument(message: string): ValidationError {
  return new ValidationError('INVALID_ARGUMENT', message);
}

/** Refuses unknown options, so that a misspelt one, or a filter in their place, is not ignored. */
export function checkOptions(options: unknown, known: readonly string[], call: string): void {
  if (options === undefined) return;
  if (!isPlainObject(options)) {
    throw invalidArgument(`${call} takes an object of options, not ${describe(options)}.`);
  }
  for (const key of Object.keys(options)) {
    if (!known.includes(key)) {
      throw invalidArgument(`${call} has no option ${quote(key)}. It takes ${known.join(', ')}.`);
    }
  }
  const { signal } = options;
  if (signal !== undefined && typeof (signal as AbortSignal | null)?.aborted !== 'boolean') {
    throw invalidArgument(`The signal of ${call} must be an AbortSignal, not ${describe(signal)}.`);
  }
}

/** The signal of a call that has no other option. */
export function signalOf(options: CallOptions | undefined, call: string): AbortSignal | undefined {
  checkOptions(options, ['signal'], call);
  return options?.signal;
}

export function cancelled(signal: AbortSignal): QueryError {
  return new QueryError('CANCELLED', 'The call was stopped by its signal.', {
    cause: signal.reason,
  });
}

export function throwIfCancelled(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw cancelled(signal);
}

export function checkCount(value: unknown, what: string, least = 0): number {
  if (typeof value === 'number' && Number.isSafeInteger(value) && value >= least) return value;
  throw invalidArgument(`${what} must be a whole number from ${least} up, not ${show(value)}.`);
}

export function checkId(value: unknown, call: string): number {
  if (typeof value === 'number' && Number.isSafeInteger(value)) return value;
  throw invalidArgument(`${call} needs an id, which is a safe integer, not ${show(value)}.`);
}

export function checkChoice<T extends string>(
  value: unknown,
  choices: readonly T[],
  what: string,
): T {
  const choice = choices.find((candidate) => candidate === value);
  if (choice !== undefined) return choice;
  throw invalidArgument(`${what} must be one of ${choices.join(', ')}, not ${show(value)}.`);
}

export function checkList<T>(value: readonly T[], what: string): readonly T[] {
  if (!Array.isArray(value)) throw invalidArgument(`${what} must be an array, not ${show(value)}.`);
  // A hole would be skipped by map(), and so escape every later check.
  return Array.from<T>(value);
}

export function checkFunction(value: unknown, call: string): void {
  if (typeof value !== 'function') {
    throw invalidArgument(`${call} needs a function, not ${describe(value)}.`);
  }
}

/** Why the value cannot be a label, a type or a key, or `undefined` if it can. */
export function nameFault(name: unknown): string | undefined {
  if (typeof name !== 'string') return `must be a string, not ${describe(name)}`;
  if (name === '') return 'must not be empty';
  if (Buffer.byteLength(name) > LONGEST_NAME_BYTES) {
    return `must be at most ${LONGEST_NAME_BYTES} bytes long`;
  }
  return textFault(name);
}

export function checkName(name: string, what: string): string {
  const fault = nameFault(name);
  if (fault !== undefined) throw invalidArgument(`${what} ${fault}.`);
  return name;
}
