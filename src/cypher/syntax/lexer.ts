import { createTokenInstance, type IToken, Lexer, tokenMatcher, type TokenType } from 'chevrotain';
import { placed, type Position } from './positions.js';
import * as T from './tokens.js';

/** A token that knows its neighbours, so that looking past any brackets takes one step. */
export interface Token extends IToken {
  /** The last token, `End`, is its own next. */
  next: Token;
  /** The token after this one or, if it opens brackets, after those. */
  beyond: Token;
}

const lexer = new Lexer(T.VOCABULARY, { positionTracking: 'onlyOffset', skipValidations: true });

const OPENING = [T.OpenParen, T.OpenBracket, T.OpenBrace];
const CLOSING = [T.CloseParen, T.CloseBracket, T.CloseBrace];
const ITERATING = [T.K.EXTRACT, T.K.FILTER, T.K.REDUCE, T.K.FOREACH];

export function is(token: IToken, ...types: readonly TokenType[]): boolean {
  for (const type of types) if (tokenMatcher(token, type)) return true;
  return false;
}

export function endOf(token: IToken): number {
  return token.startOffset + token.image.length;
}

/** The token as something for a fault to point at. */
export function spot(text: string, token: IToken): object {
  return placed({}, { text, start: token.startOffset, end: endOf(token) });
}

/** The first token of one of these types directly inside the brackets that `open` opens. */
export function firstInside(open: Token, ...types: readonly TokenType[]): Token | undefined {
  for (let token = open.next; !is(token, T.End, ...CLOSING); token = token.beyond) {
    if (is(token, ...types)) return token;
  }
  return undefined;
}

function retype(token: IToken, type: TokenType): void {
  token.tokenType = type;
  token.tokenTypeIdx = type.tokenTypeIdx ?? 0;
}

function link(unlinked: IToken[], last: IToken): Token[] {
  // Both links of every token are set below.
  const [tokens, end] = [[...unlinked, last] as Token[], last as Token];
  const open: Token[] = [];
  tokens.forEach((token, at) => {
    token.next = token.beyond = tokens[at + 1] ?? end;
    if (OPENING.includes(token.tokenType)) {
      token.beyond = end;
      open.push(token);
    } else if (CLOSING.includes(token.tokenType)) {
      const opener = open.pop();
      if (opener) opener.beyond = token.next;
    }
  });
  return tokens;
}

/** The older `extract(x IN list : x.age)` has a colon for the bar, which would read as a label. */
function replaceOlderColon(word: Token): void {
  if (!ITERATING.includes(word.tokenType) || !is(word.next, T.OpenParen)) return;
  const colon = firstInside(word.next, T.Colon);
  if (colon && !firstInside(word.next, T.Pipe, T.K.WHERE)) retype(colon, T.Pipe);
}

/** The tokens of a part of the text, and then `End`. It cannot fail: any character is a token. */
export function tokenize({ text, start, end }: Position): Token[] {
  const found = lexer.tokenize(text.slice(start, end)).tokens;
  for (const token of found) {
    token.startOffset += start;
    const plain = token.tokenType === T.PlainName && /^[a-z]+$/i.test(token.image);
    const keyword = plain ? T.KEYWORDS.get(token.image.toUpperCase()) : undefined;
    if (keyword) retype(token, keyword);
  }
  const last = found.at(-1);
  const stop = last ? endOf(last) : start;
  const tokens = link(found, createTokenInstance(T.End, '', stop, stop, NaN, NaN, NaN, NaN));
  tokens.forEach(replaceOlderColon);
  return tokens;
}
