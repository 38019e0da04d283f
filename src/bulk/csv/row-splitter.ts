import type { Limits } from '../../core/limits.js';
import { countBreaks } from '../import/decode.js';
import { badFile, option, pastLimit, type Place } from '../import/faults.js';

export interface CsvRow {
  readonly line: number;
  /** A field that is empty and has no quotes is `undefined`. */
  readonly fields: readonly (string | undefined)[];
  readonly raw: string;
  /** The index of the first field that goes on after its closing quote, or -1. */
  readonly misquoted: number;
}

export interface Dialect {
  readonly delimiter: string;
  readonly quote: string;
  readonly trim: boolean;
  readonly skipLines: number;
}

export const MOST_COLUMNS = 10_000;

/** A row may be as long as this many of the longest fields. */
export const FIELDS_PER_LONGEST_ROW = 4;

export const QUOTE_ADVICE =
  'Inside quotes, write a quote twice. ' +
  `For a file that quotes nothing, set ${option('quote', '--quote none')}.`;

const [TAB, LF, CR, SPACE] = [9, 10, 13, 32];

/**
 * Cuts text into rows of fields, by RFC 4180 with any line ending. csv-parse tells a row's line
 * and whether a field was quoted only through a callback per field, which is many times slower.
 */
export class RowSplitter {
  readonly #file: string;
  readonly #dialect: Dialect;
  readonly #longestField: number;
  /** From the start of the first row that is not yet whole. */
  #text = '';
  #line = 1;
  /** A long row is tried again only when it has doubled, which keeps its cost linear. */
  #retryAt = 0;

  constructor(file: string, dialect: Dialect, limits: Limits) {
    this.#file = file;
    this.#dialect = dialect;
    this.#longestField = limits.valueBytes;
  }

  /** Adds to `rows` those that this chunk completes, but for rows with nothing in them. */
  split(chunk: string, last: boolean, rows: CsvRow[] = []): CsvRow[] {
    const text = (this.#text += chunk);
    if (text.length < this.#retryAt && !last) return rows;
    let at = 0;
    while (at < text.length) {
      const skip = this.#line <= this.#dialect.skipLines;
      const next = skip ? this.#skipLine(text, at, last) : this.#row(text, at, last, rows);
      if (next < 0) break;
      at = next;
    }
    this.#text = text.slice(at);
    this.#checkRow(this.#text.length);
    this.#retryAt = this.#text.length + Math.min(this.#text.length, this.#longestField / 2);
    return rows;
  }

  /** Each of these gives where the next row starts, or -1 if this one may go on. */
  #skipLine(text: string, start: number, last: boolean): number {
    let at = start;
    while (at < text.length && text[at] !== '\n' && text[at] !== '\r') at++;
    const next = afterBreak(text, at, last);
    if (next >= 0) this.#line++;
    return next;
  }

  #row(text: string, start: number, last: boolean, rows: CsvRow[]): number {
    const { trim } = this.#dialect;
    const delimiter = this.#dialect.delimiter.charCodeAt(0);
    const quote = this.#dialect.quote.charCodeAt(0);
    const fields: (string | undefined)[] = [];
    let [at, breaks, misquoted, filled] = [start, 0, -1, false];
    for (; ; at++) {
      let from = at;
      while (trim && isPadding(text.charCodeAt(from), delimiter)) from++;
      let field: string | undefined;
      if (text.charCodeAt(from) === quote) {
        const close = this.#closingQuote(text, from, last, breaks, fields.length);
        if (close < 0) return -1;
        field = this.#unquote(text.slice(from + 1, close));
        breaks += countBreaks(field);
        for (from = close + 1; isPadding(text.charCodeAt(from), delimiter);) from++;
      }
      for (at = from; at < text.length; at++) {
        const sign = text.charCodeAt(at);
        if (sign === delimiter || sign === LF || sign === CR) break;
      }
      if (at > from && field !== undefined) {
        if (misquoted < 0) misquoted = fields.length;
        field += text.slice(from, at);
      } else if (at > from) {
        let to = at;
        while (trim && isPadding(text.charCodeAt(to - 1), delimiter)) to--;
        field = text.slice(from, to);
      }
      if (field) {
        filled = true;
        if (field.length > this.#longestField) throw this.#tooLong(0, fields.length, '');
      }
      if (fields.push(field) > MOST_COLUMNS) {
        throw pastLimit(this.#place(), `The row has more than ${MOST_COLUMNS} fields.`);
      }
      if (text.charCodeAt(at) !== delimiter) break;
    }
    const next = afterBreak(text, at, last);
    if (next < 0) return -1;
    this.#checkRow(at - start);
    if (filled) rows.push({ line: this.#line, fields, raw: text.slice(start, at), misquoted });
    this.#line += breaks + 1;
    return next;
  }

  #closingQuote(text: string, open: number, last: boolean, breaks: number, index: number): number {
    const { quote } = this.#dialect;
    let doubled = 0;
    let at = text.indexOf(quote, open + 1);
    for (; at >= 0 && text[at + 1] === quote; at = text.indexOf(quote, at + 2)) doubled++;
    if (at >= 0) return at;
    if (text.length - open - 1 - doubled > this.#longestField) {
      throw this.#tooLong(breaks, index, ' Its opening quote may never be closed.');
    }
    if (!last) return -1;
    const reason = `The quote that opens this field is never closed. ${QUOTE_ADVICE}`;
    throw badFile(this.#place(breaks, index), reason);
  }

  #unquote(inside: string): string {
    const { quote } = this.#dialect;
    return inside.includes(quote) ? inside.split(quote + quote).join(quote) : inside;
  }

  #checkRow(length: number): void {
    const longest = this.#longestField * FIELDS_PER_LONGEST_ROW;
    if (length <= longest) return;
    const limit = `${FIELDS_PER_LONGEST_ROW} times limits.valueBytes`;
    throw pastLimit(this.#place(), `The row is longer than ${longest} characters, ${limit}.`);
  }

  #tooLong(breaks: number, index: number, hint: string): Error {
    const reason = `The field is longer than limits.valueBytes (${this.#longestField}).${hint}`;
    return pastLimit(this.#place(breaks, index), reason);
  }

  #place(breaks = 0, index?: number): Place {
    const column = index === undefined ? undefined : String(index + 1);
    return { file: this.#file, line: this.#line + breaks, column };
  }
}

function isPadding(sign: number, delimiter: number): boolean {
  return (sign === SPACE || sign === TAB) && sign !== delimiter;
}

function afterBreak(text: string, at: number, last: boolean): number {
  if (text.charCodeAt(at) === LF) return at + 1;
  // A CR at the very end may be half of a CRLF.
  if (at + 1 >= text.length) return last ? text.length : -1;
  return text.charCodeAt(at + 1) === LF ? at + 2 : at + 1;
}
