import { nameFault } from '../../core/arguments.js';
import { quote } from '../../core/describe.js';
import { badFile, option, placed, type Place } from '../import/faults.js';
import type { ReadContext } from '../import/rows.js';
import { COLUMNS, indexOfColumn, isNumber } from './choices.js';
import { fold, parseColumn, type Column } from './column.js';
import { QUOTE_ADVICE, type CsvRow } from './row-splitter.js';
import type { Field, Neighbours, TableRequest } from './table.js';
import { isTimeZone } from './time-zones.js';

/** The usual names of a relationship's two ends, folded. Each may also end in `id`. */
export const END_NAMES = [
  ['source', 'target'],
  ['from', 'to'],
  ['start', 'end'],
  ['src', 'dst'],
].flatMap((pair) => [pair, pair.map((name) => `${name}id`)]);

export interface Header {
  readonly fields: readonly Field[];
  readonly width: number;
  readonly hasHeader: boolean;
}

/** Folded names that would mark a row as this table's header. */
export function expectedNames(request: TableRequest, { spaces }: Neighbours): Set<string> {
  const { from, to, columns } = request;
  const named = [from, to, ...columns].flatMap((it) => it?.column ?? []);
  const usual = ['id', ...END_NAMES.flat(), ...spaces.keys()];
  return new Set([...usual, ...named.filter((it) => !isNumber(it)).map(fold)]);
}

/** The columns of a table that starts with this row, with the caller's headers in place. */
export function readHeader(
  row: CsvRow,
  request: TableRequest,
  neighbours: Neighbours,
  context: ReadContext,
): Header {
  const place = { file: context.file, line: row.line };
  const hasHeader = request.options.header ?? namesColumns(row, request, context);
  if (hasHeader && row.misquoted >= 0) {
    const column = String(row.misquoted + 1);
    throw badFile({ ...place, column }, `Text follows the closing quote. ${QUOTE_ADVICE}`);
  }
  const own = row.fields.map((text = '', index): Column => {
    if (hasHeader && text.trim() !== '') return parseColumn(text);
    return { title: String(index + 1), name: '', role: 'property' };
  });
  const fields = own.map((column, index): Field => ({ ...column, index }));
  for (const choice of request.columns) {
    const index = indexOfColumn(own, choice.column, place);
    const column = own[index];
    if (column === undefined) continue;
    const { role, type, name } = choice.header;
    const onlyRenames = role === 'property' && type === undefined && column.role === role;
    const header = onlyRenames ? { ...column, name, doubt: undefined } : choice.header;
    fields[index] = { ...header, title: column.title, index };
    neighbours.unused.delete(choice);
  }
  const marked = own.some(({ role }) => role !== 'property');
  for (const field of fields) checkField(field, marked, { ...place, column: field.title }, context);
  return { fields, width: fields.length, hasHeader };
}

function checkField(field: Field, marked: boolean, place: Place, context: ReadContext): void {
  const { name, doubt, options } = field;
  const advice = `Give the column another header with ${COLUMNS}`;
  if (doubt !== undefined && marked) {
    throw badFile(place, `${doubt}. If the colon is part of the name, add :string. ${advice}.`);
  }
  if (doubt !== undefined) context.warn(placed(place, `${doubt}, so it is part of the name.`));
  const named = name !== '' || (field.role === 'property' && field.type !== undefined);
  const fault = named ? nameFault(name) : undefined;
  if (fault !== undefined) throw badFile(place, `The name ${fault}. ${advice}.`);
  const declared = [...context.declaredKeys].find((key) => fold(key) === fold(name));
  if (declared !== undefined && !context.declaredKeys.has(name)) {
    const fault = `It is stored as ${quote(name)}, but the models declare ${quote(declared)}`;
    context.warn(placed(place, `${fault}. To rename it, add that to ${COLUMNS}.`));
  }
  const zone = options?.get('timezone');
  if (zone !== undefined && !isTimeZone(zone)) {
    throw badFile(place, `The time zone ${quote(zone)} is not known.`);
  }
}

export function isByNumber({ from, to, columns }: TableRequest): boolean {
  return [from, to, ...columns].every((it) => it !== undefined && isNumber(it.column));
}

/** Where every column is given by number, only the first row can tell, so the caller is told. */
function namesColumns(row: CsvRow, request: TableRequest, context: ReadContext): boolean {
  const { from, to } = request;
  if (!from || !to || !isByNumber(request)) return true;
  const isHeader = [from, to].every(({ column, node }) => {
    const { name, role, type } = parseColumn(row.fields[Number(column) - 1] ?? '');
    const [key, labels] = [node?.key.name ?? 'id', node?.labels ?? []];
    const names = [key, ...labels, ...labels.map((it) => it + key), ...END_NAMES.flat()];
    return role !== 'property' || type !== undefined || names.map(fold).includes(fold(name));
  });
  const reason = isHeader
    ? `This row was read as the header. If it is data, set ${option('header', '--no-header')}.`
    : `This row was read as data. If it names the columns, set ${option('header', '--header')}.`;
  context.warn(placed({ file: context.file, line: row.line }, reason));
  return isHeader;
}
