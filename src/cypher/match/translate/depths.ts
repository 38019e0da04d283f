import { runtimeFault } from '../../syntax/faults.js';
import type { Bound, Expression } from '../../syntax/tree.js';
import { describeValue } from '../../values/describe-value.js';
import type { Outcome } from '../batch.js';

export const UNBOUNDED = Number.MAX_SAFE_INTEGER;

export function boundAsExpression(bound: Bound = UNBOUNDED): Expression {
  return typeof bound === 'number' ? { kind: 'literal', value: BigInt(bound) } : bound;
}

/** The number of hops that one end of a range was given. */
export function depthOf(value: Outcome, bound: Bound | undefined): number {
  if (typeof value === 'bigint' && value >= 0n) return Math.min(Number(value), UNBOUNDED);
  const what = typeof bound === 'object' ? `The depth $${bound.name}` : 'A depth';
  const given = typeof value === 'bigint' ? value : describeValue(value ?? null);
  const message = `${what} must be an integer from 0 up, not ${given}.`;
  throw runtimeFault('ArgumentError', 'InvalidArgumentValue', message);
}
