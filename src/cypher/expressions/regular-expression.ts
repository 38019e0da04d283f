import { LRUCache } from 'lru-cache';
import { RE2JS, RE2JSException } from 're2js';
import { quote } from '../../core/describe.js';
import { LimitError } from '../../core/errors.js';
import { runtimeFault } from '../syntax/faults.js';
import type { Context } from './context.js';

const LONGEST_PATTERN = 4096;

/** A match cannot be interrupted, and may take a step for each character and instruction. */
const MOST_STEPS = 200_000_000;

const compiled = new LRUCache<string, RE2JS>({
  max: 200,
  maxSize: 1_000_000,
  sizeCalculation: (expression) => expression.programSize() + 1,
});

/** Whether the whole text matches. RE2 never backtracks, so the time is linear in the text. */
export function matchesWhole(text: string, pattern: string, context: Context): boolean {
  const expression = compiled.get(pattern) ?? compile(pattern);
  const steps = text.length * expression.programSize();
  if (steps > MOST_STEPS) {
    const what = `The regular expression ${quote(pattern)}`;
    throw new LimitError(`${what} is too large for a text of ${text.length} characters.`);
  }
  context.tick(steps / 64);
  return expression.matches(text);
}

function compile(pattern: string): RE2JS {
  if (pattern.length > LONGEST_PATTERN) {
    throw new LimitError(`A regular expression may have at most ${LONGEST_PATTERN} characters.`);
  }
  try {
    const expression = RE2JS.compile(pattern);
    compiled.set(pattern, expression);
    return expression;
  } catch (error) {
    if (!(error instanceof RE2JSException)) throw error;
    const reason = quote(error.message.replace(/^[^:]*: /, ''));
    const message =
      `${quote(pattern)} is no regular expression: ${reason}. ` +
      'Backreferences and lookaround are not supported.';
    throw runtimeFault('ArgumentError', 'InvalidArgumentValue', message);
  }
}
