import { quote } from '../../core/describe.js';
import { LimitError } from '../../core/errors.js';
import { compileFault, unsupported } from '../syntax/faults.js';
import { inPlaceOf, positionOf } from '../syntax/positions.js';
import type { Expression, ProjectionItem, ReturnClause, WithClause } from '../syntax/tree.js';
import { hasAggregate, someExpression, variablesIn } from '../syntax/walk.js';
import { isHidden } from '../syntax/words.js';
import type { Place } from './checking.js';
import { checkExpression, checkWhere } from './expressions.js';
import { expectGrouped, overColumns } from './grouping.js';
import { expectType } from './types.js';
import { alreadyBound, Variables } from './variables.js';

type Projecting = WithClause | ReturnClause;

/** Each `WITH *` lists every variable, so a short text could ask for a vast tree. */
const MOST_STARRED = 100_000;

export function itemOf(name: string): ProjectionItem {
  return { expression: { kind: 'variable', name }, name };
}

function starredItems(clause: Projecting, { variables }: Place): ProjectionItem[] {
  if (!clause.star) return [];
  // In `WITH *, n.age AS n`, the item takes the place of the variable.
  const written = new Set(clause.items.map((item) => item.name));
  const all = variables.names().filter((name) => !isHidden(name));
  if (all.length + written.size === 0 && clause.kind === 'return') {
    throw compileFault('NoVariablesInScope', 'RETURN * needs a variable to return.', clause);
  }
  return all
    .filter((name) => !written.has(name))
    .sort()
    .map(itemOf);
}

/** The variables of an outer query, which a WITH in a subquery does not put out of scope. */
function keptItems(
  clause: Projecting,
  own: readonly ProjectionItem[],
  outer: readonly string[],
): ProjectionItem[] {
  const byName = new Map(own.map((item) => [item.name, item]));
  const missing = outer.filter((name) => {
    const item = byName.get(name);
    if (item && (item.expression.kind !== 'variable' || item.expression.name !== name)) {
      throw alreadyBound(name, item, 'A subquery cannot give it another value.');
    }
    return item === undefined;
  });
  const [name] = missing;
  // As a grouping key, it would turn the one row for no matches into none.
  if (name !== undefined && own.length > 0 && own.every((item) => hasAggregate(item.expression))) {
    const what = `The outer variable ${quote(name)} after an aggregate of all of a subquery's rows`;
    throw unsupported(what, clause, 'Use COUNT { }, or test it outside the subquery.');
  }
  return missing.map(itemOf);
}

function expectAlias(item: ProjectionItem): void {
  const { text = '', start, end } = positionOf(item) ?? {};
  if (item.expression.kind !== 'variable' && text !== '' && text.slice(start, end) === item.name) {
    throw compileFault('NoExpressionAlias', 'Expected AS and a name after this, in WITH.', item);
  }
}

function checkPaging(
  e: Expression | undefined,
  word: string,
  place: Place,
): Expression | undefined {
  if (e === undefined) return undefined;
  const reads = someExpression(e, (it) => 'pattern' in it || it.kind === 'subquery');
  if (reads || [...variablesIn(e)].some((name) => place.variables.has(name))) {
    const message = `Expected a number or a parameter after ${word}: it cannot depend on the rows.`;
    throw compileFault('NonConstantExpression', message, e);
  }
  const { expression, type } = checkExpression(e, place);
  expectType(type, ['integer'], `after ${word}`, e);
  if (e.kind === 'literal' && typeof e.value === 'bigint' && e.value < 0n) {
    throw compileFault('NegativeIntegerArgument', `Expected 0 or more after ${word}.`, e);
  }
  return expression;
}

function checkItems(
  written: readonly ProjectionItem[],
  place: Place,
  columns: Variables,
): ProjectionItem[] {
  const items = written.map((item) => {
    const { expression, type } = checkExpression(item.expression, {
      ...place,
      aggregates: 'allowed',
    });
    if (columns.has(item.name)) {
      const message = `Two columns are named ${quote(item.name)}. Give one another name with AS.`;
      throw compileFault('ColumnNameConflict', message, item);
    }
    columns.set(item.name, type);
    return inPlaceOf(item, { expression, name: item.name });
  });
  expectGrouped(items, place.variables);
  return items;
}

/** The checked clause, and the variables after it. `outer` are those that it must pass on. */
export function checkProjection(
  clause: Projecting,
  place: Place,
  outer: readonly string[],
): { clause: Projecting; variables: Variables } {
  const own = [...starredItems(clause, place), ...clause.items];
  const written = clause.kind === 'with' ? [...own, ...keptItems(clause, own, outer)] : own;
  place.checking.starred += written.length - clause.items.length;
  if (place.checking.starred > MOST_STARRED) {
    throw new LimitError(`The * of a query may stand for ${MOST_STARRED} variables in all.`);
  }
  const variables = new Variables();
  const items = checkItems(written, place, variables);

  const narrows = clause.distinct || items.some((item) => hasAggregate(item.expression));
  const adapt = narrows ? overColumns(written) : (e: Expression): Expression => e;
  const both = new Variables(place.variables);
  for (const { name } of items) both.set(name, variables.use(name, clause));
  const after: Place = { checking: place.checking, variables: narrows ? variables : both };

  const parts = {
    star: false,
    items,
    orderBy: clause.orderBy.map((key) => ({
      ...key,
      expression: checkExpression(adapt(key.expression), after).expression,
    })),
    skip: checkPaging(clause.skip, 'SKIP', { ...after, variables: both }),
    limit: checkPaging(clause.limit, 'LIMIT', { ...after, variables: both }),
  };
  if (clause.kind === 'return') return { clause: { ...clause, ...parts }, variables };
  const where = checkWhere(clause.where && adapt(clause.where), after);
  clause.items.forEach(expectAlias);
  return { clause: { ...clause, ...parts, where }, variables };
}
