import type { IToken } from 'chevrotain';
import { Grammar, type Clause } from './grammar.js';
import { checkLength, DEEPEST_QUERY, tooDeep, type IndexQuery } from './index-query.js';
import { meaningOf, type Defaults } from './meaning.js';
import { SyntaxFault } from './syntax-fault.js';
import { Close, lexer, Open } from './tokens.js';

/** What was meant, where no token starts with the sign that is there. */
const UNFINISHED = new Map([
  ['"', 'a phrase with a closing quote'],
  ['\\', 'a character after the backslash'],
  ['^', 'a number after ^'],
]);

const grammar = new Grammar();

/** Reads Lucene's classic syntax. */
export function parseQuery(text: string, defaults: Defaults): IndexQuery {
  try {
    return meaningOf(clausesOf(checkLength(text)), defaults);
  } catch (error) {
    throw error instanceof SyntaxFault ? error.in(text) : error;
  }
}

function clausesOf(text: string): Clause[] {
  const unstorable = text.search(/[\0\p{Surrogate}]/u);
  if (unstorable >= 0) throw new SyntaxFault(unstorable, 'a character that Postgres can store');
  const { tokens, errors } = lexer.tokenize(text);
  checkNesting(tokens);
  grammar.input = tokens;
  const clauses = grammar.clauses();
  const [[unread], [unfit]] = [errors, grammar.errors];
  // The tokens stop at a sign that cannot be read, so a fault at their end is that one.
  if (unfit !== undefined && unfit.token.startOffset >= 0) {
    throw new SyntaxFault(unfit.token.startOffset, unfit.message);
  }
  if (unread !== undefined) {
    const expected = UNFINISHED.get(text.charAt(unread.offset)) ?? 'a term or an operator';
    throw new SyntaxFault(unread.offset, expected);
  }
  if (unfit !== undefined) throw new SyntaxFault(text.length, unfit.message);
  return clauses;
}

/** Before parsing, which recurses. */
function checkNesting(tokens: readonly IToken[]): void {
  let depth = 0;
  for (const { tokenType } of tokens) {
    if (tokenType === Close) depth--;
    else if (tokenType === Open && ++depth > DEEPEST_QUERY) throw tooDeep();
  }
}
