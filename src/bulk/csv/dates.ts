import { quote } from '../../core/describe.js';
import { instantText } from '../../core/values/encode.js';
import { ValueFault } from '../../core/values/value-fault.js';
import { option } from '../import/faults.js';
import { Ambiguity } from './ambiguity.js';
import { instantAt } from './time-zones.js';

type Order = 'dmy' | 'mdy';
type Day = readonly [year: number, month: number, day: number];

const MONTHS =
  'january february march april may june july august september october november december'.split(
    ' ',
  );
const YEAR_FIRST = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)/;
const YEAR_LAST = /^(\d\d?)([-/.])(\d\d?)\2(\d{4})/;
const DAY_AND_NAME = /^(\d\d?)\.?[ -]([a-z]{3,9})\.?,?[ -](\d{4})/i;
const NAME_AND_DAY = /^([a-z]{3,9})\.? (\d\d?),? (\d{4})/i;
const TIME = /^(?:T|,? )(\d\d?):([0-5]\d)(?::([0-5]\d)(?:[.,](\d+))?)?(?:\s?([ap])m)?/i;
const ZONE = /^ ?(Z|(?:UTC|GMT)?[+-][\d:]+|UTC|GMT)?(?:\[([\w/+-]+)\])?$/i;
const LONGEST = 100;
const DATE_ORDER = option('dateOrder', '--date-order dmy', '--date-order mdy');

/** Reads the dates of one column, all of which must have day and month in the same order. */
export class DateColumn {
  readonly #given: Order | undefined;
  readonly #zone: string;
  readonly #onRounding: () => void;
  #seen: { readonly order: Order; readonly value: string } | undefined;

  constructor(order: Order | undefined, zone: string, onRounding: () => void) {
    this.#given = order;
    this.#zone = zone;
    this.#onRounding = onRounding;
  }

  date(given: string): string {
    const text = given.trim();
    if (text.length > LONGEST) throw notADate();
    const [[year, month, day], length] = this.#day(text);
    const time = TIME.exec(text.slice(length));
    const [clock = '', hours = 0, minutes = 0, seconds = 0, fraction = '', half] = time ?? [];
    const zone = ZONE.exec(text.slice(length + clock.length));
    let hour = Number(hours);
    if (zone === null || hour > (half ? 12 : 23)) throw notADate();
    if (half) hour = (hour % 12) + (half.toLowerCase() === 'p' ? 12 : 0);

    // `Date.UTC` would take the year 50 for 1950.
    const date = new Date(0);
    date.setUTCFullYear(year, month - 1, day);
    if (date.getUTCMonth() !== month - 1 || date.getUTCDate() !== day) {
      throw new ValueFault('is not a day of the calendar');
    }
    const milliseconds = Number(fraction.slice(0, 3).padEnd(3, '0'));
    if (/[1-9]/.test(fraction.slice(3))) this.#onRounding();
    date.setUTCHours(hour, Number(minutes), Number(seconds), milliseconds);
    date.setTime(instantAt(date.getTime(), zone[1] ?? zone[2] ?? this.#zone));
    return `{"$date":"${instantText(date)}"}`;
  }

  #day(text: string): [day: Day, length: number] {
    let found = YEAR_FIRST.exec(text);
    if (found) return [[Number(found[1]), Number(found[3]), Number(found[4])], found[0].length];
    if ((found = YEAR_LAST.exec(text))) {
      const [first, second, year] = [Number(found[1]), Number(found[3]), Number(found[4])];
      const dayFirst = (this.#given ?? this.#orderOf(text, first, second)) === 'dmy';
      return [dayFirst ? [year, second, first] : [year, first, second], found[0].length];
    }
    if ((found = DAY_AND_NAME.exec(text))) {
      return [[Number(found[3]), monthOf(found[2]), Number(found[1])], found[0].length];
    }
    if ((found = NAME_AND_DAY.exec(text))) {
      return [[Number(found[3]), monthOf(found[1]), Number(found[2])], found[0].length];
    }
    throw notADate();
  }

  #orderOf(value: string, first: number, second: number): Order {
    const seen = this.#seen;
    // Either order gives the same day, or none.
    if (first === second || Math.min(first, second) > 12 || first * second === 0) return 'dmy';
    if (first <= 12 && second <= 12) {
      if (seen !== undefined) return seen.order;
      throw new Ambiguity(`may have the day or the month first. Set ${DATE_ORDER}`);
    }
    const order = first > 12 ? 'dmy' : 'mdy';
    if (seen !== undefined && seen.order !== order) {
      const fault = `has day and month in another order than ${quote(seen.value)} above`;
      throw new Ambiguity(`${fault}. Set ${DATE_ORDER}`);
    }
    this.#seen ??= { order, value };
    return order;
  }
}

function monthOf(name = ''): number {
  const month = MONTHS.findIndex((it) => it.startsWith(name.toLowerCase())) + 1;
  if (month === 0) throw notADate();
  return month;
}

function notADate(): ValueFault {
  return new ValueFault('is not a date, such as 2024-01-31 or 2024-01-31T09:30:00Z');
}
