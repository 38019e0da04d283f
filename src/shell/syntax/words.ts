import { invalidArgument } from '../../core/arguments.js';

/** One word of a command. */
export interface Word {
  readonly text: string;
  /** It began with a quote or a backslash, and so is never an option or a variable. */
  readonly literal: boolean;
}

const SEPARATOR = /\s+|(&&)|$/y;
const IN_DOUBLE_QUOTES = /"([^"\\]*(?:\\.[^"\\]*)*)"/sy;
const IN_SINGLE_QUOTES = /'([^']*)'/y;
/** Any other backslash stays, for the sake of regular expressions. */
const ESCAPE = /\\([\s"'\\&$-])/y;
const JSON_PIECE = /"[^"\\]*(?:\\.[^"\\]*)*"|'[^'\\]*(?:\\.[^'\\]*)*'|[^"'[\]{}]+|./sy;

/** The words of the first command of a line, and what follows its `&&`. */
export function splitWords(line: string): { words: Word[]; rest: string | undefined } {
  const words: Word[] = [];
  for (let at = 0; at < line.length;) {
    const separator = matchAt(SEPARATOR, line, at);
    if (separator?.[1]) return { words, rest: line.slice(at + 2) };
    if (separator) at += separator[0].length;
    else {
      const [text, end] = readWord(line, at);
      words.push({ text, literal: /["'\\]/.test(line.charAt(at)) });
      at = end;
    }
  }
  return { words, rest: undefined };
}

/** Writes text so that it is read back as one word. */
export function asWord(text: string): string {
  return text.replace(/[\s"'\\&]|^[$-]/g, '\\$&');
}

function readWord(line: string, start: number): [text: string, end: number] {
  let at = /[[{]/.test(line.charAt(start)) ? endOfBrackets(line, start) : start;
  let text = line.slice(start, at);
  while (!matchAt(SEPARATOR, line, at)) {
    const [piece, length] = readPiece(line, at, at === start || line[at - 1] === '=');
    text += piece;
    at += length;
  }
  return [text, at];
}

/** @param opening Whether an apostrophe here is a quote, as it is not in O'Brien. */
function readPiece(line: string, at: number, opening: boolean): [text: string, length: number] {
  const sign = line.charAt(at);
  if (sign === '"' || (sign === "'" && opening)) {
    const quoted = matchAt(sign === '"' ? IN_DOUBLE_QUOTES : IN_SINGLE_QUOTES, line, at);
    if (!quoted) throw invalidArgument(`A ${sign} is not closed. Write \\${sign} for the sign.`);
    const [whole, inside = ''] = quoted;
    return [sign === '"' ? inside.replace(/\\(["\\])/g, '$1') : inside, whole.length];
  }
  const escaped = matchAt(ESCAPE, line, at)?.[1];
  return escaped === undefined ? [sign, 1] : [escaped, 2];
}

/** JSON keeps its quotes and blanks, and so needs no quotes around it. */
function endOfBrackets(line: string, start: number): number {
  let depth = 0;
  for (let at = start; at < line.length;) {
    const piece = matchAt(JSON_PIECE, line, at)?.[0] ?? '';
    at += piece.length;
    if (piece === '"' || piece === "'") break;
    if (piece === '[' || piece === '{') depth++;
    if ((piece === ']' || piece === '}') && --depth === 0) return at;
  }
  throw invalidArgument(
    `A ${line.charAt(start)} is not closed. Put the word in double quotes if it is plain text.`,
  );
}

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}
