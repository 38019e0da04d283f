import { bytesOf } from '../../bulk/import/bytes.js';
import { decode } from '../../bulk/import/decode.js';
import { invalidArgument } from '../../core/arguments.js';
import { quote } from '../../core/describe.js';
import { LimitError } from '../../core/errors.js';
import { float } from '../../core/values/value-types.js';
import { withinStack } from '../../cypher/syntax/nesting.js';
import { readStored } from '../../cypher/values/read-stored.js';
import { isList, isMap, type Value } from '../../cypher/values/value.js';
import type { Session } from '../session.js';

/** A script is parsed and planned whole before it runs, and so must fit in memory many times over. */
const LONGEST_SCRIPT = 16 * 1024 * 1024;

/** The text of a file, in any encoding that import detects. `-` is standard input. */
export async function readScript(
  file: string,
  session: Session,
  encoding?: string,
): Promise<string> {
  const part =
    file === '-' ? { name: 'standard input', source: process.stdin } : { name: file, source: file };
  const bytes = bytesOf(
    { ...part, size: undefined },
    { signal: undefined, onBytes: () => undefined },
  );
  let script = '';
  for await (const text of decode(bytes, part.name, encoding, (it) => session.tell(it))) {
    if ((script += text).length <= LONGEST_SCRIPT) continue;
    throw new LimitError(
      `A script may have ${LONGEST_SCRIPT} characters. Split it, or load data with kithgraph import.`,
    );
  }
  return script;
}

/** Each `name=value` by its name. */
export function readParameters(given: readonly string[]): Record<string, unknown> {
  const parameters = new Map<string, unknown>();
  for (const argument of given) {
    const [, name, text = ''] = /^([^=]+)=(.*)$/s.exec(argument) ?? [];
    if (name === undefined) {
      throw invalidArgument(`Write --param as in name=Ann, not ${quote(argument)}.`);
    }
    if (parameters.has(name)) throw invalidArgument(`The parameter ${quote(name)} is given twice.`);
    parameters.set(name, valueOf(name, text));
  }
  return Object.fromEntries(parameters);
}

/** JSON is read as a stored value is, so `1.0` stays a float and a long integer keeps its digits. */
function valueOf(name: string, text: string): unknown {
  if (isJson(text)) return withinStack(() => asParameter(readStored(text.trim())));
  if (!/^\s*["[{]/.test(text)) return text;
  throw invalidArgument(
    `The parameter ${quote(name)} begins as JSON does, but is none. Mend it, or make it a JSON string.`,
  );
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

function asParameter(value: Value): unknown {
  if (typeof value === 'number') return float(value);
  if (isList(value)) return value.map(asParameter);
  if (!isMap(value)) return value;
  return Object.fromEntries(Array.from(value, ([key, item]) => [key, asParameter(item)]));
}
