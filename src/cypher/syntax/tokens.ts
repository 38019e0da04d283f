import { createToken, type ITokenConfig, Lexer, type TokenType } from 'chevrotain';
import { FREE_WORDS, type Keyword, PLAIN_NAME, RESERVED_WORDS } from './words.js';

/** Every kind of token, in the order in which the lexer tries them. */
export const VOCABULARY: TokenType[] = [];

function define(name: string, config: Omit<ITokenConfig, 'name'>): TokenType {
  const type = createToken({ name, pattern: Lexer.NA, ...config });
  VOCABULARY.push(type);
  return type;
}

/** Chevrotain drops the `u` flag of a pattern, so each is given as a function. */
function lexed(name: string, label: string, source: string, ...categories: TokenType[]): TokenType {
  const pattern = new RegExp(source, 'uy');
  return define(name, {
    label,
    categories: [Anything, ...categories],
    line_breaks: false,
    pattern: (text: string, offset: number) => {
      pattern.lastIndex = offset;
      return pattern.exec(text);
    },
  });
}

function sign(name: string, text: string, ...categories: TokenType[]): TokenType {
  return define(name, { label: `"${text}"`, pattern: text, categories: [Anything, ...categories] });
}

/** Text in quotes or backticks, and comments: where a semicolon does not end a statement. */
export const ENCLOSED = {
  text: String.raw`'[^'\\]*(?:\\[^][^'\\]*)*'|"[^"\\]*(?:\\[^][^"\\]*)*"`,
  name: '(?:`[^`]*`)+',
  comment: String.raw`//[^\r\n]*|/\*[^]*?\*/`,
  // It takes all that is left, or each later quote would be searched to the end again.
  unclosed: '(?:[\'"`]|/\\*)[^]*',
} as const;

export const Anything = define('Anything', {});
export const End = define('End', { label: 'the end of the query' });
/** A label, a type or a key. */
export const Word = define('Word', { label: 'a name' });
/** A word that may be a variable. */
export const Name = define('Name', { label: 'a variable', categories: [Word] });
export const Connective = define('Connective', {});
export const Comparison = define('Comparison', {});
export const Arithmetic = define('Arithmetic', {});
export const Signum = define('Signum', {});
export const Quantifier = define('Quantifier', {});
export const Constant = define('Constant', {});
export const Shortest = define('Shortest', {});
export const SortOrder = define('SortOrder', {});
export const ElementWord = define('ElementWord', { label: 'node or relationship' });
export const SchemaObject = define('SchemaObject', { label: 'INDEX or CONSTRAINT' });

lexed('Blank', 'a blank', String.raw`\s+|${ENCLOSED.comment}`).GROUP = Lexer.SKIPPED;
export const PlainName = lexed('PlainName', 'a name', PLAIN_NAME, Name);
export const QuotedName = lexed('QuotedName', 'a name', ENCLOSED.name, Name);
export const Text = lexed('Text', 'a string', ENCLOSED.text);
export const Unclosed = lexed('Unclosed', 'an opening quote', ENCLOSED.unclosed);
/** It takes the letters that follow too, so that `12ab` is one bad number. */
export const Numeral = lexed(
  'Numeral',
  'a number',
  String.raw`(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][+-]\d)?\p{ID_Continue}*`,
);
export const Parameter = lexed(
  'Parameter',
  'a parameter',
  String.raw`\$(?:\p{ID_Continue}+|${ENCLOSED.name})`,
);

export const DotDot = sign('DotDot', '..');
export const PlusEquals = sign('PlusEquals', '+=');
export const Matches = sign('Matches', '=~');
sign('NotEquals', '<>', Comparison);
sign('AtMost', '<=', Comparison);
sign('AtLeast', '>=', Comparison);
export const Equals = sign('Equals', '=', Comparison);
export const Less = sign('Less', '<', Comparison);
export const Greater = sign('Greater', '>', Comparison);
sign('Plus', '+', Arithmetic, Signum);
export const Minus = sign('Minus', '-', Arithmetic, Signum);
export const Star = sign('Star', '*', Arithmetic);
sign('Slash', '/', Arithmetic);
sign('Percent', '%', Arithmetic);
sign('Caret', '^', Arithmetic);
export const OpenParen = sign('OpenParen', '(');
export const CloseParen = sign('CloseParen', ')');
export const OpenBracket = sign('OpenBracket', '[');
export const CloseBracket = sign('CloseBracket', ']');
export const OpenBrace = sign('OpenBrace', '{');
export const CloseBrace = sign('CloseBrace', '}');
export const Comma = sign('Comma', ',');
export const Colon = sign('Colon', ':');
export const Semicolon = sign('Semicolon', ';');
export const Dot = sign('Dot', '.');
export const Pipe = sign('Pipe', '|');
export const Question = sign('Question', '?');
/** Any other character. The grammar refuses it, and can say what it expected there. */
export const Stray = lexed('Stray', 'a character', '[^]');

const GROUPS: readonly (readonly [TokenType, ...Keyword[]])[] = [
  [Connective, 'AND', 'OR', 'XOR'],
  [Quantifier, 'ALL', 'ANY', 'NONE', 'SINGLE'],
  [Constant, 'NULL', 'TRUE', 'FALSE'],
  [Shortest, 'SHORTESTPATH', 'ALLSHORTESTPATHS'],
  [SortOrder, 'ASC', 'ASCENDING', 'DESC', 'DESCENDING'],
  [ElementWord, 'NODE', 'REL', 'RELATIONSHIP'],
  [SchemaObject, 'INDEX', 'CONSTRAINT'],
];

function keyword(word: Keyword, kind: TokenType): [Keyword, TokenType] {
  const groups = GROUPS.filter((group) => group.includes(word)).map(([group]) => group);
  return [word, define(word, { label: word, categories: [Anything, kind, ...groups] })];
}

/** The lexer reads every word as a plain name, and then looks it up here. */
export const KEYWORDS: ReadonlyMap<string, TokenType> = new Map([
  ...RESERVED_WORDS.map((word) => keyword(word, Word)),
  ...FREE_WORDS.map((word) => keyword(word, Name)),
]);

// The map was made of exactly these words.
export const K = Object.fromEntries(KEYWORDS) as Readonly<Record<Keyword, TokenType>>;
