import { CypherError, LimitError } from '../../core/errors.js';
import { type Position, positionOf } from './positions.js';

/** Characters of the line that are shown on each side of the fault. */
const MARGIN = 60;

/** Each becomes one space, so that the caret stays in line and a terminal acts on nothing. */
const UNSHOWN = /[\p{Cc}\p{Surrogate}\u2028-\u202e\u2066-\u2069]/gu;

interface Place {
  readonly line: number;
  readonly column: number;
  readonly excerpt: string;
}

function placeOf({ text, start }: Position): Place {
  const lines = text.slice(0, start).split(/\r\n?|\n/);
  const before = Array.from(lines.at(-1) ?? '');
  const after = Array.from(/^[^\r\n]*/.exec(text.slice(start, start + 4 * MARGIN))?.[0] ?? '');
  const left = before.length > MARGIN ? ['…', ...before.slice(-MARGIN)] : before;
  const right = after.length > MARGIN ? [...after.slice(0, MARGIN), '…'] : after;
  const shown = [...left, ...right].join('').replace(UNSHOWN, ' ');
  return {
    line: lines.length,
    column: before.length + 1,
    excerpt: `  ${shown}\n  ${' '.repeat(left.length)}^`,
  };
}

function located(message: string, { line, column, excerpt }: Place): string {
  return `${message}\nLine ${line}, column ${column}:\n${excerpt}`;
}

function fault(
  code: CypherError['code'],
  names: { kind: string; detail: string },
  message: string,
  node: object | undefined,
): CypherError {
  const position = node && positionOf(node);
  if (position === undefined) return new CypherError(code, message, names);
  const place = placeOf(position);
  const { line, column } = place;
  return new CypherError(code, located(message, place), { ...names, line, column });
}

/** A fault that is found before anything runs. The message points at `node`, of the tree. */
export function compileFault(
  detail: string,
  message: string,
  node?: object,
  kind = 'SyntaxError',
): CypherError {
  return fault('INVALID_QUERY', { kind, detail }, message, node);
}

/** A fault in the values that a running query met. */
export function runtimeFault(
  kind: string,
  detail: string,
  message: string,
  node?: object,
): CypherError {
  return fault('QUERY_FAILED', { kind, detail }, message, node);
}

/** Refuses by name what is Cypher, but is not built. `what` begins the sentence. */
export function unsupported(what: string, node?: object, advice?: string): CypherError {
  const message = `${what} is not supported.`;
  return compileFault('Unsupported', advice ? `${message} ${advice}` : message, node);
}

export function tooDeep(limit: number, node?: object): LimitError {
  const message =
    `The query nests more than ${limit} levels deep. ` +
    'Split it with WITH, or raise limits.queryNesting.';
  const position = node && positionOf(node);
  return new LimitError(position ? located(message, placeOf(position)) : message);
}
