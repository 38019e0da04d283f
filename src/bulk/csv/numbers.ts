import { quote } from '../../core/describe.js';
import { bigintDigits, encodeFloat } from '../../core/values/encode.js';
import { ValueFault } from '../../core/values/value-fault.js';
import { option } from '../import/faults.js';
import { Ambiguity } from './ambiguity.js';

type Decimal = 'point' | 'comma';

const SHORT_INTEGER = /^(?:0|-?[1-9]\d{0,14})$/;
const SHORT_DECIMAL = /^-?\d{1,20}(?:\.\d{1,20})?$/;
const FORMS: Record<Decimal, RegExp> = {
  point: /^([+-]?)(\d*|[1-9]\d{0,2}(?:[,'’\s]\d{3})+)(?:\.(\d*))?(?:e([+-]?\d{1,4}))?$/i,
  comma: /^([+-]?)(\d*|[1-9]\d{0,2}(?:[.'’\s]\d{3})+)(?:,(\d*))?(?:e([+-]?\d{1,4}))?$/i,
};
/** One sign before three digits, which may mark decimals or thousands. */
const EITHER = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const LONGEST = 140_000;
const DECIMAL = option('decimal', '--decimal point', '--decimal comma');

interface Parts {
  readonly sign: string;
  readonly whole: string;
  readonly fraction: string;
  readonly exponent: number;
}

/** Reads the numbers of one column, all of which must have the same decimal sign. */
export class NumberColumn {
  readonly #given: Decimal | undefined;
  readonly #onDoubt: ((reason: string) => void) | undefined;
  /** The sign that the column has used, and a value that had it. */
  #seen: { readonly decimal: Decimal; readonly value: string } | undefined;

  /** @param onDoubt Told if the first point that is read may have marked thousands. */
  constructor(decimal: Decimal | undefined, onDoubt?: (reason: string) => void) {
    this.#given = decimal;
    this.#onDoubt = onDoubt;
  }

  /** An integer, or a bigint past the safe integers. */
  integer(text: string): string {
    if (SHORT_INTEGER.test(text)) return text;
    const value = this.#whole(text);
    return Number.isSafeInteger(Number(value)) ? String(value) : tagged(value);
  }

  bigint(text: string): string {
    return tagged(this.#whole(text));
  }

  float(text: string): string {
    if ((this.#given ?? this.#seen?.decimal) === 'point' && SHORT_DECIMAL.test(text)) {
      return encodeFloat(Number(text));
    }
    const { sign, whole, fraction, exponent } = this.#parts(text, 'a number');
    const value = Number(`${sign}${whole}.${fraction}e${exponent}`);
    if (!Number.isFinite(value)) throw new ValueFault('is too large for a float');
    if (value === 0 && /[1-9]/.test(whole + fraction)) {
      throw new ValueFault('is too small for a float');
    }
    return encodeFloat(value);
  }

  #whole(text: string): bigint {
    if (this.#given === undefined && EITHER.test(text.trim())) throw eitherWay();
    const { sign, whole, fraction, exponent } = this.#parts(text, 'an integer');
    const point = Math.max(whole.length + exponent, 0);
    const digits = (whole + fraction).padEnd(point, '0');
    if (/[1-9]/.test(digits.slice(point))) throw new ValueFault('is not an integer');
    // This is how a spreadsheet shortens a long id, and the other digits are gone.
    if (exponent > 0 && point > 11 && point > whole.length + fraction.length) {
      throw new ValueFault('is an integer that has lost its last digits. Write all of them');
    }
    return BigInt(`${sign}0${digits.slice(0, point)}`);
  }

  #parts(given: string, expected: string): Parts {
    if (given.length > LONGEST) throw new ValueFault('has too many digits', true);
    const text = given.trim().replace('−', '-');
    const decimal = this.#given ?? this.#decimalOf(text);
    const [, sign = '', whole = '', fraction = '', exponent = 0] = FORMS[decimal].exec(text) ?? [];
    if (whole === '' && fraction === '') {
      const form = this.#given && /\d[.,]\d/.test(text) ? ` with a decimal ${decimal}` : '';
      throw new ValueFault(`is not ${expected}${form}`);
    }
    return { sign, whole: whole.replace(/\D/g, ''), fraction, exponent: Number(exponent) };
  }

  #decimalOf(text: string): Decimal {
    const seen = this.#seen;
    const comma = text.includes(',');
    if (!comma && (seen?.decimal === 'point' ? FORMS.point.test(text) : !text.includes('.'))) {
      return 'point';
    }
    let decimal: Decimal = FORMS.point.test(text) ? 'point' : 'comma';
    if (!FORMS[decimal].test(text)) return 'point';
    if (comma && EITHER.test(text)) {
      if (seen?.decimal !== 'comma') throw eitherWay();
      decimal = 'comma';
    }
    if (seen !== undefined && seen.decimal !== decimal) {
      const other = `${quote(seen.value)} above was read with a decimal ${seen.decimal}`;
      throw new Ambiguity(`reads as having a decimal ${decimal}, but ${other}. Set ${DECIMAL}`);
    }
    if (seen === undefined && EITHER.test(text)) {
      this.#onDoubt?.(`The point in ${quote(text)} was read as decimal. If not, set ${DECIMAL}.`);
    }
    this.#seen ??= { decimal, value: text };
    return decimal;
  }
}

function eitherWay(): Ambiguity {
  return new Ambiguity(`may have decimals or thousands after its separator. Set ${DECIMAL}`);
}

function tagged(value: bigint): string {
  return `{"$bigint":"${bigintDigits(value)}"}`;
}
