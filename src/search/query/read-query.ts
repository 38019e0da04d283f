import { checkChoice, checkName } from '../../core/arguments.js';
import type { IndexQuery } from './index-query.js';
import type { parseQuery } from './parse-query.js';
import { checkQuery } from './queries.js';

/** How a query string is read. */
export interface SyntaxOptions {
  /** What stands between two clauses where nothing is written. `OR` by default. */
  readonly defaultOperator?: 'AND' | 'OR' | undefined;
  /** The key of the clauses that name none. */
  readonly defaultKey?: string | undefined;
}

export const SYNTAX_OPTIONS = ['defaultOperator', 'defaultKey'];

let parse: typeof parseQuery | undefined;

/** Must be awaited once before {@link readQuery} is given a string. */
export async function loadParser(): Promise<void> {
  parse ??= (await import('./parse-query.js')).parseQuery;
}

/** @param fallbackKey The default key where the options have none. */
export function readQuery(
  query: unknown,
  options: SyntaxOptions,
  fallbackKey?: string,
): IndexQuery {
  const { defaultOperator = 'OR', defaultKey } = options;
  const operator = checkChoice(defaultOperator, ['AND', 'OR'], 'The defaultOperator');
  const key = defaultKey === undefined ? fallbackKey : checkName(defaultKey, 'The default key');
  if (typeof query !== 'string') return checkQuery(query);
  if (parse === undefined) throw new Error('The parser is used before it is loaded.');
  return parse(query, { key, operator });
}
