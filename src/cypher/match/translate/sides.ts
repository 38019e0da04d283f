import type { Predicate } from '../../../query/predicate.js';
import type { Term } from '../../../query/table-plan.js';
import type { Expression } from '../../syntax/tree.js';
import type { Outcome } from '../batch.js';
import type { Draft } from './draft.js';
import { asParameter, KIND, kindOf, typeFor, type Sort } from './kinds.js';
import { canonicalOf, inDomain, presenceOf, subjectOf, type Subject } from './subjects.js';

export const ALWAYS: Predicate = { kind: 'and', predicates: [] };
export const NEVER: Predicate = { kind: 'or', predicates: [] };

export function and(...given: Predicate[]): Predicate {
  const predicates = given.filter((it) => it !== ALWAYS);
  if (predicates.includes(NEVER)) return NEVER;
  return predicates.length > 1 ? { kind: 'and', predicates } : (predicates[0] ?? ALWAYS);
}

export function or(...given: Predicate[]): Predicate {
  const predicates = given.filter((it) => it !== NEVER);
  if (predicates.includes(ALWAYS)) return ALWAYS;
  return predicates.length > 1 ? { kind: 'or', predicates } : (predicates[0] ?? NEVER);
}

/** True wherever the predicate is not, which includes where it is unknown. */
export function not(predicate: Predicate): Predicate {
  if (predicate === ALWAYS) return NEVER;
  return predicate === NEVER ? ALWAYS : { kind: 'not', predicate };
}

/** One side of a comparison. */
export interface Side {
  /** Left out for an operand. */
  readonly subject?: Subject;
  /** Whether it can be of a sort. */
  admits(sort: Sort): boolean;
  /** Its value where it is of a sort that it admits, and else null. */
  as(sort: Sort): Term;
  present(): Predicate;
  /** Where it is a list or a map. */
  composite(): Predicate;
}

export function sideOf(expression: Expression, draft: Draft): Side | undefined {
  const subject = subjectOf(expression, draft);
  if (subject !== undefined) return subjectSide(subject, draft);
  return draft.isOperand(expression) ? operandSide(expression, draft) : undefined;
}

/** Where the process finds a test of an operand true. SQL is told only if the rows differ. */
export function whereOperand(
  expression: Expression,
  test: (value: Outcome) => boolean,
  { inputs }: Draft,
): Predicate {
  const bits = inputs.observe(expression, (value) => (test(value) ? 1 : 2));
  if (bits !== 3) return bits === 1 ? ALWAYS : NEVER;
  const value = inputs.term(expression, 'boolean', (it) => (test(it) ? 'true' : null));
  return { kind: 'null', value, negated: true };
}

function subjectSide(subject: Subject, draft: Draft): Side {
  const present = (): Predicate => ({ kind: 'null', value: presenceOf(subject), negated: true });
  if (subject.kind === 'typed') {
    const admits = (sort: Sort): boolean => sort === subject.sort;
    return { subject, present, admits, as: () => subject.term, composite: () => NEVER };
  }
  const isStored = (sort: Sort) => sort !== 'node' && sort !== 'relationship';
  return {
    subject,
    present,
    admits: isStored,
    as: (sort) => inDomain(subject, isStored(sort) ? sort : 'json', draft),
    composite: () => ({ kind: 'composite', value: canonicalOf(subject) }),
  };
}

function operandSide(expression: Expression, draft: Draft): Side | undefined {
  const kinds = draft.inputs.observe(expression, kindOf);
  if (kinds & KIND.foreign) return undefined;
  const where = (wanted: number): Predicate => {
    if ((kinds & wanted) === 0) return NEVER;
    if ((kinds & ~wanted) === 0) return ALWAYS;
    return whereOperand(expression, (value) => (kindOf(value) & wanted) !== 0, draft);
  };
  return {
    admits: (sort) => (kinds & KIND[sort]) !== 0,
    as: (sort) =>
      draft.inputs.term(expression, typeFor(sort, kinds), (it) => asParameter(it, sort)),
    present: () => where(~KIND.null),
    composite: () => where(KIND.composite),
  };
}
