import { nameFault } from '../core/arguments.js';
import { describe, isPlainObject } from '../core/describe.js';
import { ValidationError } from '../core/errors.js';
import type { Limits } from '../core/limits.js';
import { Faults, ValueFault } from '../core/values/value-fault.js';
import { ConditionReader } from './condition.js';
import { untypedSubject, type Subject } from './operand.js';
import { Operator } from './operators.js';
import type { Variable } from './plan.js';
import { allOf, type Predicate } from './predicate.js';

/** The properties that a filter may name. */
export interface Vocabulary {
  /** What has the properties, as a message names it. */
  readonly owner: string;
  /** Throws a {@link ValueFault} for a name that it does not know. */
  subject(name: string, of: Variable): Subject;
}

/** With no model, any key may be named, and its type is that of the value compared with it. */
export function untypedVocabulary(owner: string): Vocabulary {
  return {
    owner,
    subject(key, of) {
      const fault = nameFault(key);
      if (fault !== undefined) throw new ValueFault(`has a key that ${fault}`);
      return untypedSubject({ of, key, domain: 'json' });
    },
  };
}

/** The predicate of a filter on one variable. */
export function readFilter(
  filter: unknown,
  of: Variable,
  vocabulary: Vocabulary,
  limits: Limits,
): Predicate {
  const faults = new Faults(vocabulary.owner);
  const conditions = new ConditionReader(limits);

  const readProperties = (properties: object, depth: number): Predicate[] => {
    if (Object.getOwnPropertySymbols(properties).length > 0) {
      faults.add('filter', 'has a symbol as a key. Join filters with and(), or() and not()');
    }
    return Object.entries(properties).flatMap(([name, condition]) => {
      try {
        return [conditions.read(vocabulary.subject(name, of), condition, depth)];
      } catch (error) {
        faults.addCaught(name, error);
        return [];
      }
    });
  };

  const read = (part: unknown, depth: number): Predicate => {
    if (isPlainObject(part)) return allOf(readProperties(part, depth));
    try {
      conditions.count(depth);
    } catch (error) {
      faults.addCaught('filter', error);
    }
    const test = Operator.testOf(part);
    if (test?.kind === 'not') return { kind: 'not', predicate: read(test.condition, depth + 1) };
    if (test?.kind === 'and' || test?.kind === 'or') {
      return { kind: test.kind, predicates: test.conditions.map((it) => read(it, depth + 1)) };
    }
    throw new ValidationError(
      'INVALID_FILTER',
      `A filter on ${vocabulary.owner} must be an object of properties, or an and(), or() or ` +
        `not() of filters, not ${test ? 'an operator on one value' : describe(part)}.`,
    );
  };

  const predicate = read(filter, 0);
  faults.throwIfAny('INVALID_FILTER');
  return predicate;
}

export function emptyFilter(call: string): ValidationError {
  return new ValidationError(
    'INVALID_FILTER',
    `${call} was given an empty filter, which matches everything. Start from all() to mean that.`,
  );
}
