import { parameter } from './parameter.js';
import type { Folding } from './predicate.js';

/** No letter past this code point has a case. */
const LAST_CASED = 0x1e943;

let casedLetters: Map<string, string> | undefined;

/** Each letter that folds to another, and that other. */
function folds(): Map<string, string> {
  if (casedLetters !== undefined) return casedLetters;
  casedLetters = new Map();
  for (let point = 0; point <= LAST_CASED; point++) {
    const letter = String.fromCodePoint(point);
    if (!/\p{Changes_When_Casemapped}/u.test(letter)) continue;
    const candidates = [letter.toUpperCase().toLowerCase(), letter.toLowerCase()];
    const folded = candidates.find((text) => [...text].length === 1) ?? letter;
    if (folded !== letter) casedLetters.set(letter, folded);
  }
  return casedLetters;
}

export function foldCase(text: string): string {
  const letters = folds();
  return Array.from(text, (letter) => letters.get(letter) ?? letter).join('');
}

/**
 * Has the database fold the letters that can match, one for one. Its own `lower()` and ILIKE
 * follow the server's locale, and know only ASCII under the C locale.
 */
export function foldingInto(wanted: (folded: string) => boolean): Folding {
  const pairs = [...folds()].filter(([, folded]) => wanted(folded));
  return {
    from: parameter('text', pairs.map(([letter]) => letter).join('')),
    to: parameter('text', pairs.map(([, folded]) => folded).join('')),
  };
}
