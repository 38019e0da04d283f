import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { CsvError, parse, type Info } from 'csv-parse/sync';

/** A fault in the input, with a message for whoever runs the program. */
export class InputError extends Error {}

/** One line of a file, which can say where a bad value is. */
export class Row {
  constructor(
    private readonly place: string,
    private readonly cells: ReadonlyMap<string, string | undefined>,
  ) {}

  text(column: string): string {
    const value = this.cells.get(column);
    if (!value) throw this.fault(`${column} is empty.`);
    return value;
  }

  wholeNumber(column: string): number {
    const value = this.text(column);
    if (/^\d{1,15}$/.test(value)) return Number(value);
    throw this.fault(`${column} is "${value}". Write a whole number, in digits only.`);
  }

  fault(message: string): InputError {
    return new InputError(`${this.place}: ${message}`);
  }
}

/** The rows of a CSV file whose first line names these columns, among any others. */
export function readCsv(file: string, columns: readonly string[]): Row[] {
  const [header, ...lines] = parseLines(file, readText(file));
  // A header may carry a type, as in `dist:int`.
  const names = header?.record.map((name) => name.replace(/:.*/, '').toLowerCase()) ?? [];
  const unclear = columns.filter((name) => names.filter((it) => it === name).length !== 1);
  if (unclear.length > 0) {
    const wanted = unclear.join(', ');
    throw new InputError(`${file}: the first line must name each of these once: ${wanted}.`);
  }
  if (lines.length === 0) throw new InputError(`${file} has no rows.`);
  return lines.map(({ record, info }) => {
    const cells = new Map(names.map((name, at) => [name, record[at]?.trim()]));
    const row = new Row(`${file}, line ${info.lines}`, cells);
    if (record.length === names.length) return row;
    throw row.fault(`there are ${record.length} values for ${names.length} columns.`);
  });
}

function parseLines(file: string, text: string): { record: string[]; info: Info }[] {
  try {
    const lines: unknown = parse(text, {
      info: true,
      // Spreadsheets also save with semicolons or tabs, and the header shows which.
      delimiter: /[,;\t]/.exec(text)?.[0] ?? ',',
      trim: true,
      record_delimiter: ['\r\n', '\n', '\r'],
      relax_column_count: true,
      skip_records_with_empty_values: true,
    });
    // The shape that `info` asks for, which csv-parse's types do not follow.
    return lines as { record: string[]; info: Info }[];
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new InputError(`${file} is not valid CSV. ${error.message}`);
  }
}

/** Decodes UTF-8, or the UTF-16 that a byte-order mark announces, and drops the mark. */
function readText(file: string): string {
  let bytes: Buffer;
  try {
    bytes = readFileSync(file);
  } catch (error) {
    throw new InputError(`Cannot read ${file} (${(error as NodeJS.ErrnoException).code}).`);
  }
  const mark = bytes.toString('hex', 0, 2);
  if (mark === 'fffe') return new TextDecoder('utf-16le').decode(bytes);
  if (mark === 'feff') return new TextDecoder('utf-16be').decode(bytes);
  if (isUtf8(bytes) && !bytes.includes(0)) return new TextDecoder().decode(bytes);
  throw new InputError(`${file} is not UTF-8 text. Save it as UTF-8.`);
}
