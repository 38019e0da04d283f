import type { Limits } from '../../core/limits.js';
import { checkSize, checkText } from '../../core/values/encode.js';
import { ValueFault } from '../../core/values/value-fault.js';
import type { ImportReadOptions } from '../import/options.js';
import { JsonFault, parseExact } from '../jsonl/exact-json.js';
import { storedValue, tooDeep } from '../jsonl/stored-text.js';
import { isEscaped, type Column } from './column.js';
import { DateColumn } from './dates.js';
import { splitItems, unguard } from './escapes.js';
import { NumberColumn } from './numbers.js';

/** Gives a cell's stored text, or `undefined` for none. Throws a `ValueFault` or an `Ambiguity`. */
export type CellReader = (text: string) => string | undefined;

export interface CellContext {
  readonly options: ImportReadOptions;
  readonly limits: Limits;
  readonly warn: (column: Column, reason: string) => void;
}

const BOOLEANS = new Map([
  ...['true', 't', 'yes', 'y', '1'].map((word) => [word, 'true'] as const),
  ...['false', 'f', 'no', 'n', '0'].map((word) => [word, 'false'] as const),
]);

export function cellReader(column: Column, context: CellContext): CellReader {
  const { options, limits } = context;
  const escaped = isEscaped(column);
  const item = itemReader(column, context);
  const delimiter = escaped ? ';' : (options.arrayDelimiter ?? ';');
  const read = column.array
    ? (text: string): string => `[${splitItems(text, delimiter, escaped).map(item).join(',')}]`
    : item;
  const keepsBlanks = (column.type ?? 'string') === 'string';
  return (text) => {
    if (keepsBlanks ? column.array && text === '' : text.trim() === '') return undefined;
    return checkSize(read(escaped ? unguard(text) : text), limits);
  };
}

function itemReader(column: Column, context: CellContext): (text: string) => string {
  const { options, limits, warn } = context;
  const type = column.type ?? 'string';
  switch (type) {
    case 'string':
      return (text) => JSON.stringify(checkText(text, limits));
    case 'integer':
    case 'bigint':
    case 'float': {
      // Commas between fields all but rule out the decimal comma.
      const onDoubt = options.delimiter === ',' ? undefined : warn.bind(undefined, column);
      const numbers = new NumberColumn(options.decimal, onDoubt);
      return (text) => numbers[type](text);
    }
    case 'boolean':
      return readBoolean;
    case 'date': {
      const zone = column.options?.get('timezone') ?? options.timeZone ?? 'UTC';
      const dates = new DateColumn(options.dateOrder, zone, () =>
        warn(column, 'Times were cut to the millisecond, which is all that a date holds.'),
      );
      return (text) => dates.date(text);
    }
    case 'json':
      return (text) => readJson(text, limits, column.array ? 1 : 0);
  }
}

function readBoolean(text: string): string {
  const value = BOOLEANS.get(text.trim().toLowerCase());
  if (value === undefined) throw new ValueFault('is not true or false');
  return value;
}

function readJson(text: string, limits: Limits, depth: number): string {
  try {
    // A tag is one level more than the value that it marks.
    const value = parseExact(text, limits.nesting + 1 - depth);
    return value === null && depth === 0 ? '{"$json":null}' : storedValue(value, limits);
  } catch (error) {
    if (!(error instanceof JsonFault)) throw error;
    if (error.tooDeep) throw tooDeep(limits);
    throw new ValueFault(`is not JSON: at character ${error.index + 1} ${error.message}`);
  }
}
