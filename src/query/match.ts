import type { Parameter } from './parameter.js';

/** One key of one index. */
export interface SearchField {
  readonly index: number;
  readonly key: string;
}

/** A search whose text is analysed. It gives entities, each with a score. */
export type Match =
  | Scan
  | Phrase
  /** Every entity that has an entry in an index. */
  | { readonly kind: 'indexed'; readonly index: number }
  /** Every row of a label or type. */
  | { readonly kind: 'owned'; readonly owner: string }
  /** What a provider found. */
  | { readonly kind: 'given'; readonly ids: Parameter; readonly scores: Parameter }
  /** Any of several ways to match one clause. The best one counts. */
  | { readonly kind: 'best'; readonly matches: readonly Match[] }
  | Clauses
  | { readonly kind: 'boost'; readonly match: Match; readonly factor: Parameter };

/** The terms, text values or numbers of a field that pass some tests. */
export interface Scan {
  readonly kind: 'scan';
  readonly field: SearchField;
  readonly column: 'term' | 'value' | 'number';
  readonly tests: readonly ScanTest[];
  /** A `word` scores by its rarity and its weight in the field, a `pattern` by weight alone. */
  readonly rank: 'word' | 'pattern' | 'flat';
  /** Lists of patterns, the closest first. Each that a term fails halves its score. */
  readonly closeness?: readonly Parameter[] | undefined;
}

export type ScanTest =
  | {
      /** The column as the btree has it, or its text where that is cut. */
      readonly on: 'stored' | 'whole';
      readonly operator: '=' | '<' | '<=' | '>' | '>=' | 'like';
      readonly value: Parameter;
    }
  | Near;

/** Passes the texts that are like one of `patterns`. The rest only rejects others sooner. */
export interface Near {
  readonly on: 'near';
  readonly patterns: Parameter;
  readonly word: Parameter;
  readonly edits: number;
  /** A match is like one of these too, which a trigram index can find. */
  readonly pieces: readonly Parameter[];
}

/**
 * Terms near each other in one entry. It matches if some offset meets every need: that `terms[i]`
 * comes `counts[i]` times from `offset + lows[i]` to `offset + highs[i]`.
 */
export interface Phrase {
  readonly kind: 'phrase';
  readonly field: SearchField;
  /** Each once. */
  readonly distinct: Parameter;
  readonly terms: Parameter;
  readonly lows: Parameter;
  readonly highs: Parameter;
  readonly counts: Parameter;
}

/** With no `must`, one `should` has to match. */
export interface Clauses {
  readonly kind: 'clauses';
  readonly must: readonly (Match | Repeated)[];
  readonly should: readonly (Match | Repeated)[];
  readonly mustNot: readonly (Match | Repeated)[];
}

/** Stands for one clause for each place in the lists, which hold its values as text. */
export interface Repeated {
  readonly kind: 'repeated';
  /** Each of its parameters is a {@link Listed}. */
  readonly match: Match;
  readonly times: number;
  readonly lists: readonly Parameter[];
}

export interface Listed extends Parameter {
  readonly list?: number;
}
