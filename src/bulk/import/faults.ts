import { quote } from '../../core/describe.js';
import { ImportError, LimitError } from '../../core/errors.js';

/** A place in a file. */
export interface Place {
  readonly file: string;
  readonly line?: number | undefined;
  readonly column?: string | undefined;
}

/** Begins a message, as in `people.csv, line 3, column "age": `. */
export function placed({ file, line, column }: Place, reason: string): string {
  const inLine = line === undefined ? '' : `, line ${line}`;
  const inColumn = column === undefined ? '' : `, column ${quote(column)}`;
  return `${file.replace(/\p{Cc}/gu, '\uFFFD')}${inLine}${inColumn}: ${reason}`;
}

/** Names an option and the command's flag for it: `the option dateOrder (--date-order dmy)`. */
export function option(name: string, ...flags: string[]): string {
  return `the option ${name} (${flags.join(' or ')})`;
}

export function badRow(place: Place, reason: string, cause?: unknown): ImportError {
  return new ImportError('BAD_ROW', placed(place, reason), { ...place, cause });
}

/** The file cannot be read, or not past this place. */
export function badFile(place: Place, reason: string, cause?: unknown): ImportError {
  return new ImportError('BAD_FILE', placed(place, reason), { ...place, cause });
}

/** The file can be read in two ways. The reason names the option that settles it. */
export function ambiguous(place: Place, reason: string): ImportError {
  return new ImportError('AMBIGUOUS_INPUT', placed(place, reason), place);
}

export function pastLimit(place: Place, reason: string): LimitError {
  return new LimitError(placed(place, reason));
}
