import { escapeLike } from '../../core/values/text.js';
import type { ScanTest } from '../../query/match.js';
import { parameter } from '../../query/parameter.js';
import { headOf, storedForm } from '../storage/stored-form.js';

export type Comparison = '=' | '<' | '<=' | '>' | '>=';

const LAST_CODE_POINT = 0x10ffff;

/** A cut text has its whole head, so a test by that much of a text is right for it too. */
export function compared(operator: Comparison, text: string): ScanTest[] {
  if (operator === '=') return [test('stored', '=', storedForm(text))];
  const head = headOf(text);
  if (head === text) return [test('stored', operator, text)];
  const rough = operator.startsWith('>') ? [test('stored', '>=', head)] : below(head);
  return [...rough, test('whole', operator, text)];
}

/** As a range, which a prepared plan can use an index for, as it cannot for LIKE. */
export function startingWith(prefix: string): ScanTest[] {
  if (prefix === '') return [];
  const head = headOf(prefix);
  const range = [test('stored', '>=', head), ...below(head)];
  return head === prefix ? range : [...range, test('whole', 'like', `${escapeLike(prefix)}%`)];
}

/** None for a pattern that matches anything. */
export function wildcardTests(pattern: string, fold: (text: string) => string): ScanTest[] {
  const texts = [''];
  const signs: string[] = [];
  for (const [part, escaped] of pattern.matchAll(/\\([^])|\*+|[^]/gu)) {
    if (part.startsWith('*') || part === '?') {
      signs.push(part === '?' ? '_' : '%');
      texts.push('');
    } else texts[signs.length] += escaped ?? part;
  }
  const folded = texts.map(fold);
  const [prefix = ''] = folded;
  if (signs.length === 0) return compared('=', prefix);
  const like = folded.map((text, at) => escapeLike(text) + (signs[at] ?? '')).join('');
  if (like === `${escapeLike(prefix)}%`) return startingWith(prefix);
  return [...startingWith(headOf(prefix)), test('whole', 'like', like)];
}

/** Passes all that starts with the prefix or sorts before it. */
function below(prefix: string): ScanTest[] {
  const points = Array.from(prefix, (character) => character.codePointAt(0) ?? 0);
  while (points.at(-1) === LAST_CODE_POINT) points.pop();
  const last = points.pop();
  if (last === undefined) return [];
  // The surrogates are no characters.
  const next = last === 0xd7ff ? 0xe000 : last + 1;
  return [test('stored', '<', String.fromCodePoint(...points, next))];
}

function test(on: 'stored' | 'whole', operator: Comparison | 'like', text: string): ScanTest {
  return { on, operator, value: parameter('text', text) };
}
