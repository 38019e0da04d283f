/** Words that are a variable only in backticks. Labels, types and keys may be any word. */
export const RESERVED_WORDS = [
  ...['AND', 'AS', 'CASE', 'CREATE', 'DELETE', 'DETACH', 'DISTINCT', 'ELSE', 'FALSE', 'FOREACH'],
  ...['MATCH', 'MERGE', 'NOT', 'NULL', 'OR', 'RETURN', 'THEN', 'TRUE', 'UNION', 'UNWIND', 'WHEN'],
  ...['WHERE', 'WITH', 'XOR', 'YIELD'],
] as const;

/** Words of the grammar that are also free as variables, as `order`, `start` and `end` must be. */
export const FREE_WORDS = [
  ...['ALL', 'ALLSHORTESTPATHS', 'ANY', 'ASC', 'ASCENDING', 'ASSERT', 'BTREE', 'BY', 'CALL'],
  ...['CONSTRAINT', 'CONTAINS', 'COUNT', 'DESC', 'DESCENDING', 'DROP', 'END', 'ENDS', 'EXISTS'],
  ...['EXPLAIN', 'EXTRACT', 'FILTER', 'FOR', 'IF', 'IN', 'INDEX', 'IS', 'LIMIT', 'NODE', 'NONE'],
  ...['ON', 'OPTIONAL', 'ORDER', 'RANGE', 'REDUCE', 'REL', 'RELATIONSHIP', 'REMOVE', 'REQUIRE'],
  ...['SET', 'SHORTESTPATH', 'SINGLE', 'SKIP', 'START', 'STARTS', 'UNIQUE'],
] as const;

export type Keyword = (typeof RESERVED_WORDS)[number] | (typeof FREE_WORDS)[number];

/** A name that needs no backticks, as the source of a regular expression with the `u` flag. */
export const PLAIN_NAME = String.raw`[\p{ID_Start}_]\p{ID_Continue}*`;

/** The functions that make one value of many rows. */
export const AGGREGATES: ReadonlySet<string> = new Set([
  ...['avg', 'collect', 'count', 'max', 'min', 'percentilecont', 'percentiledisc', 'stdev'],
  ...['stdevp', 'sum'],
]);

/** A variable for a part of a pattern that was written without one. A `*` leaves it out. */
export function hiddenName(number: number): string {
  return `?${number}`;
}

export function isHidden(name: string): boolean {
  return /^\?\d+$/.test(name);
}

/** The kinds of clause that write. */
export const WRITING_CLAUSES: readonly string[] = ['create', 'merge', 'set', 'delete', 'foreach'];
