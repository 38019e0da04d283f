import type { Expression } from '../syntax/tree.js';
import { someExpression } from '../syntax/walk.js';

/** Whether two evaluations on one row may differ. */
export function isRandom(expression: Expression): boolean {
  return someExpression(expression, (it) => it.kind === 'function' && it.name.startsWith('rand'));
}

export function holdsPattern(expression: Expression): boolean {
  return someExpression(
    expression,
    ({ kind }) => kind === 'subquery' || kind === 'pattern-comprehension',
  );
}
