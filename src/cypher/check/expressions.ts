import { existenceOf } from '../syntax/calls.js';
import { compileFault } from '../syntax/faults.js';
import { inPlaceOf } from '../syntax/positions.js';
import type { Expression, ExpressionOf, Pattern } from '../syntax/tree.js';
import { mapChildren, mapProperties, someExpression } from '../syntax/walk.js';
import { hiddenName } from '../syntax/words.js';
import { noteParameter, type Place, type Typed } from './checking.js';
import { bindPatterns } from './match-patterns.js';
import { type Operation, typeOfLiteral, typeOfOperation } from './operations.js';
import { either, elementOf, expectType, type StaticType } from './types.js';
import { Variables } from './variables.js';

/** An expression that is true, false or null. Only here may a pattern stand for having a match. */
export function checkCondition(e: Expression, place: Place): Expression {
  if (e.kind === 'pattern') {
    expectNoNewVariables(e.pattern, place);
    return checkExpression(inPlaceOf(e, existenceOf(e)), place).expression;
  }
  const { expression, type } = checkExpression(e, place);
  expectType(type, ['boolean'], 'as a condition', e);
  return expression;
}

export function checkWhere(e: Expression | undefined, place: Place): Expression | undefined {
  return e && checkCondition(e, place);
}

/** A list, and the type of its elements. */
export function checkList(e: Expression, place: Place): { list: Expression; each: StaticType } {
  const { expression, type } = checkExpression(e, place);
  expectType(type, ['list'], 'after IN', e);
  return { list: expression, each: elementOf(type) };
}

/** The patterns of one MATCH, whose new variables it adds to the place's. */
export function checkPatterns(patterns: readonly Pattern[], place: Place): Pattern[] {
  bindPatterns(patterns, place);
  return patterns.map((p) => mapProperties(p, (map) => checkExpression(map, place).expression));
}

function expectNoNewVariables({ nodes, relationships }: Pattern, { variables }: Place): void {
  for (const part of [...nodes, ...relationships]) {
    if (part.variable !== undefined) variables.use(part.variable, part);
  }
}

/** What is worked out once for each element or match, where no aggregate can stand. */
function inner({ checking, variables }: Place): Place {
  return { checking, variables: new Variables(variables) };
}

function checkOperation(e: Operation, place: Place): Typed {
  const parts: Typed[] = [];
  const expression = mapChildren(e, (child) => {
    const part = checkExpression(child, place);
    parts.push(part);
    return part.expression;
  }) as Operation; // Changing its parts keeps an expression's kind.
  return { expression, type: typeOfOperation(expression, parts) };
}

function checkAggregate(e: ExpressionOf<'aggregate'>, place: Place): Typed {
  if (place.aggregates === 'inside') {
    const message = 'An aggregate cannot be inside another. Work out the inner one in a WITH.';
    throw compileFault('NestedAggregation', message, e);
  }
  const checked = checkOperation(e, { ...place, aggregates: 'inside' });
  if (place.aggregates !== 'allowed') {
    const message = `${e.name}() cannot be used here. Give it a name in WITH or RETURN, and use that.`;
    throw compileFault('InvalidAggregation', message, e);
  }
  if (someExpression(e, (part) => part.kind === 'function' && part.name === 'rand')) {
    const message = 'rand() cannot be inside an aggregate. Give it a name in a WITH first.';
    throw compileFault('NonConstantExpression', message, e);
  }
  return checked;
}

function checkCase(e: ExpressionOf<'case'>, place: Place): Typed {
  const types: StaticType[] = [];
  const value = (part: Expression): Expression => checkExpression(part, place).expression;
  const outcome = (part: Expression): Expression => {
    const { expression, type } = checkExpression(part, place);
    types.push(type);
    return expression;
  };
  const subject = e.subject && value(e.subject);
  const branches = e.branches.map(({ when, result }) => ({
    when: subject ? value(when) : checkCondition(when, place),
    result: outcome(result),
  }));
  const otherwise = e.otherwise && outcome(e.otherwise);
  return { expression: { ...e, subject, branches, otherwise }, type: either(types) };
}

function checkIteration(
  e: ExpressionOf<'list-comprehension' | 'quantifier' | 'reduce'>,
  place: Place,
): Typed {
  const { list, each } = checkList(e.list, place);
  const body = inner(place);
  body.variables.set(e.variable, each);
  if (e.kind === 'quantifier') {
    return { expression: { ...e, list, where: checkCondition(e.where, body) }, type: 'boolean' };
  }
  if (e.kind === 'reduce') {
    const initial = checkExpression(e.initial, place).expression;
    body.variables.set(e.accumulator, 'any');
    const step = checkExpression(e.step, body).expression;
    return { expression: { ...e, initial, list, step }, type: 'any' };
  }
  const where = checkWhere(e.where, body);
  const result = e.result && checkExpression(e.result, body);
  return {
    expression: { ...e, list, where, result: result?.expression },
    type: { listOf: result?.type ?? each },
  };
}

function checkPatternComprehension(e: ExpressionOf<'pattern-comprehension'>, place: Place): Typed {
  const body = inner(place);
  const [pattern = e.pattern] = checkPatterns([e.pattern], body);
  const where = checkWhere(e.where, body);
  const { expression: result, type } = checkExpression(e.result, body);
  return { expression: { ...e, pattern, where, result }, type: { listOf: type } };
}

/** `shortestPath()` as a value is the first of its matches, and `allShortestPaths()` all. */
function checkPatternValue(e: ExpressionOf<'pattern'>, place: Place): Typed {
  if (e.pattern.shortest === undefined) {
    const message =
      'A pattern is not a value. Expected it in WHERE, EXISTS { }, COUNT { } or [pattern | value].';
    throw compileFault('UnexpectedSyntax', message, e);
  }
  expectNoNewVariables(e.pattern, place);
  let number = 0;
  while (place.variables.has(hiddenName(number))) number += 1;
  const name = hiddenName(number);
  const paths: Expression = {
    kind: 'pattern-comprehension',
    pattern: inPlaceOf(e.pattern, { ...e.pattern, variable: name }),
    where: undefined,
    result: { kind: 'variable', name },
  };
  const first: Expression = { kind: 'function', name: 'head', args: [paths] };
  return checkExpression(e.pattern.shortest === 'all' ? paths : first, place);
}

function checkByKind(e: Expression, place: Place): Typed {
  switch (e.kind) {
    case 'literal':
      return { expression: e, type: typeOfLiteral(e) };
    case 'parameter':
      noteParameter(place.checking, e.name, e);
      return { expression: e, type: 'any' };
    case 'variable':
      return { expression: e, type: place.variables.use(e.name, e) };
    case 'logical':
    case 'not':
      return { expression: mapChildren(e, (part) => checkCondition(part, place)), type: 'boolean' };
    case 'aggregate':
      return checkAggregate(e, place);
    case 'case':
      return checkCase(e, place);
    case 'list-comprehension':
    case 'quantifier':
    case 'reduce':
      return checkIteration(e, place);
    case 'pattern-comprehension':
      return checkPatternComprehension(e, place);
    case 'pattern':
      return checkPatternValue(e, place);
    case 'subquery':
      return {
        expression: { ...e, query: place.checking.subquery(e.query, place.variables) },
        type: e.yields === 'count' ? 'integer' : 'boolean',
      };
    default:
      return checkOperation(e, place);
  }
}

export function checkExpression(e: Expression, place: Place): Typed {
  const { expression, type } = checkByKind(e, place);
  return { expression: inPlaceOf(e, expression), type };
}
