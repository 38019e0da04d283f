import type { CypherError } from '../../core/errors.js';
import { runtimeFault } from '../syntax/faults.js';
import type { ArithmeticOperator } from '../syntax/tree.js';
import { describeValue } from '../values/describe-value.js';
import { typeFault, wrongType } from '../values/faults.js';
import { fitsInteger, isList, isNumber, type Value } from '../values/value.js';
import type { Context } from './context.js';
import { bounded, checkLength } from './growth.js';

export type Operation = (left: Value, right: Value, context: Context) => Value;

export function checkedInteger(value: bigint): bigint {
  if (fitsInteger(value)) return value;
  const message = 'The result does not fit in a 64-bit integer. Use toFloat() first.';
  throw runtimeFault('ArithmeticError', 'IntegerOverflow', message);
}

/** A whole float keeps a fraction, so that it does not read as an integer. */
export function numberText(value: bigint | number): string {
  if (Object.is(value, -0)) return '-0.0';
  const text = String(value);
  return typeof value === 'number' && /^-?\d+$/.test(text) ? `${text}.0` : text;
}

export function signed(operator: '+' | '-', value: Value): Value {
  if (value === null) return null;
  if (!isNumber(value)) throw wrongType(`The sign ${operator}`, 'a number', value);
  if (operator === '+') return value;
  return typeof value === 'bigint' ? checkedInteger(-value) : -value;
}

function numeric(
  operator: ArithmeticOperator,
  onFloats: (left: number, right: number) => number,
  onIntegers?: (left: bigint, right: bigint) => bigint,
): Operation {
  return (left, right) => {
    if (onIntegers && typeof left === 'bigint' && typeof right === 'bigint') {
      return checkedInteger(onIntegers(left, right));
    }
    if (isNumber(left) && isNumber(right)) return onFloats(Number(left), Number(right));
    if (left === null || right === null) return null;
    throw mismatch(operator, left, right);
  };
}

function mismatch(operator: string, left: Value, right: Value): CypherError {
  const operands = `${describeValue(left)} and ${describeValue(right)}`;
  return typeFault('InvalidArgumentType', `The operator ${operator} cannot take ${operands}.`);
}

function divisor(value: bigint): bigint {
  if (value !== 0n) return value;
  throw runtimeFault('ArithmeticError', 'DivisionByZero', 'An integer cannot be divided by zero.');
}

const addNumbers = numeric(
  '+',
  (a, b) => a + b,
  (a, b) => a + b,
);

function add(left: Value, right: Value, context: Context): Value {
  if (left === null || right === null) return null;
  if (isList(left) || isList(right)) {
    const items = isList(left) ? left : [left];
    return bounded(items.concat(isList(right) ? right : [right]), context);
  }
  if (typeof left !== 'string' && typeof right !== 'string') {
    return addNumbers(left, right, context);
  }
  const [first, second] = [left, right].map((it) => (isNumber(it) ? numberText(it) : it));
  if (typeof first !== 'string' || typeof second !== 'string') throw mismatch('+', left, right);
  checkLength(first.length + second.length, context);
  return first + second;
}

export const ARITHMETIC: Readonly<Record<ArithmeticOperator, Operation>> = {
  '+': add,
  '-': numeric(
    '-',
    (a, b) => a - b,
    (a, b) => a - b,
  ),
  '*': numeric(
    '*',
    (a, b) => a * b,
    (a, b) => a * b,
  ),
  '/': numeric(
    '/',
    (a, b) => a / b,
    (a, b) => a / divisor(b),
  ),
  '%': numeric(
    '%',
    (a, b) => a % b,
    (a, b) => a % divisor(b),
  ),
  '^': numeric('^', (a, b) => a ** b),
};
