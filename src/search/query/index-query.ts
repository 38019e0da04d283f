import { LimitError } from '../../core/errors.js';
import type { EntryValue } from '../values.js';

/** A query as data: what {@link Queries} builds and the parser gives. Its text is not analysed. */
export type IndexQuery =
  | { readonly kind: 'term'; readonly key: string; readonly value: EntryValue }
  /** The words in order, after at most `slop` moves by one place. */
  | { readonly kind: 'phrase'; readonly key: string; readonly text: string; readonly slop: number }
  | { readonly kind: 'prefix'; readonly key: string; readonly text: string }
  /** `*` is any run of characters, `?` is one, and a backslash makes the next one plain. */
  | { readonly kind: 'wildcard'; readonly key: string; readonly pattern: string }
  | { readonly kind: 'fuzzy'; readonly key: string; readonly text: string; readonly edits: number }
  | ({ readonly kind: 'range'; readonly key: string } & Bounds<EntryValue>)
  | { readonly kind: 'exists'; readonly key: string }
  | { readonly kind: 'all' }
  /** All of `must` and none of `mustNot`. With no `must`, also one of `should`. */
  | {
      readonly kind: 'bool';
      readonly must: readonly IndexQuery[];
      readonly should: readonly IndexQuery[];
      readonly mustNot: readonly IndexQuery[];
    }
  | { readonly kind: 'boost'; readonly query: IndexQuery; readonly factor: number };

/** The ends of a range. One that is left out is open. */
export interface Bounds<T> {
  readonly gt?: T | undefined;
  readonly gte?: T | undefined;
  readonly lt?: T | undefined;
  readonly lte?: T | undefined;
}

export const LONGEST_QUERY = 65_536;
export const DEEPEST_QUERY = 32;
export const MOST_CLAUSES = 1024;

/** Stands for every searched property of a model. No real key is empty. */
export const EVERY_KEY = '';

interface Size {
  readonly depth: number;
  readonly clauses: number;
}

/** Only what is in here counts as a query, so JSON from a request can never be one. */
const sizes = new WeakMap<object, Size>();

export function isQuery(value: unknown): value is IndexQuery {
  return typeof value === 'object' && value !== null && sizes.has(value);
}

/** Makes a query of parts that are checked, unless it is too large. */
export function made(query: IndexQuery): IndexQuery {
  const size = { depth: 0, clauses: 0 };
  for (const part of partsOf(query)) {
    const { depth = 0, clauses = 0 } = sizes.get(part) ?? {};
    // A boost around anything else is written with no parentheses.
    const isLevel = query.kind === 'bool' || part.kind === 'boost';
    size.depth = Math.max(size.depth, depth + Number(isLevel));
    size.clauses += clauses;
  }
  size.clauses ||= 1;
  // The outermost clauses have no parentheses either.
  if (size.depth > DEEPEST_QUERY + 1) throw tooDeep();
  if (size.clauses > MOST_CLAUSES) throw tooManyClauses();
  sizes.set(query, size);
  return Object.freeze(query);
}

export function partsOf(query: IndexQuery): readonly IndexQuery[] {
  if (query.kind === 'bool') return [...query.must, ...query.should, ...query.mustNot];
  return query.kind === 'boost' ? [query.query] : [];
}

export function checkLength(text: string): string {
  if (text.length <= LONGEST_QUERY) return text;
  throw new LimitError(
    `A search may be ${LONGEST_QUERY} characters long. Find a longer value by get() or Queries.term().`,
  );
}

export function tooDeep(): LimitError {
  return new LimitError(`A search may nest ${DEEPEST_QUERY} groups deep. Flatten it.`);
}

export function tooManyClauses(): LimitError {
  return new LimitError(
    `A search may have ${MOST_CLAUSES} clauses, and each word of a phrase is one. Split it up.`,
  );
}
