import { checkName, invalidArgument } from '../../core/arguments.js';
import { quote, show } from '../../core/describe.js';
import { ambiguous, option, type Place } from '../import/faults.js';
import { fold, parseColumn, type Column } from './column.js';

/** A header that the caller gives in place of the file's: `year:int=6`. */
export interface ColumnChoice {
  readonly text: string;
  readonly header: Column;
  /** A name, or a number from 1. */
  readonly column: string;
}

/** The column of one end: `Actor.name=3`, or only `3` where it holds ids. */
export interface EndChoice {
  readonly column: string;
  readonly node?: { readonly labels: readonly string[]; readonly key: Column };
}

export const COLUMNS = option('columns', '--column');
export const DELIMITER = option('delimiter', '--delimiter');

export function columnChoice(text: unknown): ColumnChoice {
  const [left = '', right] = typeof text === 'string' ? splitAtEquals(text) : [];
  const header = parseColumn(left);
  const column = right ?? header.name;
  const unnamed = header.role === 'property' && header.name === '';
  if (typeof text === 'string' && column !== '' && !unnamed && header.doubt === undefined) {
    return { text, header, column };
  }
  const form = 'NAME:TYPE or HEADER=COLUMN, as in length:float or :ID=1';
  const doubt = header.doubt === undefined ? '' : ` ${header.doubt}.`;
  throw invalidArgument(`Each of ${COLUMNS} must be ${form}, not ${show(text)}.${doubt}`);
}

export function endChoice(text: unknown, name: 'from' | 'to'): EndChoice {
  const [left = '', column] = typeof text === 'string' ? splitAtEquals(text) : [];
  if (left !== '' && column === undefined) return { column: left };
  const dot = left.indexOf('.');
  const key = parseColumn(left.slice(dot + 1));
  if (!column || dot < 1 || key.role !== 'property' || key.array || key.doubt !== undefined) {
    const form = 'Label.key=COLUMN or a column, as in Actor.name=3 or Film.id:int=film';
    const what = `The value of ${option(name, `--${name}`)}`;
    throw invalidArgument(`${what} must be ${form}, not ${show(text)}.`);
  }
  checkName(key.name, `The key in ${name}`);
  const labels = left.slice(0, dot).split(':');
  for (const label of labels) checkName(label, `A label in ${name}`);
  return { column, node: { labels, key } };
}

function splitAtEquals(text: string): [left: string, right?: string] {
  const at = text.search(/(?<!\\)=/);
  return at < 0 ? [text.trim()] : [text.slice(0, at).trim(), text.slice(at + 1).trim()];
}

export function isNumber(column: string): boolean {
  return /^\d+$/.test(column);
}

/** The index of a column, or -1. A name in other case or spacing serves if it is the only one. */
export function indexOfColumn(columns: readonly Column[], wanted: string, place: Place): number {
  if (isNumber(wanted)) return Number(wanted) <= columns.length ? Number(wanted) - 1 : -1;
  for (const form of [(name: string): string => name, fold]) {
    const matches = (it: Column): boolean => [it.name, it.title].map(form).includes(form(wanted));
    const [first, second] = columns.filter(matches);
    if (first === undefined) continue;
    if (second === undefined) return columns.indexOf(first);
    throw ambiguous(place, `Two columns are called ${quote(wanted)}. Give the number of one.`);
  }
  return -1;
}

export function listColumns(columns: readonly Column[]): string {
  const titles = columns.slice(0, 12).map(({ title }) => quote(title));
  if (columns.length === 1) return `Its only column is ${titles.join()}. Set ${DELIMITER}.`;
  return `Its columns are ${titles.join(', ')}${columns.length > 12 ? ' and more' : ''}.`;
}
