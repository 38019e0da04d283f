import { createToken, Lexer, type TokenType } from 'chevrotain';

const ESCAPED = String.raw`\\[^]`;
/** Inside a word, `+` and `-` are plain. */
const IN_WORD = String.raw`(?:[^\s!():^[\]"{}~\\]|${ESCAPED})`;
const NUMBER = String.raw`\d+(?:\.\d+)?`;

/** @param label How a syntax error names it. */
function token(name: string, label: string, pattern: string, more = {}): TokenType {
  return createToken({ name, label, pattern: new RegExp(pattern), line_breaks: true, ...more });
}

const Space = token('Space', 'a space', String.raw`\s+`, { group: Lexer.SKIPPED });
export const And = token('And', 'AND', `(?:AND|&&)(?!${IN_WORD})`);
export const Or = token('Or', 'OR', String.raw`(?:OR|\|\|)(?!${IN_WORD})`);
/** A sign with a space after it is a word, as in `Mission - Impossible`. */
export const Not = token('Not', 'NOT', String.raw`NOT(?!${IN_WORD})|[-!](?!\s)`);
export const Plus = token('Plus', '+', String.raw`\+(?!\s)`);
export const Word = token('Word', 'a term', String.raw`[-+!](?=\s)|${IN_WORD}+`);
export const Quoted = token('Quoted', 'a phrase', String.raw`"(?:[^"\\]|${ESCAPED})*"`);
export const Open = token('Open', '(', String.raw`\(`);
export const Close = token('Close', ')', String.raw`\)`);
export const Colon = token('Colon', ':', ':');
export const Tilde = token('Tilde', '~', `~(?:${NUMBER})?`);
export const Boost = token('Boost', '^', String.raw`\^${NUMBER}`);
export const RangeOpen = token('RangeOpen', 'a range', '[[{]', { push_mode: 'range' });
export const RangeClose = token('RangeClose', '] or }', String.raw`[\]}]`, { pop_mode: true });
export const To = token('To', 'TO', String.raw`TO(?![^\s\]}])`);
export const Bound = token('Bound', 'a bound', String.raw`(?:[^\s\]}"\\]|${ESCAPED})+`);

const modes = {
  main: [Space, And, Or, Not, Plus, Word, Quoted, Open, Close, Colon, Tilde, Boost, RangeOpen],
  range: [Space, RangeClose, To, Quoted, Bound],
};

export const TOKENS = [...new Set([...modes.main, ...modes.range])];

export const lexer = new Lexer(
  { modes, defaultMode: 'main' },
  // Its table of first characters cannot be built for negated classes.
  { positionTracking: 'onlyOffset', safeMode: true, recoveryEnabled: false },
);
