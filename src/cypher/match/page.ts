import { printClause, printExpression } from '../syntax/print.js';
import type { Expression, SortItem } from '../syntax/tree.js';
import { hasAggregate } from '../syntax/walk.js';
import { hiddenName, variable } from './pattern-graph.js';
import { holdsPattern, isRandom } from './purity.js';
import { mapAggregates, type ProjectionClause } from './reduction.js';
import type { Page, Tally } from './request.js';
import type { Draft } from './translate/draft.js';
import { subjectOf } from './translate/subjects.js';

/** A projection of which SQL does all the merging, sorting and slicing. */
export interface Paging {
  readonly page: Page;
  /** Given if it merges rows. */
  readonly counts: readonly Tally[] | undefined;
  /** What is left for the process: the items, on rows that have the counts as variables. */
  readonly clause: ProjectionClause;
}

/** @param inDoubt Whether a condition would otherwise have to be checked before rows are counted. */
export function pagingOf(given: ProjectionClause, draft: Draft, inDoubt: boolean): Paging | undefined {
  const { skip, limit, distinct, items } = given;
  const merges = distinct || items.some(({ expression }) => hasAggregate(expression));
  const isOperand = (it: Expression | undefined): boolean => !it || draft.isOperand(it);
  if (!isOperand(skip) || !isOperand(limit) || (merges && !canMerge(given, draft)))
    return undefined;
  const counts: Tally[] = [];
  let countsOnly = true;
  const lifted = mapAggregates(given, ({ name, distinct, args: [argument] }) => {
    countsOnly &&= name === 'count' && (!argument || subjectOf(argument, draft) !== undefined);
    counts.push({ name: hiddenName('count'), argument, distinct });
    return variable(counts.at(-1)!.name);
  });
  const orderBy = given.orderBy.map(({ expression, descending }): SortItem => {
    return { expression: resolve(expression, lifted), descending };
  });
  const canSort = ({ expression: it }: SortItem): boolean =>
    subjectOf(it, draft) !== undefined ||
    (it.kind === 'variable' && counts.some(({ name }) => name === it.name));
  const gains = orderBy.length > 0 || skip || limit || counts.some((it) => it.distinct || inDoubt);
  if (!gains || !countsOnly || !orderBy.every(canSort)) return undefined;
  const description = merges ? printClause(withoutWhere(given)) : describeOrdering(given);
  return {
    page: { orderBy, skip, limit, description },
    counts: merges ? counts : undefined,
    clause: { ...lifted, distinct: false, orderBy: [], skip: undefined, limit: undefined },
  };
}

export function withoutWhere(clause: ProjectionClause): ProjectionClause {
  return clause.kind === 'with' ? { ...clause, where: undefined } : clause;
}

/** Whether rows that differ in what is read of them are sure to be in different groups. */
function canMerge({ items, distinct }: ProjectionClause, draft: Draft): boolean {
  const isLabels = (it: Expression): boolean =>
    it.kind === 'function' && it.name === 'labels' && draft.found(it.args[0])?.kind === 'node';
  return items.every(({ expression: it }) => {
    if (hasAggregate(it)) return !distinct && !holdsPattern(it) && !isRandom(it);
    return subjectOf(it, draft) !== undefined || isLabels(it);
  });
}

/** A sort key, with the projection's own names replaced by what they stand for. */
function resolve(it: Expression, clause: ProjectionClause): Expression {
  if (it.kind === 'property') return { ...it, subject: resolve(it.subject, clause) };
  if (it.kind === 'function') return { ...it, args: it.args.map((arg) => resolve(arg, clause)) };
  if (it.kind !== 'variable') return it;
  return clause.items.find(({ name }) => name === it.name)?.expression ?? it;
}

function describeOrdering({ orderBy, skip, limit }: ProjectionClause): string {
  const keys = orderBy.map((it) => printExpression(it.expression) + (it.descending ? ' DESC' : ''));
  const parts = [
    keys.length > 0 && `ORDER BY ${keys.join(', ')}`,
    skip && `SKIP ${printExpression(skip)}`,
    limit && `LIMIT ${printExpression(limit)}`,
  ];
  return parts.filter(Boolean).join(' ');
}
