import { describe } from '../core/describe.js';
import type { Limits } from '../core/limits.js';
import { checkText } from '../core/values/encode.js';
import { ValueFault } from '../core/values/value-fault.js';
import { arrayText } from '../database/statement.js';
import { inDomain, insideJson, operandFor, untypedSubject } from './operand.js';
import type { Operand, Subject } from './operand.js';
import { Operator, type Test } from './operators.js';
import { parameter } from './parameter.js';
import type { Comparison, Field, Predicate } from './predicate.js';
import { matchText, type TextMatch } from './text-match.js';

/** Each condition is a parameter, and Postgres takes 65,535. Use `oneOf` for long lists. */
const MOST_CONDITIONS = 10_000;

/** Turns what a filter says of one property into a predicate. Throws a {@link ValueFault}. */
export class ConditionReader {
  readonly #limits: Limits;
  #conditions = 0;

  constructor(limits: Limits) {
    this.#limits = limits;
  }

  /** Counts one more condition, `depth` levels down. */
  count(depth: number): void {
    const { nesting } = this.#limits;
    if (depth > nesting) {
      throw new ValueFault(`is nested deeper than limits.nesting (${nesting})`, true);
    }
    if (++this.#conditions > MOST_CONDITIONS) {
      throw new ValueFault(`is past the ${MOST_CONDITIONS} conditions of one filter`, true);
    }
  }

  read(subject: Subject, condition: unknown, depth: number): Predicate {
    this.count(depth);
    const test: Test = Operator.testOf(condition) ?? {
      kind: 'equals',
      value: condition,
      ignoreCase: false,
    };
    switch (test.kind) {
      case 'absent':
        return { kind: 'absent', field: inDomain(subject.field, 'json') };
      case 'range':
        return this.#range(subject, test.operator, test.value);
      case 'oneOf':
        return this.#oneOf(subject, test.values);
      case 'and':
      case 'or': {
        const predicates = test.conditions.map((part) => this.read(subject, part, depth + 1));
        return { kind: test.kind, predicates };
      }
      case 'not':
        return { kind: 'not', predicate: this.read(subject, test.condition, depth + 1) };
      case 'some':
        return this.#some(subject, test.condition, depth);
      case 'at':
        return this.read(this.#reach(subject, test.path), test.condition, depth + 1);
      case 'equals':
        if (test.ignoreCase) return this.#text(subject, test);
        return compare('=', operandFor(subject, test.value, true, this.#limits));
      case 'contains':
        return this.#contains(subject, test, depth);
      case 'startsWith':
      case 'endsWith':
      case 'matches':
        return this.#text(subject, test);
    }
  }

  #range(subject: Subject, operator: Comparison, value: unknown): Predicate {
    const operand = operandFor(loosened(subject), value, false, this.#limits);
    if (operand.domain !== 'json') return compare(operator, operand);
    throw new ValueFault('has no order. Reach the value to compare with at() or some()');
  }

  #oneOf(subject: Subject, values: unknown): Predicate {
    if (!Array.isArray(values) && !(values instanceof Set)) {
      throw new ValueFault(`needs an array in oneOf(), not ${describe(values)}`);
    }
    const byDomain = new Map<string, { sample: Operand; texts: string[] }>();
    for (const value of values) {
      const operand = operandFor(subject, value, true, this.#limits);
      const group = byDomain.get(operand.domain) ?? { sample: operand, texts: [] };
      group.texts.push(operand.text);
      byDomain.set(operand.domain, group);
    }
    const predicates = [...byDomain.values()].map(({ sample, texts }): Predicate => {
      const list = parameter(`${sample.type}[]`, arrayText(texts));
      return { kind: 'oneOf', field: sample.field, values: list };
    });
    return { kind: 'or', predicates };
  }

  #text(subject: Subject, match: TextMatch): Predicate {
    if (subject.array || !['string', 'json', undefined].includes(subject.type)) {
      const advice = subject.array ? '. Wrap it in some()' : '';
      throw new ValueFault(`is not text, so ${match.kind}() does not apply${advice}`);
    }
    const { field } = loosened(subject);
    return matchText(inDomain(field, 'text'), match, this.#limits);
  }

  #contains(subject: Subject, match: TextMatch, depth: number): Predicate {
    const { value, ignoreCase } = match;
    if (!subject.array && subject.type !== 'json' && subject.type !== undefined) {
      return this.#text(subject, match);
    }
    const predicates: Predicate[] = [];
    if (ignoreCase) {
      const equal = new Operator({ kind: 'equals', value, ignoreCase });
      predicates.push(this.#some(subject, equal, depth));
    } else {
      const holdsJson = !subject.array && typeof value === 'object' && !(value instanceof Date);
      const parts = holdsJson ? [value, [value]] : [[value]];
      if (value === undefined || value === null) operandFor(subject, value, true, this.#limits);
      // A part of a value object is no whole one, so the class has no say in it.
      const whole = subject.type === 'json' ? untypedSubject(subject.field) : subject;
      for (const part of parts) {
        predicates.push(compare('@>', operandFor(whole, part, true, this.#limits)));
      }
    }
    // Where the stored type is not known, the value may be text as well as a list.
    if (!subject.array && typeof value === 'string') predicates.push(this.#text(subject, match));
    return { kind: 'or', predicates };
  }

  #some(subject: Subject, condition: unknown, depth: number): Predicate {
    const { field, type, array } = subject;
    if (!array && type !== 'json' && type !== undefined) {
      throw new ValueFault('is not an array, so some() does not apply');
    }
    const path = !array && (type === 'json' || insideJson(field)) ? [] : undefined;
    const place = { element: true, domain: 'json', path } as const;
    const element = array ? elementOf(subject, place) : untypedSubject(place);
    const predicate = this.read(element, condition, depth + 1);
    return { kind: 'some', field: inDomain(field, 'json'), predicate };
  }

  #reach(subject: Subject, given: unknown): Subject {
    const { field, type, array } = subject;
    if ('column' in field || (!array && type !== 'json' && type !== undefined)) {
      throw new ValueFault('is not JSON, so at() does not apply');
    }
    const steps: unknown[] = Array.isArray(given) ? given : [given];
    this.count(steps.length);
    const path = steps.map((step) => {
      if (typeof step === 'string') return checkText(step, this.#limits);
      if (typeof step === 'number' && step === (step | 0)) return step;
      throw new ValueFault(`needs keys and indexes in at(), not ${describe(step)}`);
    });
    if (!array || type === 'json') {
      return untypedSubject({ ...field, path: [...(field.path ?? []), ...path] });
    }
    if (path.length !== 1 || typeof path[0] !== 'number') {
      throw new ValueFault('is an array, so at() needs one index');
    }
    return elementOf(subject, { ...field, path, tagged: true });
  }
}

/** One element of a declared array, which is checked as the array's are. */
function elementOf(list: Subject, field: Field): Subject {
  const convert = (value: unknown, exact: boolean): unknown =>
    (list.convert([value], exact) as unknown[])[0];
  return { field, type: list.type, array: false, convert };
}

function compare(operator: Comparison, { field, type, text }: Operand): Predicate {
  return { kind: 'compare', field, operator, value: parameter(type, text) };
}

/** A JSON property may hold a bare string or number, which is then compared as what it is. */
function loosened(subject: Subject): Subject {
  const { field, type, array } = subject;
  if (type !== 'json' || array || 'column' in field) return subject;
  return untypedSubject({ ...field, path: field.path ?? [] });
}
