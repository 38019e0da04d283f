import type { Step } from '../../../query/plan.js';
import type { Predicate } from '../../../query/predicate.js';
import type { Expression, ExpressionOf } from '../../syntax/tree.js';
import { someExpression } from '../../syntax/walk.js';
import type { Patterns } from '../pattern-graph.js';
import { comparisonOf, equality, exactly, type Condition } from './comparisons.js';
import { isElement, type Draft } from './draft.js';
import { KIND, kindOf } from './kinds.js';
import { and, NEVER, not, or, sideOf, whereOperand } from './sides.js';
import { presenceOf, subjectOf } from './subjects.js';

/** The steps of a subquery's MATCH, if SQL can do all of it. */
export type InnerSteps = (match: Patterns, draft: Draft) => readonly Step[] | undefined;

/**
 * Translates conditions. Each is asked where it is true or where it is false, so that NOT only
 * swaps the question, and a row for which it is null is in neither answer.
 */
export class Conditions {
  constructor(
    readonly draft: Draft,
    readonly innerSteps: InnerSteps,
  ) {}

  /** Where an expression has the value `wanted`, or `undefined` if SQL cannot tell. */
  where(it: Expression, wanted: boolean): Condition | undefined {
    if (this.draft.isOperand(it)) return this.#operand(it, wanted);
    switch (it.kind) {
      case 'not':
        return this.where(it.operand, !wanted);
      case 'logical':
        if (it.operator === 'XOR') return this.#exclusive(it.operands, wanted);
        return combine(
          (it.operator === 'AND') === wanted ? and : or,
          it.operands.map((operand) => this.where(operand, wanted)),
        );
      case 'binary':
        return comparisonOf(it, wanted, this.draft);
      case 'is-null': {
        const subject = subjectOf(it.operand, this.draft);
        const negated = it.negated === wanted;
        return subject && exactly({ kind: 'null', value: presenceOf(subject), negated });
      }
      case 'has-labels':
        return this.#labels(it, wanted);
      case 'property':
        return this.#flag(it, wanted);
      case 'subquery':
        return this.#exists(it, wanted);
      default:
        return undefined;
    }
  }

  #operand(it: Expression, wanted: boolean): Condition | undefined {
    if (this.draft.inputs.observe(it, kindOf) & ~(KIND.boolean | KIND.null)) return undefined;
    return exactly(whereOperand(it, (value) => value === wanted, this.draft));
  }

  /** Each operand is stated twice, so nesting would double the SQL at each level. */
  #exclusive(operands: readonly Expression[], wanted: boolean): Condition | undefined {
    const [first, second] = operands;
    const doubles = (it: Expression): boolean => it.kind === 'logical' && it.operator === 'XOR';
    if (!first || !second || operands.length > 2) return undefined;
    if (operands.some((operand) => someExpression(operand, doubles))) return undefined;
    const ways = [true, false].map((value) =>
      combine(and, [this.where(first, value), this.where(second, value !== wanted)]),
    );
    return combine(or, ways);
  }

  #labels({ subject, labels }: ExpressionOf<'has-labels'>, wanted: boolean): Condition | undefined {
    const element = this.draft.found(subject);
    if (!isElement(element)) return undefined;
    const of = element.as;
    const has = and(...labels.map((name): Predicate => ({ kind: 'named', of, names: [name] })));
    const present: Predicate = { kind: 'null', value: { kind: 'variable', of }, negated: true };
    return exactly(wanted ? has : and(present, not(has)));
  }

  /** A property as a condition. One that is no boolean is left for the process to refuse. */
  #flag(it: Expression, wanted: boolean): Condition | undefined {
    const side = sideOf(it, this.draft);
    const value = sideOf({ kind: 'literal', value: wanted }, this.draft);
    if (side === undefined || value === undefined) return undefined;
    const doubt = and(side.present(), { kind: 'null', value: side.as('boolean') });
    return { predicate: or(equality(side, value, true).predicate, doubt), doubt };
  }

  #exists({ yields, query }: ExpressionOf<'subquery'>, wanted: boolean): Condition | undefined {
    const [only, ...others] = query.branches.flat();
    if (yields !== 'exists' || only?.kind !== 'match' || only.optional || others.length > 0) {
      return undefined;
    }
    const steps = this.innerSteps(only, this.draft.child());
    return steps && exactly(wanted ? { kind: 'finds', steps } : not({ kind: 'finds', steps }));
  }
}

function combine(
  join: typeof and,
  given: readonly (Condition | undefined)[],
): Condition | undefined {
  const parts = given.filter((it) => it !== undefined);
  if (parts.length < given.length) return undefined;
  const predicate = join(...parts.map((it) => it.predicate));
  return { predicate, doubt: predicate === NEVER ? NEVER : or(...parts.map((it) => it.doubt)) };
}
