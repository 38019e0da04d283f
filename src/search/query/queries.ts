import {
  checkCount,
  checkList,
  checkName,
  checkOptions,
  invalidArgument,
} from '../../core/arguments.js';
import { describe, show } from '../../core/describe.js';
import { DEFAULT_LIMITS } from '../../core/limits.js';
import { checkValue, type EntryValue, type IndexValue } from '../values.js';
import { checkLength, isQuery, made, type Bounds, type IndexQuery } from './index-query.js';

export const MOST_EDITS = 2;

type Parts = readonly IndexQuery[] | undefined;

/** Queries as objects. Their text needs no escaping, and is analysed as that of a query string. */
export const Queries = {
  /** `key:value`. Text of several words is a phrase. */
  term(key: string, value: IndexValue): IndexQuery {
    return made({ kind: 'term', key: keyOf(key), value: valueOf(key, value) });
  },

  /** `key:"text"~slop`: the words in order, after at most `slop` moves by one place. */
  phrase(key: string, text: string, options?: { readonly slop?: number | undefined }): IndexQuery {
    checkOptions(options, ['slop'], 'phrase()');
    const slop = checkCount(options?.slop ?? 0, 'The slop');
    return made({ kind: 'phrase', key: keyOf(key), text: textOf(key, text), slop });
  },

  /** `key:text*`. */
  prefix(key: string, text: string): IndexQuery {
    return made({ kind: 'prefix', key: keyOf(key), text: textOf(key, text) });
  },

  /** `*` is any run of characters, `?` is one, and a backslash makes the next one plain. */
  wildcard(key: string, pattern: string): IndexQuery {
    return made({ kind: 'wildcard', key: keyOf(key), pattern: textOf(key, pattern) });
  },

  /** `key:text~edits`. An edit adds, drops or changes a character, or swaps two. 2 by default. */
  fuzzy(key: string, text: string, options?: { readonly edits?: number | undefined }): IndexQuery {
    checkOptions(options, ['edits'], 'fuzzy()');
    const edits = checkCount(options?.edits ?? MOST_EDITS, 'The edits');
    if (edits > MOST_EDITS) throw invalidArgument(`fuzzy() allows at most ${MOST_EDITS} edits.`);
    return made({ kind: 'fuzzy', key: keyOf(key), text: textOf(key, text), edits });
  },

  /** `key:[gte TO lte]` or `key:{gt TO lt}`. Numbers as bounds match only numbers. */
  range(key: string, bounds: Bounds<IndexValue>): IndexQuery {
    checkOptions(bounds ?? null, ['gt', 'gte', 'lt', 'lte'], 'range()');
    keyOf(key);
    const given = Object.entries(bounds)
      .filter(([, value]) => value !== undefined)
      .map(([name, value]) => [name, valueOf(key, value)] as const);
    if (new Set(given.map(([name]) => name[0])).size < given.length) {
      throw invalidArgument('range() takes one of gt and gte, and one of lt and lte.');
    }
    if (new Set(given.map(([, value]) => typeof value === 'string')).size > 1) {
      throw invalidArgument('The bounds of range() must be both numbers or both text.');
    }
    return made({ kind: 'range', key, ...Object.fromEntries(given) });
  },

  /** `key:*`: every entity with an entry under the key. */
  exists(key: string): IndexQuery {
    return made({ kind: 'exists', key: keyOf(key) });
  },

  /** `*:*`: every entity. */
  all(): IndexQuery {
    return made({ kind: 'all' });
  },

  /** `a AND b`. With no queries, it matches nothing. */
  and(...queries: IndexQuery[]): IndexQuery {
    return Queries.bool({ must: queries });
  },

  /** `a OR b`. */
  or(...queries: IndexQuery[]): IndexQuery {
    return Queries.bool({ should: queries });
  },

  /** `+must should -mustNot`. Beside a `must`, a `should` only adds to the score. */
  bool(clauses: { must?: Parts; should?: Parts; mustNot?: Parts }): IndexQuery {
    checkOptions(clauses ?? null, ['must', 'should', 'mustNot'], 'bool()');
    const list = (name: keyof typeof clauses): readonly IndexQuery[] =>
      Object.freeze(checkList(clauses[name] ?? [], name).map(checkQuery));
    const [must, should, mustNot] = [list('must'), list('should'), list('mustNot')];
    return made({ kind: 'bool', must, should, mustNot });
  },

  /** `query^factor`: multiplies its score. */
  boost(query: IndexQuery, factor: number): IndexQuery {
    if (!Number.isFinite(factor) || factor < 0) {
      throw invalidArgument(`A boost must be a number from 0 up, not ${show(factor)}.`);
    }
    return made({ kind: 'boost', query: checkQuery(query), factor });
  },
};

/** Makes any text one plain term of a query string. Its spaces are escaped too. */
export function escapeQuery(text: string): string {
  if (typeof text !== 'string') {
    throw invalidArgument(`escapeQuery() needs a string, not ${describe(text)}.`);
  }
  if (text === '') return '""';
  return text.replace(/[\s\\+\-!():^[\]"{}~*?|&/]|^(?=(?:AND|OR|NOT|TO)$)/g, '\\$&');
}

export function checkQuery(query: unknown): IndexQuery {
  if (isQuery(query)) return query;
  throw invalidArgument(`A query must be made by Queries, and not be ${describe(query)}.`);
}

function keyOf(key: string): string {
  return checkName(key, 'A key');
}

function valueOf(key: string, value: unknown): EntryValue {
  return checkValue(value, key, DEFAULT_LIMITS);
}

function textOf(key: string, text: unknown): string {
  if (typeof text === 'string') return String(valueOf(key, checkLength(text)));
  throw invalidArgument(`The text of a query must be a string, not ${describe(text)}.`);
}
