import { sql } from 'kysely';
import { NOT_A_NUMBER } from '../../core/adjacency.js';
import { readId } from '../../core/records.js';
import type { Sql } from '../../database/statement.js';
import { literal } from '../../query/compile/expressions.js';

/*
 * Searches read many small rows, and take each column of them as one array. A row of the protocol
 * for each would cost several times more to send and to parse. Numbers stay text until they are
 * here, since Postgres' cast from jsonb to a float costs more than all the rest of a row.
 */

/** Longer than the digits of any float. */
const LONGEST_NUMBER = 400;
const DECIMAL = /^ *[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)? *$/i;
const BIGINT = /^\{\\?"\$bigint\\?": \\?"(-?\d+)\\?"\}$/;
const ITEM = /"(?:[^"\\]|\\.)*"|[^,}]*/sy;
const [COMMA, DOT, MINUS, ZERO, CLOSE] = [44, 46, 45, 48, 125];
/** Up to here, a quotient of two exact floats is the correctly rounded number. */
const MOST_EXACT_DIGITS = 15;

/** The text of a property that should be a number. */
export function numberText(properties: Sql, key: string): Sql {
  return sql`left(${properties} ->> ${literal(key)}, ${sql.lit(LONGEST_NUMBER)})`;
}

/** An aggregate of one column. Those of one select list have their rows in the same order. */
export function gathered(value: Sql): Sql {
  return sql`array_agg(${value})`;
}

/** A {@link numberText} as a stored number: NaN if it is absent, or else maybe NOT_A_NUMBER. */
export function readNumber(text: string | null): number {
  if (text === null) return NaN;
  const digits = DECIMAL.test(text) ? text : BIGINT.exec(text)?.[1];
  const value = text.length < LONGEST_NUMBER ? Number(digits) : NaN;
  return Number.isFinite(value) ? value : NOT_A_NUMBER;
}

/** Reads a gathered column of ids. */
export function readIds(text: string | null | undefined): Float64Array {
  return readColumn(text, readId);
}

/** Reads a gathered column of {@link numberText}. */
export function readNumbers(text: string | null | undefined): Float64Array {
  return readColumn(text, (item) =>
    readNumber(item === 'NULL' ? null : item.replace(/^"|"$/g, '')),
  );
}

/** @param readOther Reads an item that is not a short, plain number. */
function readColumn(
  text: string | null | undefined,
  readOther: (item: string) => number,
): Float64Array {
  if (!text || text === '{}') return new Float64Array(0);
  const values = new Float64Array(text.length >> 1);
  let count = 0;
  for (let at = 1; at < text.length; at++) {
    const begin = at;
    const sign = text.charCodeAt(at) === MINUS ? -1 : 1;
    if (sign === -1) at++;
    let value = 0;
    let digits = 0;
    // 0 until the point, and then the power of ten that the digits are divided by.
    let scale = 0;
    let code = text.charCodeAt(at);
    for (; ; code = text.charCodeAt(++at)) {
      if (code >= ZERO && code <= ZERO + 9) {
        value = value * 10 + (code - ZERO);
        scale *= 10;
        digits++;
      } else if (code === DOT && scale === 0) scale = 1;
      else break;
    }
    if ((code === COMMA || code === CLOSE) && digits > 0 && digits <= MOST_EXACT_DIGITS) {
      values[count++] = sign * (scale === 0 ? value : value / scale);
    } else {
      ITEM.lastIndex = begin;
      values[count++] = readOther(ITEM.exec(text)![0]);
      at = ITEM.lastIndex;
    }
  }
  return values.subarray(0, count);
}
