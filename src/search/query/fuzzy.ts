import { LimitError } from '../../core/errors.js';
import { escapeLike } from '../../core/values/text.js';
import { arrayText } from '../../database/statement.js';
import type { Scan } from '../../query/match.js';
import { parameter, type Parameter } from '../../query/parameter.js';

/** The patterns grow with the square of a word's length. */
const LONGEST_FUZZY = 64;

/** A LIKE pattern, with one item for each character that it matches. */
type Pattern = readonly string[];

/**
 * Postgres has no edit distance without an extension. So the edits are made here, with `_` for a
 * new character, and a term is near the word if it is like one of the results.
 */
export function nearness(word: string, edits: number): Pick<Scan, 'tests' | 'closeness'> {
  const characters = Array.from(word, escapeLike);
  if (characters.length > LONGEST_FUZZY) {
    throw new LimitError(`A fuzzy term may have ${LONGEST_FUZZY} characters. Shorten it.`);
  }
  const known = new Set([characters.join('')]);
  const listed = (): Parameter => parameter('text[]', arrayText([...known]));
  const closeness: Parameter[] = [];
  let latest: Pattern[] = [characters];
  for (let round = 0; round < edits; round++) {
    closeness.push(listed());
    latest = latest.flatMap(editedOnce).filter((it) => known.size < known.add(it.join('')).size);
  }
  const pieces = piecesOf(characters, edits).map((piece) => parameter('text', piece));
  return {
    tests: [{ on: 'near', patterns: listed(), word: parameter('text', word), edits, pieces }],
    closeness,
  };
}

function editedOnce(pattern: Pattern): Pattern[] {
  const results = [[...pattern, '_']];
  pattern.forEach((item, at) => {
    const next = pattern[at + 1];
    results.push(pattern.toSpliced(at, 1), pattern.with(at, '_'), pattern.toSpliced(at, 0, '_'));
    if (next !== undefined) results.push(pattern.toSpliced(at, 2, next, item));
  });
  return results;
}

/**
 * One more piece than there are edits, so that one piece stays whole. A character lies between
 * each two, or one swap could spoil both.
 */
function piecesOf(characters: Pattern, edits: number): string[] {
  const stride = (characters.length + 1) / (edits + 1);
  if (stride < 2) return ['%'];
  return Array.from({ length: edits + 1 }, (_, at) => {
    const piece = characters.slice(Math.round(at * stride), Math.round((at + 1) * stride) - 1);
    return `${at === 0 ? '' : '%'}${piece.join('')}${at === edits ? '' : '%'}`;
  });
}
