import { LimitError } from '../../core/errors.js';
import { escapeLike } from '../../core/values/text.js';
import { arrayText } from '../../database/statement.js';
import type { Scan } from '../../query/match.js';
import { parameter, type Parameter } from '../../query/parameter.js';

/** The patterns grow with the square of a word's length. */
const LONGEST_FUZZY = 64;

/** The part of a LIKE pattern that matches one character. */
const ITEM = /\\?[^]/gu;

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
  for (let round = 0; round < edits; round++) {
    closeness.push(listed());
    for (const pattern of [...known]) addEdited(pattern, known);
  }
  const pieces = piecesOf(characters, edits).map((piece) => parameter('text', piece));
  return {
    tests: [{ on: 'near', patterns: listed(), word: parameter('text', word), edits, pieces }],
    closeness,
  };
}

function addEdited(pattern: string, known: Set<string>): void {
  let previous = '';
  for (const { 0: item, index: at } of pattern.matchAll(ITEM)) {
    const [before, after] = [pattern.slice(0, at), pattern.slice(at + item.length)];
    known.add(before + after).add(`${before}_${after}`).add(`${before}_${item}${after}`);
    known.add(pattern.slice(0, at - previous.length) + item + previous + after);
    previous = item;
  }
  known.add(`${pattern}_`);
}

/**
 * One more piece than there are edits, so that one piece stays whole. A character lies between
 * each two, or one swap could spoil both.
 */
function piecesOf(characters: readonly string[], edits: number): string[] {
  const stride = (characters.length + 1) / (edits + 1);
  if (stride < 2) return ['%'];
  return Array.from({ length: edits + 1 }, (_, at) => {
    const piece = characters.slice(Math.round(at * stride), Math.round((at + 1) * stride) - 1);
    return `${at === 0 ? '' : '%'}${piece.join('')}${at === edits ? '' : '%'}`;
  });
}
