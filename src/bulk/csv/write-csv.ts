import { quote } from '../../core/describe.js';
import { ValidationError } from '../../core/errors.js';
import { decodeLabels } from '../../core/labels.js';
import type { StoredRecord, Table } from '../../core/records.js';
import { splitStored } from '../../core/values/decode.js';
import { itemsOf, kindOf, plainText, type ScalarKind } from '../export/value-kind.js';
import type { ExportSource } from '../export/writer.js';
import { csvLine, escapeName, guard, joinItems, looksLikeFormula } from './escapes.js';
import { FIELDS_PER_LONGEST_ROW, MOST_COLUMNS } from './row-splitter.js';

const FIXED_HEADERS: Record<Table, readonly string[]> = {
  node: [':ID', ':LABEL'],
  relationship: [':START_ID', ':END_ID', ':TYPE'],
};

const TYPE_NAMES: Record<ScalarKind, string> = {
  string: 'string',
  integer: 'long',
  float: 'double',
  boolean: 'boolean',
  bigint: 'bigint',
  date: 'datetime',
};

interface Cell {
  readonly header: string;
  readonly text: string;
  /** Whether it reads back, and is safe in a spreadsheet, only in a column marked `escaped`. */
  readonly escaped: boolean;
}

/** One table with the headers of neo4j-admin, for nodes, for relationships or for both. */
export async function* writeCsv(
  source: ExportSource,
  tables: readonly Table[],
): AsyncGenerator<string> {
  const { headers, escaped } = await findColumns(source, tables);
  const indexes = new Map(headers.map((header, index) => [header, index]));
  yield csvLine(headers.map((it) => (escaped.has(it) ? `${it}{escaped:true}` : it)));

  const lineOf = (table: Table, record: StoredRecord): string => {
    const fields = headers.map((): string | undefined => undefined);
    for (const { header, text } of cellsOf(record, splitStored(record.properties))) {
      fields[indexes.get(header) ?? headers.length] = escaped.has(header) ? guard(text) : text;
    }
    const line = csvLine(fields);
    if (line.length <= source.limits.valueBytes * FIELDS_PER_LONGEST_ROW) return line;
    const limit = `${FIELDS_PER_LONGEST_ROW} times limits.valueBytes`;
    throw cannotHold(table, record, `its row is longer than ${limit}`);
  };
  for (const table of tables) {
    for await (const records of source.records(table)) {
      yield records.map((record) => lineOf(table, record)).join('');
    }
  }
}

/** A property has a column for each type of its values. Only a column that must be is escaped. */
async function findColumns(
  source: ExportSource,
  tables: readonly Table[],
): Promise<{ headers: string[]; escaped: Set<string> }> {
  const fixed = tables.flatMap((table) => FIXED_HEADERS[table]);
  const found = new Set<string>();
  const escaped = new Set<string>();
  for (const table of tables) {
    await source.survey(table, (record, values) => {
      for (const cell of cellsOf(record, values)) {
        if (cell.text.length >= source.limits.valueBytes) {
          throw cannotHold(table, record, `${quote(cell.header)} is longer than limits.valueBytes`);
        }
        if (!fixed.includes(cell.header)) found.add(cell.header);
        if (cell.escaped) escaped.add(cell.header);
      }
      if (fixed.length + found.size > MOST_COLUMNS) {
        throw cannotHold(table, record, `its properties make more than ${MOST_COLUMNS} columns`);
      }
    });
  }
  return { headers: [...fixed, ...[...found].sort()], escaped };
}

function cellsOf(record: StoredRecord, values: ReadonlyMap<string, string>): Cell[] {
  const cells: Cell[] = [];
  if ('labels' in record) {
    cells.push(single(':ID', String(record.id)));
    const labels = decodeLabels(record.labels);
    // Import trims labels, unless the column is escaped.
    const padded = labels.some((label) => label !== label.trim());
    if (labels.length > 0) cells.push(list(':LABEL', labels, padded));
  } else {
    cells.push(single(':START_ID', String(record.startId)));
    cells.push(single(':END_ID', String(record.endId)), single(':TYPE', record.type));
  }
  for (const [key, stored] of values) {
    // SQL written by hand may store a null, which means no value.
    if (stored !== 'null') cells.push(propertyCell(escapeName(key), stored));
  }
  return cells;
}

function propertyCell(name: string, stored: string): Cell {
  const kind = kindOf(stored);
  // As a list, one empty string would be an empty cell.
  if (kind === 'other' || stored === '[""]') return single(`${name}:json`, stored);
  // With the brackets off, what is left of any other kind is a scalar one.
  const header = `${name}:${TYPE_NAMES[kind.replace('[]', '') as ScalarKind]}`;
  if (!kind.endsWith('[]')) return single(header, plainText(stored));
  return list(`${header}[]`, itemsOf(stored).map(plainText), false);
}

function single(header: string, text: string): Cell {
  return { header, text, escaped: looksLikeFormula(text) };
}

function list(header: string, items: readonly string[], escaped: boolean): Cell {
  const text = joinItems(items);
  return { header, text, escaped: escaped || looksLikeFormula(text) || text.includes('\\') };
}

function cannotHold(table: Table, { id }: StoredRecord, why: string): ValidationError {
  const message = `CSV cannot hold the ${table} ${id}: ${why}. Export to jsonl instead.`;
  return new ValidationError('INVALID_VALUE', message);
}
