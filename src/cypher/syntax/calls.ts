import { quote } from '../../core/describe.js';
import { compileFault } from './faults.js';
import type { Expression } from './tree.js';
import { AGGREGATES } from './words.js';

/** What a call stands for: some that look like functions are aggregates or tests. */
export function callOf(
  written: string,
  distinct: boolean,
  args: readonly Expression[],
  at: object,
): Expression {
  const name = written.toLowerCase();
  if (AGGREGATES.has(name)) {
    if (args.length > 0) return { kind: 'aggregate', name, distinct, args };
    throw compileFault('InvalidNumberOfArguments', `Expected an argument for ${name}().`, at);
  }
  if (distinct) {
    const message = `DISTINCT belongs in an aggregate, such as count(), not in ${quote(written)}.`;
    throw compileFault('InvalidArgumentPassingMode', message, at);
  }
  if (name !== 'exists' && name !== 'has') return { kind: 'function', name, args };

  const operand = args.length === 1 ? args[0] : undefined;
  if (operand?.kind === 'property' || operand?.kind === 'index') {
    return { kind: 'is-null', operand, negated: true };
  }
  if (operand?.kind === 'pattern') return existenceOf(operand);
  const message = `Expected one property or one pattern in ${name}().`;
  throw compileFault('InvalidArgumentType', message, at);
}

/** Whether the pattern has a match. */
export function existenceOf({ pattern }: Extract<Expression, { kind: 'pattern' }>): Expression {
  const match = { kind: 'match', optional: false, patterns: [pattern], where: undefined } as const;
  return { kind: 'subquery', yields: 'exists', query: { branches: [[match]], all: true } };
}
