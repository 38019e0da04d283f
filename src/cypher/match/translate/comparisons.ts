import { escapeLike } from '../../../core/values/text.js';
import { arrayText } from '../../../database/statement.js';
import type { Predicate } from '../../../query/predicate.js';
import type { Term, TermPredicate } from '../../../query/table-plan.js';
import type { Expression, ExpressionOf } from '../../syntax/tree.js';
import { isList, type List } from '../../values/value.js';
import type { Outcome } from '../batch.js';
import type { Draft } from './draft.js';
import { asParameter, KIND, kindOf, SORTS, typeFor, type Sort } from './kinds.js';
import { and, NEVER, not, or, sideOf, whereOperand, type Side } from './sides.js';
import { canonicalOf, inDomain, subjectOf } from './subjects.js';

/**
 * The rows for which an expression has one truth value. SQL does not look into lists and maps, so
 * the predicate may let through too many of the rows in `doubt`, for the process to decide.
 */
export interface Condition {
  readonly predicate: Predicate;
  readonly doubt: Predicate;
}

type Operator = Extract<TermPredicate, { kind: 'relate' }>['operator'];
type Binary = ExpressionOf<'binary'>;

const OPPOSITES = { '<': '>=', '<=': '>', '>': '<=', '>=': '<' } as const;
const LIKE = { 'STARTS WITH': ['', '%'], 'ENDS WITH': ['%', ''], CONTAINS: ['%', '%'] } as const;

export function exactly(predicate: Predicate): Condition {
  return { predicate, doubt: NEVER };
}

/** Where a binary operator gives `wanted`, if SQL can tell. */
export function comparisonOf(it: Binary, wanted: boolean, draft: Draft): Condition | undefined {
  const { operator } = it;
  const left = sideOf(it.left, draft);
  if (left === undefined) return undefined;
  switch (operator) {
    case '=':
    case '<>': {
      const right = sideOf(it.right, draft);
      return right && equality(left, right, wanted === (operator === '='));
    }
    case '<':
    case '<=':
    case '>':
    case '>=': {
      const right = sideOf(it.right, draft);
      return right && ordering(left, wanted ? operator : OPPOSITES[operator], right);
    }
    case 'STARTS WITH':
    case 'ENDS WITH':
    case 'CONTAINS':
      return textMatch(left, LIKE[operator], it.right, wanted, draft);
    case 'IN':
      if (draft.isOperand(it.right)) return membership(left, it.right, wanted, draft);
      return wanted ? containment(it, draft) : undefined;
    default:
      return undefined;
  }
}

export function equality(left: Side, right: Side, equal: boolean): Condition {
  const doubt = and(left.composite(), right.composite());
  if (left.subject?.kind === 'property' && right.subject?.kind === 'property') {
    // One comparison, where there would be one for each sort, lets Postgres join by hashing.
    const test = relate(canonicalOf(left.subject), equal ? '=' : '<>', canonicalOf(right.subject));
    return { predicate: equal ? test : or(test, doubt), doubt };
  }
  const same = inAnySort(left, '=', right, SORTS);
  const predicate = equal ? or(same, doubt) : and(left.present(), right.present(), not(same));
  return { predicate, doubt };
}

function ordering(left: Side, operator: Operator, right: Side): Condition {
  const doubt = and(left.composite(), right.composite());
  const ordered = inAnySort(left, operator, right, ['number', 'text', 'boolean', 'instant']);
  return { predicate: or(ordered, doubt), doubt };
}

function inAnySort(left: Side, operator: Operator, right: Side, sorts: readonly Sort[]): Predicate {
  const shared = sorts.filter((sort) => left.admits(sort) && right.admits(sort));
  return or(...shared.map((sort) => relate(left.as(sort), operator, right.as(sort))));
}

function textMatch(
  left: Side,
  [before, after]: readonly [string, string],
  right: Expression,
  wanted: boolean,
  draft: Draft,
): Condition | undefined {
  const side = draft.isOperand(right) ? sideOf(right, draft) : undefined;
  if (side === undefined) return undefined;
  if (!left.admits('text') || !side.admits('text')) return exactly(NEVER);
  const text = left.as('text');
  const pattern = draft.inputs.term(right, 'text', (value) =>
    typeof value === 'string' ? `${before}${escapeLike(value)}${after}` : null,
  );
  return exactly(relate(text, wanted ? 'like' : 'not like', pattern));
}

/** `subject IN list`, where the list is an operand. */
function membership(
  left: Side,
  list: Expression,
  wanted: boolean,
  draft: Draft,
): Condition | undefined {
  const kinds = draft.inputs.observe(list, kindsInList);
  if (kinds & (KIND.foreign | KIND.composite)) return undefined;
  const sorts = SORTS.filter((sort) => left.admits(sort) && kinds & KIND[sort]);
  const tests = sorts.map((sort) => {
    const values = draft.inputs.term(list, `${typeFor(sort, kinds)}[]`, (value) =>
      arrayText(itemsOf(value).flatMap((item) => asParameter(item, sort) ?? [])),
    );
    return relate(left.as(sort), 'in', values);
  });
  if (wanted) return exactly(or(...tests));
  const isEmpty = whereOperand(list, (it) => it !== null && itemsOf(it).length === 0, draft);
  const isKnown = whereOperand(list, (it) => it !== null && !itemsOf(it).includes(null), draft);
  return exactly(or(isEmpty, and(isKnown, left.present(), not(or(...tests)))));
}

/** `operand IN n.list`, in the form that an index on an array serves. */
function containment({ left, right }: Binary, draft: Draft): Condition | undefined {
  const list = subjectOf(right, draft);
  if (list?.kind !== 'property' || !draft.isOperand(left)) return undefined;
  const kinds = draft.inputs.observe(left, kindOf);
  if (kinds & ~(KIND.number | KIND.text | KIND.boolean)) return undefined;
  const holds = (spell: (value: Outcome) => string): Predicate => {
    const part = draft.inputs.term(left, 'jsonb', (value) => `[${spell(value)}]`);
    return relate(inDomain(list, 'json', draft), '@>', part);
  };
  const plain = (value: Outcome): string =>
    typeof value === 'string'
      ? JSON.stringify(value)
      : String(asParameter(value, 'number') ?? asParameter(value, 'boolean'));
  const tagged = (value: Outcome): string =>
    typeof value === 'bigint' || (typeof value === 'number' && Number.isInteger(value))
      ? `{"$bigint":"${BigInt(value)}"}`
      : plain(value);
  const spellings = [plain, (value: Outcome): string => `{"$json":${plain(value)}}`];
  return exactly(or(...[...spellings, ...(kinds & KIND.number ? [tagged] : [])].map(holds)));
}

function kindsInList(value: Outcome): number {
  if (value === null) return 0;
  if (value === undefined || !isList(value)) return KIND.foreign;
  return value.reduce<number>((kinds, item) => kinds | kindOf(item), 0);
}

function itemsOf(value: Outcome): List {
  return value !== undefined && isList(value) ? value : [];
}

function relate(left: Term, operator: Operator, right: Term): Predicate {
  return { kind: 'relate', left, operator, right };
}
