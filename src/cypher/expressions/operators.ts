import type { BinaryOperator } from '../syntax/tree.js';
import { compare, equals } from '../values/compare.js';
import { truth, wrongType } from '../values/faults.js';
import { isList, type Value } from '../values/value.js';
import { ARITHMETIC, type Operation } from './arithmetic.js';
import type { Context, Evaluator } from './context.js';
import { matchesWhole } from './regular-expression.js';

export function not(value: Value): boolean | null {
  const known = truth(value);
  return known === null ? null : !known;
}

function comparison(holds: (sign: number) => boolean): Operation {
  return (left, right) => {
    const sign = compare(left, right);
    return sign === null ? null : holds(sign);
  };
}

function onTexts(test: (text: string, other: string, context: Context) => boolean): Operation {
  return (left, right, context) =>
    typeof left === 'string' && typeof right === 'string' ? test(left, right, context) : null;
}

function isIn(value: Value, list: Value, context: Context): Value {
  if (list === null) return null;
  if (!isList(list)) throw wrongType('IN', 'a list', list);
  context.tick(list.length);
  let found: false | null = false;
  for (const item of list) {
    const same = equals(value, item);
    if (same === true) return true;
    if (same === null) found = null;
  }
  return found;
}

export const OPERATIONS: Readonly<Record<BinaryOperator, Operation>> = {
  ...ARITHMETIC,
  '=': equals,
  '<>': (left, right) => not(equals(left, right)),
  '<': comparison((sign) => sign < 0),
  '<=': comparison((sign) => sign <= 0),
  '>': comparison((sign) => sign > 0),
  '>=': comparison((sign) => sign >= 0),
  'STARTS WITH': onTexts((text, start) => text.startsWith(start)),
  'ENDS WITH': onTexts((text, end) => text.endsWith(end)),
  CONTAINS: onTexts((text, part) => text.includes(part)),
  '=~': onTexts(matchesWhole),
  IN: isIn,
};

/** Three-valued. AND and OR stop at the first operand that decides. */
export function logical(operator: 'AND' | 'OR' | 'XOR', operands: readonly Evaluator[]): Evaluator {
  if (operator === 'XOR') {
    return (row, context) => {
      const values = operands.map((operand) => truth(operand(row, context)));
      return values.includes(null) ? null : values.filter(Boolean).length % 2 === 1;
    };
  }
  const deciding = operator === 'OR';
  return (row, context) => {
    let result: boolean | null = !deciding;
    for (const operand of operands) {
      const value = truth(operand(row, context));
      if (value === deciding) return deciding;
      if (value === null) result = null;
    }
    return result;
  };
}
