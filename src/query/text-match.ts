import { types } from 'node:util';
import { describe } from '../core/describe.js';
import type { Limits } from '../core/limits.js';
import { checkText } from '../core/values/encode.js';
import { escapeLike } from '../core/values/text.js';
import { ValueFault } from '../core/values/value-fault.js';
import { foldCase, foldingInto } from './case-folding.js';
import type { TextTest } from './operators.js';
import { parameter } from './parameter.js';
import { postgresPattern } from './postgres-pattern.js';
import type { Field, Predicate } from './predicate.js';

export interface TextMatch {
  readonly kind: TextTest;
  readonly value: unknown;
  readonly ignoreCase: boolean;
}

/** The predicate of a text operator. */
export function matchText(field: Field, match: TextMatch, limits: Limits): Predicate {
  const { kind, value, ignoreCase } = match;
  if (kind === 'matches' && types.isRegExp(value)) {
    const pattern = checkText(postgresPattern(value), limits);
    return matchPattern(field, pattern, ignoreCase || value.ignoreCase);
  }
  if (typeof value !== 'string') {
    throw new ValueFault(`needs a string in ${kind}(), not ${describe(value)}`);
  }
  checkText(value, limits);
  if (kind === 'matches') return matchPattern(field, value, ignoreCase);
  const text = ignoreCase ? foldCase(value) : value;
  const before = kind === 'endsWith' || kind === 'contains' ? '%' : '';
  const after = kind === 'startsWith' || kind === 'contains' ? '%' : '';
  const letters = ignoreCase ? new Set(text) : undefined;
  return {
    kind: 'compare',
    field,
    operator: 'like',
    value: parameter('text', `${before}${escapeLike(text)}${after}`),
    folding: letters && foldingInto((letter) => letters.has(letter)),
  };
}

function matchPattern(field: Field, pattern: string, ignoreCase: boolean): Predicate {
  const operator = ignoreCase ? '~*' : '~';
  const wide = /[^\0-\x7f]/gu;
  if (!ignoreCase || !wide.test(pattern)) {
    return { kind: 'compare', field, operator, value: parameter('text', pattern) };
  }
  // `~*` folds ASCII. Other letters are folded here, with all between them for a range like [а-я].
  const folded = pattern.replace(wide, foldCase);
  const letters = (folded.match(wide) ?? []).sort();
  const [low = '', high = ''] = [letters[0], letters.at(-1)];
  const folding = foldingInto((letter) => letter >= low && letter <= high);
  return { kind: 'compare', field, operator, value: parameter('text', folded), folding };
}
