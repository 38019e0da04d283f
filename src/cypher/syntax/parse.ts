import { invalidArgument } from '../../core/arguments.js';
import { describe } from '../../core/describe.js';
import { LimitError } from '../../core/errors.js';
import { DEFAULT_LIMITS, type Limits } from '../../core/limits.js';
import { tokenize } from './lexer.js';
import { checkShape, withinStack } from './nesting.js';
import type { Position } from './positions.js';
import { StatementGrammar } from './statement-grammar.js';
import { syntaxFault } from './syntax-fault.js';
import { ENCLOSED } from './tokens.js';
import type { Expression, Statement } from './tree.js';

export type SyntaxLimits = Pick<Limits, 'queryLength' | 'queryNesting'>;

export interface ScriptStatement {
  readonly statement: Statement;
  readonly text: string;
}

const grammar = new StatementGrammar();

function checkText(text: unknown): void {
  if (typeof text !== 'string') {
    throw invalidArgument(`A Cypher query must be a string, not ${describe(text)}.`);
  }
}

function parsePart<R extends object>(part: Position, limits: SyntaxLimits, read: () => R): R {
  const length = part.end - part.start;
  if (length > limits.queryLength) {
    throw new LimitError(
      `The query has ${length} characters, and limits.queryLength is ${limits.queryLength}. ` +
        'Pass data as parameters, or raise the limit.',
    );
  }
  const tokens = tokenize(part);
  grammar.load(part.text, tokens, limits.queryNesting);
  try {
    const tree = read();
    const [error] = grammar.errors;
    const stop = error && (tokens.find((token) => token === error.token) ?? tokens.at(-1));
    if (error && stop) throw syntaxFault(part.text, tokens, stop, error.message);
    checkShape(tree, limits.queryNesting, tokens.length);
    return tree;
  } finally {
    grammar.load('', [], 0);
  }
}

function parseWhole<R extends object>(text: string, limits: SyntaxLimits, read: () => R): R {
  checkText(text);
  return withinStack(() => parsePart({ text, start: 0, end: text.length }, limits, read));
}

/** The tree of one statement, in either dialect. */
export function parse(text: string, limits: SyntaxLimits = DEFAULT_LIMITS): Statement {
  return parseWhole(text, limits, () => grammar.statement());
}

/** The tree of an expression that stands alone, such as a filter. */
export function parseExpression(text: string, limits: SyntaxLimits = DEFAULT_LIMITS): Expression {
  return parseWhole(text, limits, () => grammar.loneExpression());
}

/** The parts between semicolons that hold more than blanks and comments. */
function* partsOf(text: string): Generator<Position> {
  const { comment, ...others } = ENCLOSED;
  const pieces = `(${comment})|(;)|${Object.values(others).join('|')}|[^\\s;'"\`/]+|/`;
  let start: number | undefined;
  for (const { 1: skipped, 2: semicolon, index } of text.matchAll(new RegExp(pieces, 'g'))) {
    if (semicolon) {
      if (start !== undefined) yield { text, start, end: index };
      start = undefined;
    } else if (!skipped) start ??= index;
  }
  if (start !== undefined) yield { text, start, end: text.length };
}

/** The statements of a script. The limits are on each, and a fault gives the script's line. */
export function parseScript(
  text: string,
  limits: SyntaxLimits = DEFAULT_LIMITS,
): ScriptStatement[] {
  checkText(text);
  return withinStack(() =>
    Array.from(partsOf(text), (part) => ({
      statement: parsePart(part, limits, () => grammar.statement()),
      text: text.slice(part.start, part.end).trimEnd(),
    })),
  );
}
