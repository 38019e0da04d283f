import { quote } from '../../core/describe.js';
import type { Limits } from '../../core/limits.js';
import { checkSize, encodeAs } from '../../core/values/encode.js';
import { ValueFault } from '../../core/values/value-fault.js';
import type { PropertyType } from '../../core/values/value-types.js';
import { JsonFault, Numeral, parseExact, type ExactJson } from '../jsonl/exact-json.js';
import * as stored from '../jsonl/stored-text.js';

/** GraphML's six, and the names that Gephi, Neo4j and older NetworkX also write. */
export const ATTRIBUTE_TYPES = new Map<string, PropertyType>([
  ['string', 'string'],
  ['boolean', 'boolean'],
  ['int', 'integer'],
  ['long', 'integer'],
  ['float', 'float'],
  ['double', 'float'],
  ['integer', 'integer'],
  ['short', 'integer'],
  ['byte', 'integer'],
  ['biginteger', 'bigint'],
  ['char', 'string'],
  ['character', 'string'],
]);

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?$/;

/** The stored text of a `<data>`, or nothing if it is blank and no string. Throws a ValueFault. */
export function storedData(
  { type, list }: { readonly type: PropertyType; readonly list: boolean },
  text: string,
  limits: Limits,
): string | undefined {
  if ((list || type !== 'string') && text.trim() === '') return undefined;
  if (type === 'json') {
    const value = parse(text, limits);
    return value === null ? undefined : stored.storedValue(value, limits);
  }
  if (!list) return checkSize(scalar(type, text, limits), limits);
  const items = parse(text, limits);
  if (!Array.isArray(items)) throw wrong('a list, written as JSON', text);
  const texts = items.map((item) => (item === null ? 'null' : scalar(type, textOf(item), limits)));
  return checkSize(`[${texts.join(',')}]`, limits);
}

function scalar(type: Exclude<PropertyType, 'json'>, given: string, limits: Limits): string {
  const text = given.trim();
  switch (type) {
    case 'string':
      return encodeAs(type, given, limits);
    case 'boolean':
      if (!/^(true|false|1|0)$/i.test(text)) throw wrong('true or false', text);
      return String(/^(true|1)$/i.test(text));
    case 'integer':
      if (!/^[+-]?\d+$/.test(text)) throw wrong('a whole number', text);
      return stored.storedInteger(text.replace('+', ''));
    case 'bigint':
      return stored.storedBigint(text);
    case 'float':
      if (!DECIMAL.test(text)) throw wrong('a finite number with a decimal point', text);
      return stored.storedFloat(text);
    case 'date':
      return stored.storedDate(text, limits);
  }
}

function parse(text: string, limits: Limits): ExactJson {
  try {
    // A tag is a level of the text, and none of the value.
    return parseExact(text, limits.nesting + 1);
  } catch (error) {
    if (!(error instanceof JsonFault)) throw error;
    if (error.tooDeep) throw stored.tooDeep(limits);
    throw new ValueFault(`must be JSON, but at character ${error.index + 1} ${error.message}`);
  }
}

function textOf(item: ExactJson): string {
  if (item instanceof Numeral) return item.text;
  if (typeof item === 'object') throw new ValueFault('must be a list of plain values');
  return String(item);
}

function wrong(expected: string, text: string): ValueFault {
  return new ValueFault(`must be ${expected}, not ${quote(text)}`);
}
