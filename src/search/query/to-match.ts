import { keepsValue, type Analysis } from '../../core/analysis.js';
import { LimitError } from '../../core/errors.js';
import type { Match, Scan, ScanTest, SearchField } from '../../query/match.js';
import { parameter } from '../../query/parameter.js';
import { analyzerOf, type Analyzer } from '../analyzer.js';
import { isNumeral, type EntryValue } from '../values.js';
import { foldAlike } from './fold-alike.js';
import { nearness } from './fuzzy.js';
import { MOST_CLAUSES, tooManyClauses, type Bounds, type IndexQuery } from './index-query.js';
import { phraseOf } from './phrase.js';
import { compared, startingWith, wildcardTests, type Comparison } from './text-tests.js';

/** What the keys of a query stand for. */
export interface Searchable {
  /** One field, or for the default key of a model, several. */
  fieldsOf(key: string): readonly { readonly field: SearchField; readonly analysis: Analysis }[];
  /** What `*:*` finds. */
  readonly all: Match;
}

type Leaf = Extract<IndexQuery, { key: string }>;

interface Target {
  readonly field: SearchField;
  readonly analyzer: Analyzer;
  /** Where its terms are. */
  readonly column: 'term' | 'value';
}

const NOTHING: Match = { kind: 'best', matches: [] };
const COMPARISONS = { gt: '>', gte: '>=', lt: '<', lte: '<=' } as const;
/** Between these, no sum of scores can leave the range of a float or of the points. */
const [LEAST_BOOST, GREATEST_BOOST] = [1e-6, 1e6];
const MOST_FUZZY_CHARACTERS = 256;

/** Analyses a query's text for the fields that it names. */
export function toMatch(query: IndexQuery, searchable: Searchable): Match {
  const spent = { clauses: 0, fuzzy: 0 };

  /** A clause with no words in it is `undefined`, and is left out as Lucene leaves it out. */
  const resolve = (part: IndexQuery, boost: number): Match | undefined => {
    if (part.kind === 'boost') return resolve(part.query, bounded(boost * part.factor));
    if (part.kind !== 'bool') {
      const match = part.kind === 'all' ? searchable.all : leaf(part);
      if (match === undefined || boost === 1) return match;
      return { kind: 'boost', match, factor: parameter('numeric', boost) };
    }
    const each = (parts: readonly IndexQuery[]): Match[] =>
      parts.flatMap((it) => resolve(it, boost) ?? []);
    const [must, should, mustNot] = [each(part.must), each(part.should), each(part.mustNot)];
    const wanted = [...must, ...should];
    if (wanted.length === 0) {
      return mustNot.length === 0 && part.must.length + part.should.length > 0
        ? undefined
        : NOTHING;
    }
    return wanted.length + mustNot.length === 1
      ? wanted[0]
      : { kind: 'clauses', must: foldAlike(must), should: foldAlike(should), mustNot: foldAlike(mustNot) };
  };

  const leaf = (part: Leaf): Match | undefined => {
    if (part.kind === 'fuzzy' && (spent.fuzzy += part.text.length) > MOST_FUZZY_CHARACTERS) {
      const most = `${MOST_FUZZY_CHARACTERS} characters`;
      throw new LimitError(`The fuzzy terms of a search may have ${most} in all. Use fewer.`);
    }
    const before = spent.clauses;
    const matches = searchable.fieldsOf(part.key).flatMap(({ field, analysis }) => {
      const column = keepsValue(analysis) ? 'value' : 'term';
      return waysToMatch(part, { field, column, analyzer: analyzerOf(analysis) }, (words) => {
        spent.clauses = Math.max(spent.clauses, before + words);
        if (spent.clauses > MOST_CLAUSES) throw tooManyClauses();
      });
    });
    return matches.length > 1 ? { kind: 'best', matches } : matches[0];
  };

  return resolve(query, 1) ?? NOTHING;
}

function bounded(boost: number): number {
  return boost === 0 ? 0 : Math.min(Math.max(boost, LEAST_BOOST), GREATEST_BOOST);
}

function waysToMatch(leaf: Leaf, target: Target, spend: (words: number) => void): Match[] {
  const { field, column, analyzer } = target;
  const patterned = (tests: readonly ScanTest[]): Match[] =>
    tests.length === 0
      ? anyValue(field)
      : [{ kind: 'scan', field, column, tests, rank: 'pattern' }];
  switch (leaf.kind) {
    case 'term':
      return textMatches(String(leaf.value), 0, target, spend);
    case 'phrase':
      return textMatches(leaf.text, leaf.slop, target, spend);
    case 'prefix':
      return patterned(startingWith(analyzer.fold(leaf.text)));
    case 'wildcard':
      return patterned(wildcardTests(leaf.pattern, (text) => analyzer.fold(text)));
    case 'fuzzy': {
      const word = analyzer.fold(leaf.text);
      const near = leaf.edits === 0 ? { tests: compared('=', word) } : nearness(word, leaf.edits);
      return [{ kind: 'scan', field, column, rank: 'pattern', ...near }];
    }
    case 'range':
      return rangeMatches(leaf, target);
    case 'exists':
      return anyValue(field);
  }
}

function textMatches(
  text: string,
  slop: number,
  { field, column, analyzer }: Target,
  spend: (words: number) => void,
): Match[] {
  const words = analyzer.words(text);
  spend(words.length);
  const terms = words.map((word) => analyzer.stem(word));
  const numbers = isNumeral(text) ? [numberScan(field, [['=', text]], 'word')] : [];
  if (terms.length > 1) return [phraseOf(field, terms, slop), ...numbers];
  const scans = terms.map((term): Scan => {
    return { kind: 'scan', field, column, tests: compared('=', term), rank: 'word' };
  });
  return [...scans, ...numbers];
}

/** Text compares with text, and a numeral in a query string with numbers as well. */
function rangeMatches(range: Bounds<EntryValue>, { field, column, analyzer }: Target): Match[] {
  const given = (['gt', 'gte', 'lt', 'lte'] as const).filter((name) => range[name] !== undefined);
  if (given.length === 0) return anyValue(field);
  const bounds = given.map((name): [Comparison, string] => [COMPARISONS[name], `${range[name]}`]);
  const numbers = bounds.every(([, text]) => isNumeral(text)) ? [numberScan(field, bounds)] : [];
  if (numbers.length > 0 && given.some((name) => typeof range[name] !== 'string')) return numbers;
  const tests = bounds.flatMap(([operator, text]) => compared(operator, analyzer.fold(text)));
  return [...numbers, { kind: 'scan', field, column, tests, rank: 'flat' }];
}

function anyValue(field: SearchField): Match[] {
  return [numberScan(field, []), { kind: 'scan', field, column: 'value', tests: [], rank: 'flat' }];
}

function numberScan(
  field: SearchField,
  bounds: readonly (readonly [Comparison, string])[],
  rank: Scan['rank'] = 'flat',
): Scan {
  const tests = bounds.map(([operator, numeral]): ScanTest => {
    return { on: 'stored', operator, value: parameter('numeric', numeral) };
  });
  return { kind: 'scan', field, column: 'number', tests, rank };
}
