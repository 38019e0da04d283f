import { nameFault } from '../../core/arguments.js';
import { quote } from '../../core/describe.js';
import { encodeLabels } from '../../core/labels.js';
import { ValueFault } from '../../core/values/value-fault.js';
import { ambiguous, pastLimit, placed } from '../import/faults.js';
import type { ImportReadOptions } from '../import/options.js';
import { RowFault } from '../import/row-fault.js';
import type { ImportRow, ReadContext } from '../import/rows.js';
import { Ambiguity } from './ambiguity.js';
import { cellReader, type CellReader } from './cells.js';
import { isEscaped } from './column.js';
import { splitItems, unguard } from './escapes.js';
import { QUOTE_ADVICE, type CsvRow } from './row-splitter.js';
import { SeenIds } from './seen-ids.js';
import type { End, Field, NodeTable, RelationshipTable, TablePlan } from './table.js';

interface Cell {
  readonly field: Field;
  readonly read: CellReader;
  /** The property's name as JSON, with its colon. */
  readonly key: string;
  /** Earlier columns of the same property. */
  readonly twins: readonly Field[];
}

/** Makes nodes or relationships of the rows of one table. */
export class TableRows {
  /** The part being read. */
  file: string;
  readonly #table: TablePlan;
  readonly #arrayDelimiter: string;
  readonly #properties: readonly Cell[];
  readonly #keys = new Map<End, Cell>();
  readonly #relationshipIds = new SeenIds();
  /** Most rows have the labels or the type of the row above. */
  #last: { readonly cells: string; readonly stored: string } | undefined;

  constructor(table: TablePlan, options: ImportReadOptions, context: ReadContext) {
    this.file = context.file;
    this.#table = table;
    this.#arrayDelimiter = options.arrayDelimiter ?? ';';
    const warn = ({ title }: { title: string }, reason: string): void =>
      context.warn(placed({ file: this.file, column: title }, reason));
    const cellOf = (field: Field, twins: readonly Field[] = []): Cell => {
      const read = cellReader(field, { options, limits: context.limits, warn });
      return { field, read, key: `${JSON.stringify(field.name)}:`, twins };
    };
    const byName = new Map<string, Field[]>();
    this.#properties = table.properties.map((field) => {
      const twins = byName.get(field.name) ?? [];
      byName.set(field.name, [...twins, field]);
      return cellOf(field, twins);
    });
    for (const end of table.holds === 'node' ? [] : [table.start, table.end]) {
      if ('key' in end.nodes) this.#keys.set(end, cellOf(end.field));
    }
  }

  /** Whether the row has something in a column that only relationships have. */
  isRelationship({ fields }: CsvRow): boolean {
    const table = this.#table;
    if (table.holds === 'node') return false;
    return [table.start.field, table.end.field, table.typeField].some(
      (it) => it && fields[it.index],
    );
  }

  rowOf(row: CsvRow): ImportRow {
    const table = this.#table;
    try {
      this.#checkShape(row);
      return table.holds === 'node' ? this.#node(row, table) : this.#relationship(row, table);
    } catch (error) {
      if (!(error instanceof RowFault)) throw error;
      const { line, raw } = row;
      return { kind: 'bad', line, raw, column: error.column, reason: error.message };
    }
  }

  #checkShape({ fields, misquoted }: CsvRow): void {
    const { fields: columns, width, hasHeader } = this.#table;
    if (misquoted >= 0) {
      const column = columns[misquoted]?.title ?? String(misquoted + 1);
      throw new RowFault(`Text follows the closing quote. ${QUOTE_ADVICE}`, column);
    }
    const count = fields.length;
    if (count === columns.length) return;
    const short = count < columns.length;
    if (!short && count <= width && !fields.slice(columns.length).some(Boolean)) return;
    const model = `${hasHeader ? 'the header' : 'the first row'} has ${columns.length}`;
    const hint = short ? '' : ' A field that holds the delimiter needs quotes.';
    throw new RowFault(
      `The row has ${count} ${count === 1 ? 'field' : 'fields'}, but ${model}.${hint}`,
      columns[count]?.title ?? String(columns.length + 1),
    );
  }

  #node(row: CsvRow, table: NodeTable): ImportRow {
    const { line, raw } = row;
    const id = table.id && idIn(row, table.id);
    const [labels, properties] = [this.#labels(row, table), this.#stored(row)];
    return { kind: 'node', line, raw, id, idIn: table.idIn, labels, properties };
  }

  #relationship(row: CsvRow, table: RelationshipTable): ImportRow {
    const made: ImportRow = {
      kind: 'relationship',
      line: row.line,
      raw: row.raw,
      type: this.#type(row, table),
      start: this.#end(row, table.start),
      startIn: table.start.nodes,
      end: this.#end(row, table.end),
      endIn: table.end.nodes,
      properties: this.#stored(row),
    };
    const id = table.id && row.fields[table.id.index];
    if (id && !this.#relationshipIds.add(id)) {
      throw new RowFault(`An earlier relationship has the id ${quote(id)}.`, table.id?.title);
    }
    return made;
  }

  #labels({ fields }: CsvRow, { labels, labelFields }: NodeTable): string {
    const cells = labelFields.map(({ index }) => fields[index] ?? '');
    const key = cells.length === 1 ? cells.join() : JSON.stringify(cells);
    if (this.#last?.cells === key) return this.#last.stored;
    const own = labelFields.flatMap((field, at) => {
      const text = cells[at] ?? '';
      const names = isEscaped(field)
        ? splitItems(unguard(text), ';', true)
        : splitItems(text, this.#arrayDelimiter, false).map((it) => it.trim());
      return names.filter((it) => it !== '').map((it) => checked(it, 'A label', field));
    });
    this.#last = { cells: key, stored: encodeLabels([...labels, ...own]) };
    return this.#last.stored;
  }

  #type({ fields }: CsvRow, { type, typeField }: RelationshipTable): string {
    if (typeField === undefined) return type ?? '';
    const cells = fields[typeField.index] ?? '';
    if (this.#last?.cells !== cells) {
      const name = (isEscaped(typeField) ? unguard(cells) : cells) || (type ?? '');
      this.#last = { cells, stored: checked(name, 'The type', typeField) };
    }
    return this.#last.stored;
  }

  #end(row: CsvRow, end: End): string {
    const text = idIn(row, end.field);
    const key = this.#keys.get(end);
    return key === undefined ? text : (this.#value(row, key, text) ?? missing(end.field));
  }

  #stored(row: CsvRow): string {
    let stored = '';
    for (const cell of this.#properties) {
      const text = row.fields[cell.field.index];
      const value = text === undefined ? undefined : this.#value(row, cell, text);
      if (value === undefined) continue;
      for (const { index, title } of cell.twins) {
        if (!row.fields[index]) continue;
        throw new RowFault(`The column ${quote(title)} gives this property too.`, cell.field.title);
      }
      stored += `${stored && ','}${cell.key}${value}`;
    }
    return stored === '' ? '{}' : `{${stored}}`;
  }

  #value({ line }: CsvRow, { field, read }: Cell, text: string): string | undefined {
    try {
      return read(text);
    } catch (error) {
      if (!(error instanceof ValueFault || error instanceof Ambiguity)) throw error;
      const place = { file: this.file, line, column: field.title };
      const subject = `${field.array ? 'An item of' : 'The value'} ${quote(text)}`;
      const reason = `${subject} ${error.message}.`;
      if (error instanceof Ambiguity) throw ambiguous(place, reason);
      throw error.pastLimit ? pastLimit(place, reason) : new RowFault(reason, field.title);
    }
  }
}

function idIn({ fields }: CsvRow, field: Field): string {
  return fields[field.index] || missing(field);
}

function missing({ title }: Field): never {
  throw new RowFault('The field is empty, but must name a node.', title);
}

function checked(name: string, what: string, { title }: Field): string {
  const fault = nameFault(name);
  if (fault !== undefined) throw new RowFault(`${what} ${fault}.`, title);
  return name;
}
