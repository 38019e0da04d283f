import { placed, positionOf } from './positions.js';
import type { ArithmeticOperator, BinaryOperator, Expression, ExpressionOf } from './tree.js';

export type Connective = ExpressionOf<'logical'>['operator'];

/** How tightly each form binds. The parser and the printer both go by this. */
export const PRECEDENCE = {
  ...{ OR: 1, XOR: 2, AND: 3, NOT: 4 },
  ...{ '=': 5, '<>': 5, '<': 5, '<=': 5, '>': 5, '>=': 5 },
  ...{ 'STARTS WITH': 6, 'ENDS WITH': 6, CONTAINS: 6, '=~': 6, IN: 6, 'IS NULL': 6 },
  ...{ '+': 7, '-': 7, '*': 8, '/': 8, '%': 8, '^': 9, sign: 10, atom: 11 },
} as const;

/** Operands, and the operators between them, as they were read. */
export interface Run<Operator> {
  readonly first: Expression;
  readonly rest: readonly (readonly [Operator, Expression])[];
}

function spanning(first: Expression, last: Expression, node: Expression): Expression {
  const [from, to] = [positionOf(first), positionOf(last)];
  return placed(node, from && to && { ...from, end: to.end });
}

export function binary(operator: BinaryOperator, left: Expression, right: Expression): Expression {
  return spanning(left, right, { kind: 'binary', operator, left, right });
}

/** The operands joined by the operator, or the operand if there is only one. */
export function joined(operator: Connective, operands: readonly Expression[]): Expression {
  const [first, last] = [operands[0], operands.at(-1)];
  if (!first || !last) return { kind: 'literal', value: operator === 'AND' };
  return operands.length === 1
    ? first
    : spanning(first, last, { kind: 'logical', operator, operands });
}

/** Joins what binds at this level, and leaves the looser operators between the results. */
function tighten<Operator extends keyof typeof PRECEDENCE>(
  { first, rest }: Run<Operator>,
  level: number,
  join: (run: Run<Operator>) => Expression,
): Run<Operator> {
  const head = { first, rest: new Array<readonly [Operator, Expression]>() };
  const others: [Operator, typeof head][] = [];
  for (const [operator, operand] of rest) {
    if (PRECEDENCE[operator] === level) (others.at(-1)?.[1] ?? head).rest.push([operator, operand]);
    else others.push([operator, { first: operand, rest: [] }]);
  }
  return { first: join(head), rest: others.map(([operator, run]) => [operator, join(run)]) };
}

export function foldLogical(run: Run<Connective>): Expression {
  if (run.rest.length === 0) return run.first;
  for (const operator of ['AND', 'XOR', 'OR'] as const) {
    run = tighten(run, PRECEDENCE[operator], ({ first, rest }) =>
      joined(operator, [first, ...rest.map(([, operand]) => operand)]),
    );
  }
  return run.first;
}

export function foldArithmetic(run: Run<ArithmeticOperator>): Expression {
  if (run.rest.length === 0) return run.first;
  for (const loosest of ['^', '*', '+'] as const) {
    run = tighten(run, PRECEDENCE[loosest], ({ first, rest }) =>
      rest.reduce((left, [operator, right]) => binary(operator, left, right), first),
    );
  }
  return run.first;
}

/** `a < b < c` is `a < b AND b < c`. */
export function foldComparisons({ first, rest }: Run<BinaryOperator>): Expression {
  if (rest.length === 0) return first;
  const pairs = rest.map(([operator, right], at) =>
    binary(operator, rest[at - 1]?.[1] ?? first, right),
  );
  return joined('AND', pairs);
}
