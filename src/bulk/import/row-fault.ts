import { nameFault } from '../../core/arguments.js';
import type { Limits } from '../../core/limits.js';
import { ValueFault } from '../../core/values/value-fault.js';
import { pastLimit, type Place } from './faults.js';
import type { BadRow } from './rows.js';

/** The type of a relationship that neither its file nor the caller names. */
export const DEFAULT_TYPE = 'RELATED';

/** Why one row is bad, thrown by code that does not know where the row is. */
export class RowFault extends Error {
  constructor(
    reason: string,
    readonly column?: string,
    readonly pastLimit = false,
  ) {
    super(reason);
  }
}

/** Gives what `encode` gives, and turns a fault in the value into one of its row. */
export function inProperty<T>(name: string, encode: () => T): T {
  try {
    return encode();
  } catch (error) {
    if (!(error instanceof ValueFault)) throw error;
    throw new RowFault(`The property ${error.message}.`, name, error.pastLimit);
  }
}

/** @param what `A label` or `The type`. */
export function checkedName(name: string, what: string): string {
  const fault = nameFault(name);
  if (fault !== undefined) throw new RowFault(`${what} ${fault}.`);
  return name;
}

/** The bad row for a caught fault. A passed limit, or any other error, is thrown. */
export function asBadRow(error: unknown, place: Place & { line: number }, raw: string): BadRow {
  if (!(error instanceof RowFault)) throw error;
  const { column, message: reason } = error;
  if (error.pastLimit) throw pastLimit({ ...place, column }, reason);
  return { kind: 'bad', line: place.line, raw, column, reason };
}

/** The characters that one node or relationship may take in a file, with its escapes. */
export function longestRow({ valueBytes }: Limits): number {
  return Math.min(Math.max(4 * valueBytes, 65_536), 2 ** 28);
}

export function tooLong(what: string, limits: Limits): string {
  const length = `${what} is longer than ${longestRow(limits)} characters`;
  return `${length}. Shorten it, or raise limits.valueBytes, which bounds it.`;
}
