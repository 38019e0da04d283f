import { LimitError } from '../../core/errors.js';
import { arrayText } from '../../database/statement.js';
import type { Phrase, SearchField } from '../../query/match.js';
import { parameter, type Parameter } from '../../query/parameter.js';
import { storedForm } from '../storage/stored-form.js';

/** The needs of a word that is repeated grow with the square of its repeats. */
const MOST_SLOPPY_WORDS = 32;
/** No field has more words. */
const GREATEST_SLOP = 2 ** 31;

/**
 * As in Lucene, the words match if their distances from their places in the phrase differ by at
 * most the slop. Each repeat of a word needs an occurrence of its own, which by Hall's theorem it
 * has if every run of repeats has enough.
 */
export function phraseOf(field: SearchField, words: readonly string[], slop: number): Phrase {
  if (slop > 0 && words.length > MOST_SLOPPY_WORDS) {
    throw new LimitError(`A phrase with ~ may have ${MOST_SLOPPY_WORDS} words. Shorten it.`);
  }
  const terms = words.map(storedForm);
  const needs = terms.flatMap((term, first) => {
    const later = slop === 0 ? [first] : [...terms.keys()].slice(first);
    return later
      .filter((place) => terms[place] === term)
      .map((last, repeats) => ({
        term,
        low: first,
        high: last + Math.min(slop, GREATEST_SLOP),
        count: repeats + 1,
      }));
  });
  const numbers = (name: 'low' | 'high' | 'count'): Parameter =>
    parameter('bigint[]', arrayText(needs.map((need) => need[name])));
  return {
    kind: 'phrase',
    field,
    distinct: parameter('text[]', arrayText([...new Set(terms)])),
    terms: parameter('text[]', arrayText(needs.map(({ term }) => term))),
    lows: numbers('low'),
    highs: numbers('high'),
    counts: numbers('count'),
  };
}
