import type { Expression, ExpressionOf } from '../syntax/tree.js';
import type { Typed } from './checking.js';
import { typeOfCall } from './functions.js';
import { either, elementOf, expectType, nameOf, type StaticType } from './types.js';

/** The expressions whose type follows from those of their parts, in the scope where they stand. */
export type Operation = ExpressionOf<
  | 'list'
  | 'map'
  | 'map-projection'
  | 'property'
  | 'index'
  | 'slice'
  | 'has-labels'
  | 'sign'
  | 'binary'
  | 'is-null'
  | 'function'
  | 'aggregate'
>;

type TypeOf = (part: Expression) => StaticType;

export function typeOfLiteral({ value }: ExpressionOf<'literal'>): StaticType {
  if (typeof value === 'bigint') return 'integer';
  if (typeof value === 'number') return 'float';
  if (typeof value === 'string') return 'string';
  return value === null ? 'any' : 'boolean';
}

function typeOfBinary(
  { operator, left, right }: ExpressionOf<'binary'>,
  typeOf: TypeOf,
): StaticType {
  const names = [left, right].map((side) => nameOf(typeOf(side)));
  switch (operator) {
    case 'IN':
      expectType(typeOf(right), ['list'], 'after IN', right);
      return 'boolean';
    case '+':
      if (names.includes('list')) return 'list';
      if (names.includes('any')) return 'any';
      return names.includes('string') ? 'string' : either(names);
    case '-':
    case '*':
    case '/':
    case '%':
    case '^':
      for (const side of [left, right]) {
        expectType(typeOf(side), ['number'], `beside ${operator}`, side);
      }
      if (operator === '^') return 'float';
      return names.includes('any') ? 'number' : either(names);
    default:
      return 'boolean';
  }
}

function expectKeyed(subject: Expression, type: StaticType): void {
  // openCypher tells these two faults apart.
  const kind = type === 'path' ? 'SyntaxError' : 'TypeError';
  expectType(type, ['node', 'relationship', 'map'], 'to read a property of', subject, kind);
}

/** The operation's type, given its checked parts. */
export function typeOfOperation(e: Operation, parts: readonly Typed[]): StaticType {
  const types = new Map(parts.map(({ expression, type }) => [expression, type]));
  const typeOf: TypeOf = (part) => types.get(part) ?? 'any';
  switch (e.kind) {
    case 'list':
      return { listOf: either(e.items.map(typeOf)) };
    case 'map':
      return 'map';
    case 'map-projection':
      expectKeyed(e.subject, typeOf(e.subject));
      return 'map';
    case 'property':
      expectKeyed(e.subject, typeOf(e.subject));
      return 'any';
    case 'index':
      return elementOf(typeOf(e.subject));
    case 'slice':
      expectType(typeOf(e.subject), ['list'], 'to slice', e.subject);
      return typeOf(e.subject);
    case 'has-labels':
      expectType(typeOf(e.subject), ['node', 'relationship'], 'before a label', e.subject);
      return 'boolean';
    case 'sign':
      expectType(typeOf(e.operand), ['number'], `after ${e.operator}`, e.operand);
      return typeOf(e.operand);
    case 'binary':
      return typeOfBinary(e, typeOf);
    case 'is-null':
      return 'boolean';
    case 'function':
    case 'aggregate':
      return typeOfCall(e, parts);
  }
}
