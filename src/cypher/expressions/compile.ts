import { unsupported } from '../syntax/faults.js';
import type { Expression, ExpressionOf, MapEntry } from '../syntax/tree.js';
import { equals } from '../values/compare.js';
import { truth } from '../values/faults.js';
import type { Value } from '../values/value.js';
import { entriesOf, hasLabels, itemOf, propertyOf, sliceOf } from './access.js';
import { signed } from './arithmetic.js';
import type { Evaluator } from './context.js';
import { compileCall } from './functions/call.js';
import { bounded } from './growth.js';
import { comprehension, quantifier, reduction } from './iteration.js';
import { logical, not, OPERATIONS } from './operators.js';
import type { Scope } from './scope.js';

export type Compile = (expression: Expression, scope: Scope) => Evaluator;

/** The expressions that need no more than a row. Those that hold patterns are planned. */
export type PlainExpression = Exclude<Expression, { kind: 'pattern-comprehension' | 'subquery' }>;

/** Makes a closure of one expression, and leaves its parts to `compile`. */
export function compilePlain(it: PlainExpression, scope: Scope, compile: Compile): Evaluator {
  const part = (expression: Expression): Evaluator => compile(expression, scope);
  switch (it.kind) {
    case 'literal':
      return () => it.value;
    case 'parameter':
      return (_, context) => context.parameters.get(it.name) ?? null;
    case 'variable': {
      const slot = scope.slotOf(it.name);
      return (row) => row[slot] ?? null;
    }
    case 'list': {
      const items = it.items.map(part);
      return (row, context) =>
        bounded(
          items.map((item) => item(row, context)),
          context,
        );
    }
    case 'map':
      return mapOf(it.entries, part);
    case 'map-projection':
      return mapOf(it.entries, part, it);
    case 'property':
      return unary(part(it.subject), (subject) => propertyOf(subject, it.key));
    case 'has-labels':
      return unary(part(it.subject), (subject) => hasLabels(subject, it.labels));
    case 'not':
      return unary(part(it.operand), not);
    case 'sign':
      return unary(part(it.operand), (value) => signed(it.operator, value));
    case 'is-null':
      return unary(part(it.operand), (value) => (value === null) !== it.negated);
    case 'index': {
      const [subject, index] = [part(it.subject), part(it.index)];
      return (row, context) => itemOf(subject(row, context), index(row, context));
    }
    case 'slice': {
      const [subject, from, to] = [
        part(it.subject),
        it.from && part(it.from),
        it.to && part(it.to),
      ];
      return (row, context) =>
        sliceOf(subject(row, context), from?.(row, context), to?.(row, context));
    }
    case 'binary': {
      const [left, right, operation] = [part(it.left), part(it.right), OPERATIONS[it.operator]];
      return (row, context) => operation(left(row, context), right(row, context), context);
    }
    case 'logical':
      return logical(it.operator, it.operands.map(part));
    case 'function':
      return compileCall(it, it.args.map(part));
    case 'case':
      return choice(it, part);
    case 'list-comprehension':
      return comprehension(it, scope, compile);
    case 'quantifier':
      return quantifier(it, scope, compile);
    case 'reduce':
      return reduction(it, scope, compile);
    case 'aggregate':
    case 'pattern':
      throw unsupported(`This use of ${it.kind === 'pattern' ? 'a pattern' : 'an aggregate'}`, it);
  }
}

type Part = (expression: Expression) => Evaluator;

function unary(operand: Evaluator, operation: (value: Value) => Value): Evaluator {
  return (row, context) => operation(operand(row, context));
}

function mapOf(
  entries: readonly MapEntry[],
  part: Part,
  projection?: ExpressionOf<'map-projection'>,
): Evaluator {
  const fields = entries.map(({ key, value }) => ({ key, value: part(value) }));
  const subject = projection && part(projection.subject);
  return (row, context) => {
    const source = subject?.(row, context);
    if (source === null) return null;
    const all = source === undefined ? [] : entriesOf(source, 'A map projection');
    const map = new Map(projection?.allProperties ? all : undefined);
    for (const { key, value } of fields) map.set(key, value(row, context));
    return bounded(map, context);
  };
}

function choice(it: ExpressionOf<'case'>, part: Part): Evaluator {
  const subject = it.subject && part(it.subject);
  const otherwise = it.otherwise && part(it.otherwise);
  const branches = it.branches.map(({ when, result }) => [part(when), part(result)] as const);
  return (row, context) => {
    const sought = subject?.(row, context);
    for (const [when, result] of branches) {
      const value = when(row, context);
      if (sought === undefined ? truth(value) : equals(sought, value)) return result(row, context);
    }
    return otherwise?.(row, context) ?? null;
  };
}
