/** The rules by which WITH and RETURN group rows, and what can be seen after they have. */
import { compileFault } from '../syntax/faults.js';
import { inPlaceOf } from '../syntax/positions.js';
import { printExpression } from '../syntax/print.js';
import type { Expression, ProjectionItem } from '../syntax/tree.js';
import {
  childrenOf,
  hasAggregate,
  mapChildren,
  variablesIn,
  variablesOfPattern,
} from '../syntax/walk.js';
import type { Variables } from './variables.js';

function ambiguous(node: object): Error {
  const message =
    'Beside an aggregate, expected only variables and properties that are columns of their own. ' +
    'Add this as a column, or give it a name in an earlier WITH.';
  return compileFault('AmbiguousAggregationExpression', message, node);
}

function isPlainKey(e: Expression): boolean {
  return e.kind === 'variable' || (e.kind === 'property' && isPlainKey(e.subject));
}

/** The names that mean something else in `child` than they do around `parent`. */
function localNames(parent: Expression, child: Expression): string[] {
  if (parent.kind === 'reduce') {
    return child === parent.step ? [parent.variable, parent.accumulator] : [];
  }
  const iterates = parent.kind === 'list-comprehension' || parent.kind === 'quantifier';
  return iterates && child !== parent.list ? [parent.variable] : [];
}

/** The variables that an expression uses without an expression for each: in patterns. */
function namedInPatterns(e: Expression): string[] {
  if (e.kind === 'subquery') return [...variablesIn(e)];
  return e.kind === 'pattern-comprehension' ? variablesOfPattern(e.pattern) : [];
}

/** Refuses an item that, outside its aggregates, could differ between the rows of one group. */
export function expectGrouped(items: readonly ProjectionItem[], variables: Variables): void {
  const expressions = items.map((item) => item.expression);
  const keys = new Set(expressions.filter(isPlainKey).map(printExpression));
  const visit = (e: Expression, locals: readonly string[]): void => {
    if (e.kind === 'aggregate' || (isPlainKey(e) && keys.has(printExpression(e)))) return;
    for (const name of e.kind === 'variable' ? [e.name] : namedInPatterns(e)) {
      const grouped = keys.has(printExpression({ kind: 'variable', name }));
      if (variables.has(name) && !locals.includes(name) && !grouped) throw ambiguous(e);
    }
    for (const child of childrenOf(e)) visit(child, [...locals, ...localNames(e, child)]);
  };
  for (const expression of expressions.filter(hasAggregate)) visit(expression, []);
}

/**
 * After DISTINCT or an aggregate, only the columns are left. This gives the function that makes
 * an expression of ORDER BY or WHERE use a column wherever it repeats the column's expression.
 */
export function overColumns(items: readonly ProjectionItem[]): (e: Expression) => Expression {
  const columns = new Map(items.map((item) => [printExpression(item.expression), item.name]));
  const renamed = new Set(
    items
      .filter(({ expression: e, name }) => e.kind !== 'variable' || e.name !== name)
      .map((item) => item.name),
  );
  const names = new Set(items.map((item) => item.name));
  return (whole) => {
    const aggregates = hasAggregate(whole);
    const visit = (e: Expression, locals: readonly string[]): Expression => {
      if (e.kind === 'literal' || (e.kind === 'variable' && names.has(e.name))) return e;
      const name = columns.get(printExpression(e));
      if (name !== undefined && !locals.includes(name)) {
        const used = [...variablesIn(e)];
        const asBefore = e === whole || hasAggregate(e) || !used.some((it) => renamed.has(it));
        if (asBefore && !used.some((it) => locals.includes(it))) {
          if (aggregates && used.length > 0 && !isPlainKey(e) && !hasAggregate(e))
            throw ambiguous(e);
          return inPlaceOf(e, { kind: 'variable', name });
        }
      }
      if (e.kind === 'aggregate') return e;
      return mapChildren(e, (child) => visit(child, [...locals, ...localNames(e, child)]));
    };
    return visit(whole, []);
  };
}
