import { LRUCache } from 'lru-cache';
import type snowball from 'snowball-stemmers';
import { isLanguage, type Analysis } from '../core/analysis.js';
import { foldCase } from '../query/case-folding.js';

/** Turns text into terms. It runs in the process, so the database's locale has no say. */
export interface Analyzer {
  /** Folds text as words are folded, for the patterns and bounds that are compared with them. */
  fold(text: string): string;
  words(text: string): string[];
  /** The term by which a word is looked up. */
  stem(word: string): string;
}

const LONGEST_STEMMED = 64;
const STEMS_KEPT = 50_000;

const NOT_ASCII = /[^\0-\x7f]/;
const ACCENTS = /([\p{Script=Latin}\p{Script=Greek}])[\u0300-\u036f]+/gu;
/** These are written without spaces, so each is a word, and a run of them a phrase. */
const IDEOGRAPH = /[\p{Script=Han}\p{Script=Hiragana}]/gu;
const NOT_OF_A_WORD = /[^\p{L}\p{N}\p{M}]/u;

/** Letters that Unicode does not take apart, though people type them as these. */
const PLAIN_LETTERS = new Map(
  'ßss ẞSS æae ÆAE œoe ŒOE øo ØO đd ĐD ðd ÐD łl ŁL þth ÞTH ıi ёе ЁЕ'
    .split(' ')
    .map((pair) => [pair.slice(0, 1), pair.slice(1)]),
);

let stemmers: typeof snowball | undefined;
const stemsByLanguage = new Map<string, (word: string) => string>();

/** Must be awaited once before {@link analyzerOf} is given a language. */
export async function loadAnalyzer(analysis: Analysis): Promise<Analyzer> {
  if (isLanguage(analysis.analyzer)) stemmers ??= (await import('snowball-stemmers')).default;
  return analyzerOf(analysis);
}

export function analyzerOf({ toLowerCase, analyzer }: Analysis): Analyzer {
  const cased = toLowerCase ? lowerCase : same;
  if (analyzer === undefined) return { fold: cased, words: (text) => [cased(text)], stem: same };
  if (analyzer === 'whitespace') {
    return { fold: cased, words: (text) => cased(text).split(/\s+/).filter(Boolean), stem: same };
  }
  // Accents go before the stem is taken, so that a word typed without them has the same stem.
  const fold = (text: string): string => cased(withoutAccents(text));
  return {
    fold,
    words: (text) => fold(text).replace(IDEOGRAPH, ' $& ').split(NOT_OF_A_WORD).filter(Boolean),
    stem: analyzer === 'standard' ? same : stemmerFor(analyzer),
  };
}

function same(text: string): string {
  return text;
}

/** Letter by letter, so that a prefix folds as it does inside its word. */
function lowerCase(text: string): string {
  return NOT_ASCII.test(text) ? text.replace(/[A-Z]|[^\0-\x7f]/gu, foldCase) : text.toLowerCase();
}

function withoutAccents(text: string): string {
  if (!NOT_ASCII.test(text)) return text;
  const bare = text.normalize('NFKD').replace(ACCENTS, '$1').normalize('NFC');
  return bare.replace(/[^\0-\x7f]/g, (letter) => PLAIN_LETTERS.get(letter) ?? letter);
}

function stemmerFor(language: string): (word: string) => string {
  let stem = stemsByLanguage.get(language);
  if (stem !== undefined) return stem;
  if (stemmers === undefined) throw new Error('The stemmers are used before they are loaded.');
  const stemmer = stemmers.newStemmer(language);
  const known = new LRUCache<string, string>({
    max: STEMS_KEPT,
    memoMethod: (word) => stemmer.stem(word) || word,
  });
  // A copy, since a slice would keep the whole of its text alive.
  stem = (word) =>
    word.length > LONGEST_STEMMED
      ? word
      : (known.get(word) ?? known.memo(Buffer.from(word).toString()));
  stemsByLanguage.set(language, stem);
  return stem;
}
