/**
 * Where Cypher cannot be read one token at a time. `(a)` may begin a pattern or a sum, and `[` a
 * list or a comprehension. These look ahead without parsing, so that nothing is parsed twice.
 */
import { endOf, firstInside, is, type Token } from './lexer.js';
import * as T from './tokens.js';

function isNodeInParens(open: Token): boolean {
  if (!is(open, T.OpenParen)) return false;
  let token = is(open.next, T.Name) ? open.next.next : open.next;
  while (is(token, T.Colon) && is(token.next, T.Word)) token = token.next.next;
  if (is(token, T.OpenBrace, T.Parameter)) token = token.beyond;
  return is(token, T.CloseParen);
}

/** The parts of the arrow that begins here, if one does, and the token after it. */
function arrowAt(first: Token): { parts: Token[]; after: Token } | undefined {
  const parts: Token[] = [];
  let after = first;
  for (const type of [T.Less, T.Minus, T.OpenBracket, T.Minus, T.Greater]) {
    if (is(after, type)) {
      parts.push(after);
      after = after.beyond;
    } else if (type === T.Minus) return undefined;
  }
  return { parts, after };
}

/** Whether a pattern with a relationship begins here, where an expression could too. */
export function startsPattern(first: Token): boolean {
  if (is(first, T.Shortest)) return is(first.next, T.OpenParen);
  const enclosed = isNodeInParens(first);
  const arrow = enclosed || is(first, T.Name) ? arrowAt(first.beyond) : undefined;
  if (arrow === undefined) return false;
  const { parts, after } = arrow;
  if (enclosed && isNodeInParens(after)) return true;
  // Beside a bare name, `a--b` and `a < - -b` stay arithmetic.
  const unbroken = parts
    .slice(0, -1)
    .every((part) => is(part, T.OpenBracket) || endOf(part) === part.next.startOffset);
  return parts.length > 2 && unbroken && (is(after, T.Name) || isNodeInParens(after));
}

export function startsNamedPath(first: Token): boolean {
  return is(first, T.Name) && is(first.next, T.Equals);
}

export function startsListComprehension(open: Token): boolean {
  return (
    is(open.next, T.Name) &&
    is(open.next.next, T.K.IN) &&
    firstInside(open, T.Comma, T.K.WHERE, T.Pipe)?.tokenType !== T.Comma
  );
}

export function startsPatternComprehension(open: Token): boolean {
  const first = startsNamedPath(open.next) ? open.next.next.next : open.next;
  return startsPattern(first) && firstInside(open, T.Pipe) !== undefined;
}

/** `{name}` or `{0}`. */
export function startsOlderParameter(open: Token): boolean {
  const named = is(open.next, T.Word) || /^\d+$/.test(open.next.image);
  return is(open, T.OpenBrace) && named && is(open.next.next, T.CloseBrace);
}

export function startsParameter(first: Token): boolean {
  return is(first, T.Parameter) || startsOlderParameter(first);
}

/** `name(` or `name.space.name(`. */
export function startsCall(first: Token): boolean {
  let token = first.next;
  while (is(token, T.Dot) && is(token.next, T.Word)) token = token.next.next;
  return is(token, T.OpenParen);
}

/** `CREATE index = (a)` names a path. */
export function startsSchemaCommand(first: Token): boolean {
  const object = is(first.next, T.K.RANGE, T.K.BTREE) ? first.next.next : first.next;
  return is(first, T.K.DROP) || (is(object, T.SchemaObject) && is(object.next, T.Word));
}

/** `word(x IN`. */
export function startsIteration(first: Token): boolean {
  return is(first.next, T.OpenParen) && is(first.next.next.next, T.K.IN);
}

/** `word {`. */
export function opensBraces(first: Token): boolean {
  return is(first.next, T.OpenBrace);
}
