import { invalidArgument } from '../../core/arguments.js';
import { quote } from '../../core/describe.js';
import type { PropertyInput } from '../../core/values/properties.js';
import { float } from '../../core/values/value-types.js';
import { withinStack } from '../../cypher/syntax/nesting.js';
import { readStored } from '../../cypher/values/read-stored.js';
import { isList, isMap, type Value } from '../../cypher/values/value.js';

type Input = PropertyInput[string];

/** Reads a value from its text, or gives `undefined`. */
type Parser = (text: string) => Input;

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const INSTANT = /^(\d{4}-\d\d-\d\d)(T\d\d:\d\d(:\d\d(\.\d{1,3})?)?(Z|[+-]\d\d:\d\d))?$/;
const TOKENS = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|[^\s"'[\]{},:][^[\]{},:]*|\S/gs;
const JSON_WORD = /^(["[\]{},:]|(true|false|null|-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?)$)/;

const integer =
  (bits: number): Parser =>
  (text) => {
    const value = /^[+-]?\d+$/.test(text) ? BigInt(text) : undefined;
    return value !== undefined && BigInt.asIntN(bits, value) === value ? narrow(value) : undefined;
  };

const fraction: Parser = (text) =>
  NUMBER.test(text) && Number.isFinite(Number(text)) ? float(Number(text)) : undefined;

const PARSERS: Readonly<Record<string, Parser>> = {
  String: (text) => text,
  boolean: (text) => (/^(true|false)$/i.test(text) ? /^t/i.test(text) : undefined),
  char: (text) => ([...text].length === 1 ? text : undefined),
  byte: integer(8),
  short: integer(16),
  int: integer(32),
  long: integer(64),
  integer: integer(64),
  bigint: (text) => (/^[+-]?\d+$/.test(text) ? BigInt(text) : undefined),
  float: fraction,
  double: fraction,
  date(text) {
    const day = INSTANT.exec(text)?.[1];
    // Date would carry the 30th of February over into March.
    const isReal = day && !Number.isNaN(Date.parse(text)) && new Date(day).toJSON().startsWith(day);
    return isReal ? new Date(text) : undefined;
  },
  json: (text) => readJson(text),
};

/** The types of `set -t`, each of which may have `[]` after it. */
export const VALUE_TYPES = Object.keys(PARSERS);

export function readTyped(type: string, text: string): Input {
  const wanted = type.replace(/\[\]$/, '').toLowerCase();
  const name = VALUE_TYPES.find((it) => it.toLowerCase() === wanted);
  const parse = name && PARSERS[name];
  if (!parse) {
    const all = VALUE_TYPES.join(', ');
    throw invalidArgument(`${quote(type)} is no type. Use ${all}, or one of them with [].`);
  }
  const read = (item: string): Input => {
    const value = parse(item) ?? undefined;
    if (value === undefined) throw invalidArgument(`${quote(item)} is not of the type ${name}.`);
    return value;
  };
  if (!type.endsWith('[]')) return read(text);
  // Numbers stay text until their type is known, so that none is rounded.
  const items: unknown = name === 'json' ? readJson(text) : JSON.parse(asJson(text, true));
  if (!Array.isArray(items)) throw invalidArgument(`${type} needs a list, as in [1,2].`);
  if (name === 'json') return items as unknown[];
  return items.map((item: unknown) => {
    if (typeof item === 'string') return read(item);
    throw invalidArgument(`An item of ${type} cannot be a list or a map.`);
  });
}

/** A map in JSON, whose strings may have single quotes or none. */
export function readMap(text: string | undefined, what: string): PropertyInput {
  if (text === undefined) return {};
  const value = withinStack(() => readStored(asJson(text)));
  if (!isMap(value)) throw invalidArgument(`${what} needs a map, as in {name: 'Ann', age: 29}.`);
  return Object.fromEntries(Array.from(value, ([key, item]) => [key, storable(item, false)]));
}

function readJson(text: string): Input {
  return withinStack(() => storable(readStored(asJson(text)), false));
}

function asJson(text: string, allAsText = false): string {
  const json = text.replace(TOKENS, (piece) => {
    const token = piece.trimEnd();
    if (/^'.*'$/s.test(token)) {
      const swap = (sign: string): string => (sign === '"' ? '\\"' : sign === "\\'" ? "'" : sign);
      return `"${token.slice(1, -1).replace(/\\.|"/gs, swap)}"`;
    }
    const stays = allAsText ? /^["[\]{},:]/ : JSON_WORD;
    return stays.test(token) ? token : JSON.stringify(token);
  });
  try {
    JSON.parse(json);
    return json.trim();
  } catch {
    throw invalidArgument(`${quote(text)} is not JSON. Write it as in {name: 'Ann'} or [1, 2].`);
  }
}

/** @param inMap A map is stored as plain JSON, which has only one kind of number. */
function storable(value: Value, inMap: boolean): Input {
  if (typeof value === 'bigint') return narrow(value);
  if (typeof value === 'number') return inMap ? value : float(value);
  if (isList(value)) return value.map((item) => storable(item, inMap));
  if (!isMap(value)) return value;
  return Object.fromEntries(Array.from(value, ([key, item]) => [key, storable(item, true)]));
}

function narrow(value: bigint): number | bigint {
  return Number.isSafeInteger(Number(value)) ? Number(value) : value;
}
